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

// readLogistic gives multinomial logistic regression, whose squared weights are penalised by 1/2c.
func readLogistic(o *options) fit {
	c, iterations := o.float("c", 1, 1e-6, 1e9), o.int("iterations", 1000, 1, 1e6)
	return func(ctx context.Context, t Task) (Predictor, error) {
		const perRound = 40 // iterations
		centering := standardizing(t.X)
		for j := range centering.factor {
			centering.factor[j] = 1
		}
		r := &regression{
			x: withOnes(centering.apply(t.X)), y: t.Y, c: c, classes: t.Classes,
			weights: make([]float64, (t.X.Columns+1)*t.Classes), scores: make([]float64, len(t.Y)*t.Classes),
		}
		err := t.Pool.Do(ctx, func() (err error) {
			for done, gain := 0, 1.0; done < iterations && gain > 1e-6 && err == nil && ctx.Err() == nil; done += perRound {
				gain, err = r.round(min(perRound, iterations-done))
			}
			return errors.Join(err, ctx.Err())
		})
		weights := r.narrowed(r.weights)
		return t.inBlocks(func(scores, x matrix.Matrix) {
			matrix.Mul(matrix.Set, scores, withOnes(centering.apply(x)), weights)
			for i := range x.Rows {
				vector.Softmax(scores.Row(i))
			}
		}), err
	}
}

func withOnes(x matrix.Matrix) matrix.Matrix {
	out := matrix.New(x.Rows, x.Columns+1)
	for i := range x.Rows {
		out.Row(i)[copy(out.Row(i), x.Row(i))] = 1
	}
	return out
}

// A regression is improved in rounds. Each looks for a move in coordinates that even out the curvature of the loss, as
// unscaled columns would take many thousands of iterations. Only the move is multiplied in 32 bits.
type regression struct {
	x               matrix.Matrix // its last column is ones, whose weights have no penalty
	y               []int
	c               float64
	classes         int
	weights, scores []float64
	upper           mat.TriDense // the Cholesky factor of the curvature

	last trial
}

// A trial is the state after a move.
type trial struct {
	point, weights, scores []float64
	misses                 matrix.Matrix // the chances less the truth
	loss                   float64
}

func (r *regression) narrowed(weights []float64) matrix.Matrix {
	m := matrix.New(r.x.Columns, r.classes)
	for i, w := range weights {
		m.Data[i] = float32(w)
	}
	return m
}

// round gives the share of the loss that it removed.
func (r *regression) round(iterations int) (gain float64, err error) {
	start := make([]float64, len(r.weights))
	if r.last.point == nil {
		r.last = r.after(start, start)
	}
	if err := r.measureCurvature(); err != nil {
		return 0, err
	}
	before := r.at(start).loss
	problem := optimize.Problem{Func: func(point []float64) float64 { return r.at(point).loss }, Grad: r.gradient}
	// A search that ends because rounding shows no more progress is an error to the library, and a result here.
	result, err := optimize.Minimize(problem, start, &optimize.Settings{MajorIterations: iterations}, &optimize.LBFGS{})
	if result == nil {
		return 0, err
	}
	best := r.at(result.X)
	r.weights, r.scores, r.last.point = best.weights, best.scores, start
	return 1 - best.loss/before, nil
}

// measureCurvature takes one matrix for all classes, in which a row counts by how unsure its chances are.
func (r *regression) measureCurvature() error {
	n := r.x.Columns
	weighted, product := matrix.New(r.x.Rows, n), matrix.New(n, n)
	for i := range r.y {
		unsure := float32(1e-6)
		for _, miss := range r.last.misses.Row(i) {
			unsure += max(miss, -miss) * (1 - max(miss, -miss))
		}
		vector.Scale(weighted.Row(i), r.x.Row(i), unsure/float32(r.classes), 0)
	}
	matrix.Mul(matrix.Set, product, r.x.T(), weighted)
	curvature := dense(product)
	for j := range n {
		curvature.Set(j, j, curvature.At(j, j)*(1+1e-4)+1/r.c) // which also outweighs the rounding
	}
	var factors mat.Cholesky
	if !factors.Factorize(mat.NewSymDense(n, curvature.RawMatrix().Data)) {
		return errors.New("the features are too large to weigh; add the option scale=standard")
	}
	factors.UTo(&r.upper)
	return nil
}

// solve divides by the factor or its transpose, in place.
func (r *regression) solve(how blas.Transpose, x []float64) []float64 {
	blas64.Trsm(blas.Left, how, 1, r.upper.RawTriangular(),
		blas64.General{Rows: r.x.Columns, Cols: r.classes, Stride: r.classes, Data: x})
	return x
}

func (r *regression) at(point []float64) trial {
	if !slices.Equal(point, r.last.point) {
		r.last = r.after(point, r.solve(blas.NoTrans, slices.Clone(point)))
	}
	return r.last
}

func (r *regression) after(point, move []float64) trial {
	t := trial{point: slices.Clone(point), weights: slices.Clone(r.weights), scores: slices.Clone(r.scores)}
	floats.Add(t.weights, move)
	t.misses = matrix.New(len(r.y), r.classes)
	matrix.Mul(matrix.Set, t.misses, r.x, r.narrowed(move))
	for i, class := range r.y {
		scores, misses := t.scores[i*r.classes:][:r.classes], t.misses.Row(i)
		for k, change := range misses {
			scores[k] += float64(change)
		}
		total := floats.LogSumExp(scores)
		for k, score := range scores {
			misses[k] = float32(math.Exp(max(score-total, -40)))
		}
		t.loss, misses[class] = t.loss+total-scores[class], misses[class]-1
	}
	penalised := t.weights[:len(t.weights)-r.classes]
	t.loss += floats.Dot(penalised, penalised) / (2 * r.c)
	return t
}

func (r *regression) gradient(dst, point []float64) {
	t, slopes := r.at(point), matrix.New(r.x.Columns, r.classes)
	matrix.Mul(matrix.Set, slopes, r.x.T(), t.misses)
	for i, slope := range slopes.Data {
		if dst[i] = float64(slope); i < len(dst)-r.classes {
			dst[i] += t.weights[i] / r.c
		}
	}
	r.solve(blas.Trans, dst)
}
