package learn

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/optimize"

	"daghar/internal/matrix"
)

// readLogistic gives multinomial logistic regression, whose squared weights are penalised by 1/2c.
func readLogistic(o *options) fit {
	c, iterations := o.float("c", 1, 1e-6, 1e9), o.int("iterations", 1000, 1, 1e6)
	return func(ctx context.Context, t Task) (Predictor, error) {
		// Scaled columns converge far sooner. The penalty undoes the scaling, so the optimum is the same.
		r := &regression{scaling: standardizing(t.X), y: t.Y, c: c, weights: matrix.New(t.X.Columns+1, t.Classes)}
		for j, factor := range r.factor {
			r.factor[j] = min(factor, float32(math.Sqrt(c*float64(len(t.Y)))))
		}
		r.x = r.apply(t.X)
		problem := optimize.Problem{
			Func: r.loss, Grad: r.gradient, Status: func() (optimize.Status, error) { return optimize.NotTerminated, ctx.Err() },
		}
		settings := &optimize.Settings{MajorIterations: iterations, GradientThreshold: 1e-5}
		// A search that ends because 32 bits show no more progress is an error to the library, and a result here.
		result, err := optimize.Minimize(problem, make([]float64, len(r.weights.Data)), settings, &optimize.LBFGS{})
		if result == nil {
			return nil, err
		}
		r.take(result.X)
		return t.inBlocks(func(scores, x matrix.Matrix) { r.chances(scores, r.apply(x)) }), ctx.Err()
	}
}

type regression struct {
	scaling
	x       matrix.Matrix // scaled
	y       []int
	c       float64
	weights matrix.Matrix // the last row is the biases
	at      []float64     // the point of the last loss
	misses  matrix.Matrix // its chances less the truth
}

func (r *regression) take(point []float64) {
	for i, w := range point {
		r.weights.Data[i] = float32(w)
	}
}

func (r *regression) chances(dst, x matrix.Matrix) {
	for i := range x.Rows {
		copy(dst.Row(i), r.weights.Row(x.Columns))
	}
	matrix.Mul(matrix.Add, dst, x, r.weights.Slice(0, x.Columns))
	for i := range x.Rows {
		matrix.Softmax(dst.Row(i))
	}
}

// penalty gives the factor of the square of element i of a point.
func (r *regression) penalty(i int) float64 {
	if j := i / r.weights.Columns; j < len(r.factor) {
		return float64(r.factor[j]) * float64(r.factor[j]) / (2 * r.c)
	}
	return 0
}

func (r *regression) loss(point []float64) (sum float64) {
	r.take(point)
	r.at, r.misses = slices.Clone(point), matrix.New(len(r.y), r.weights.Columns)
	r.chances(r.misses, r.x)
	for i, class := range r.y {
		sum -= math.Log(float64(r.misses.Row(i)[class]))
		r.misses.Row(i)[class]--
	}
	for i, w := range point {
		sum += r.penalty(i) * w * w
	}
	return sum / float64(len(r.y))
}

func (r *regression) gradient(dst, point []float64) {
	if !slices.Equal(point, r.at) {
		r.loss(point)
	}
	slopes := matrix.New(r.weights.Rows, r.weights.Columns)
	matrix.Mul(matrix.Set, slopes.Slice(0, r.x.Columns), r.x.T(), r.misses)
	for i, miss := range r.misses.Data {
		slopes.Row(r.x.Columns)[i%slopes.Columns] += miss
	}
	for i, w := range point {
		dst[i] = (float64(slopes.Data[i]) + 2*r.penalty(i)*w) / float64(len(r.y))
	}
}
