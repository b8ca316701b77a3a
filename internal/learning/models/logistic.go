package models

import (
	"context"
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/blas/blas64"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/optimize"

	"daghar/internal/numeric/matrix"
	"daghar/internal/numeric/vector"
)

// newLogistic returns multinomial logistic regression with an L2 penalty of |w|²/(2c).
func newLogistic(o *options) fitFunc {
	c, iterations := o.float("c", 1, 1e-6, 1e9), o.int("iterations", 1000, 1, 1e6)
	return func(ctx context.Context, t Task) (Predictor, error) {
		const perRound = 40 // iterations
		centering := standardScaling(t.X)
		for j := range centering.factor {
			centering.factor[j] = 1
		}
		r := &regression{
			x: withIntercept(centering.apply(t.X)), y: t.Y, c: c, classes: t.Classes,
			weights: make([]float64, (t.X.Columns+1)*t.Classes), scores: make([]float64, len(t.Y)*t.Classes),
		}
		err := t.Pool.Do(ctx, func() (err error) {
			for done, gain := 0, 1.0; done < iterations && gain > 1e-6 && err == nil && ctx.Err() == nil; done += perRound {
				gain, err = r.round(min(perRound, iterations-done))
			}
			return errors.Join(err, ctx.Err())
		})
		weights := r.asFloat32(r.weights)
		return t.blockPredictor(func(scores, x matrix.Matrix) {
			matrix.Mul(matrix.Set, scores, withIntercept(centering.apply(x)), weights)
			for i := range x.Rows {
				vector.Softmax(scores.Row(i))
			}
		}), err
	}
}

func withIntercept(x matrix.Matrix) matrix.Matrix {
	out := matrix.New(x.Rows, x.Columns+1)
	for i := range x.Rows {
		out.Row(i)[copy(out.Row(i), x.Row(i))] = 1
	}
	return out
}

// A regression is fitted in rounds of L-BFGS. Each round is preconditioned with an approximate Hessian, because unscaled
// columns would otherwise need many thousands of iterations. Only the step is multiplied in float32; the sums stay in
// float64.
type regression struct {
	x               matrix.Matrix // its last column is ones, whose weights have no penalty
	y               []int
	c               float64
	classes         int
	weights, scores []float64
	cholesky        mat.TriDense // the upper Cholesky factor of the Hessian

	last evaluation
}

// An evaluation is the state of the regression at one point that the optimizer tries.
type evaluation struct {
	point, weights, scores []float64
	residuals              matrix.Matrix // the probabilities minus the one-hot classes
	loss                   float64
}

func (r *regression) asFloat32(weights []float64) matrix.Matrix {
	m := matrix.New(r.x.Columns, r.classes)
	for i, w := range weights {
		m.Data[i] = float32(w)
	}
	return m
}

// round runs one round of L-BFGS, and returns the fraction of the loss that it removed.
func (r *regression) round(iterations int) (gain float64, err error) {
	start := make([]float64, len(r.weights))
	if r.last.point == nil {
		r.last = r.evaluateStep(start, start)
	}
	if err := r.factorHessian(); err != nil {
		return 0, err
	}
	before := r.evaluate(start).loss
	problem := optimize.Problem{Func: func(point []float64) float64 { return r.evaluate(point).loss }, Grad: r.gradient}
	// Gonum reports an error when rounding stops the line search. The best point so far is still a good result.
	result, err := optimize.Minimize(problem, start, &optimize.Settings{MajorIterations: iterations}, &optimize.LBFGS{})
	if result == nil {
		return 0, err
	}
	best := r.evaluate(result.X)
	r.weights, r.scores, r.last.point = best.weights, best.scores, start
	return 1 - best.loss/before, nil
}

// factorHessian approximates the Hessian by one matrix for all classes, weighting each row by its mean p(1-p), and factors
// it.
func (r *regression) factorHessian() error {
	n := r.x.Columns
	weighted, product := matrix.New(r.x.Rows, n), matrix.New(n, n)
	for i := range r.y {
		variance := float32(1e-6)
		for _, residual := range r.last.residuals.Row(i) {
			variance += max(residual, -residual) * (1 - max(residual, -residual))
		}
		vector.Scale(weighted.Row(i), r.x.Row(i), variance/float32(r.classes), 0)
	}
	matrix.Mul(matrix.Set, product, r.x.T(), weighted)
	hessian := toDense(product)
	for j := range n {
		hessian.Set(j, j, hessian.At(j, j)*(1+1e-4)+1/r.c) // the margin keeps it positive definite
	}
	var factors mat.Cholesky
	if !factors.Factorize(mat.NewSymDense(n, hessian.RawMatrix().Data)) {
		return errors.New("the features are too large to weigh; add the option scale=standard")
	}
	factors.UTo(&r.cholesky)
	return nil
}

// solve multiplies x in place by the inverse of the Cholesky factor, or of its transpose.
func (r *regression) solve(how blas.Transpose, x []float64) []float64 {
	blas64.Trsm(blas.Left, how, 1, r.cholesky.RawTriangular(),
		blas64.General{Rows: r.x.Columns, Cols: r.classes, Stride: r.classes, Data: x})
	return x
}

func (r *regression) evaluate(point []float64) evaluation {
	if !slices.Equal(point, r.last.point) {
		r.last = r.evaluateStep(point, r.solve(blas.NoTrans, slices.Clone(point)))
	}
	return r.last
}

func (r *regression) evaluateStep(point, step []float64) evaluation {
	t := evaluation{point: slices.Clone(point), weights: slices.Clone(r.weights), scores: slices.Clone(r.scores)}
	floats.Add(t.weights, step)
	t.residuals = matrix.New(len(r.y), r.classes)
	matrix.Mul(matrix.Set, t.residuals, r.x, r.asFloat32(step))
	for i, class := range r.y {
		scores, residuals := t.scores[i*r.classes:][:r.classes], t.residuals.Row(i)
		for k, transform := range residuals {
			scores[k] += float64(transform)
		}
		total := floats.LogSumExp(scores)
		for k, score := range scores {
			residuals[k] = float32(math.Exp(max(score-total, -40)))
		}
		t.loss, residuals[class] = t.loss+total-scores[class], residuals[class]-1
	}
	penalised := t.weights[:len(t.weights)-r.classes]
	t.loss += floats.Dot(penalised, penalised) / (2 * r.c)
	return t
}

func (r *regression) gradient(dst, point []float64) {
	t, gradients := r.evaluate(point), matrix.New(r.x.Columns, r.classes)
	matrix.Mul(matrix.Set, gradients, r.x.T(), t.residuals)
	for i, g := range gradients.Data {
		if dst[i] = float64(g); i < len(dst)-r.classes {
			dst[i] += t.weights[i] / r.c
		}
	}
	r.solve(blas.Trans, dst)
}
