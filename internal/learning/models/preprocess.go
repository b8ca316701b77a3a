package models

import (
	"context"
	"math"
	"slices"

	"daghar/internal/numeric/matrix"
	"daghar/internal/numeric/random"
	"daghar/internal/run/work"
)

// A scaling maps each column's x to (x - shift) * factor.
type scaling struct{ shift, factor []float32 }

// standardScaling gives each column of x the mean 0 and, if it varies, the deviation 1.
func standardScaling(x matrix.Matrix) (s scaling) {
	sums, squares := make([]float64, x.Columns), make([]float64, x.Columns)
	for i := range x.Rows {
		for j, v := range x.Row(i) {
			d := float64(v) - float64(x.Data[j])
			sums[j], squares[j] = sums[j]+d, squares[j]+d*d
		}
	}
	for j, sum := range sums {
		mean := sum / float64(x.Rows)
		s.add(mean+float64(x.Data[j]), math.Sqrt(squares[j]/float64(x.Rows)-mean*mean))
	}
	return s
}

func (s *scaling) add(shift, spread float64) {
	if !(spread > 1e-30) {
		spread = 1
	}
	s.shift, s.factor = append(s.shift, float32(shift)), append(s.factor, float32(1/spread))
}

func (s scaling) apply(x matrix.Matrix) matrix.Matrix {
	out := matrix.New(x.Rows, x.Columns)
	for i := range x.Rows {
		row := out.Row(i)
		for j, v := range x.Row(i) {
			row[j] = (v - s.shift[j]) * s.factor[j]
		}
	}
	return out
}

// minMaxScaling brings each column of x into the range from 0 to 1.
func minMaxScaling(x matrix.Matrix) (s scaling) {
	lows, highs := slices.Clone(x.Row(0)), slices.Clone(x.Row(0))
	for i := range x.Rows {
		for j, v := range x.Row(i) {
			lows[j], highs[j] = min(lows[j], v), max(highs[j], v)
		}
	}
	for j, low := range lows {
		s.add(float64(low), float64(highs[j])-float64(low))
	}
	return s
}

// withScaling reads the option scale.
func withScaling(o *options, inner fitFunc) fitFunc {
	measures := map[string]func(matrix.Matrix) scaling{"minmax": minMaxScaling, "standard": standardScaling}
	measure := measures[o.choice("scale", "none", "minmax", "standard")]
	if measure == nil {
		return inner
	}
	if o.restore != nil {
		o.restore = restoreScaled(o.restore)
	}
	return scaledBy(measure, inner)
}

// scaledBy measures the scaling on the training rows alone. Its shifts and factors go in front of the reported weights.
func scaledBy(measure func(matrix.Matrix) scaling, inner fitFunc) fitFunc {
	return func(ctx context.Context, t Task) (Predictor, error) {
		s, err := work.Compute(ctx, t.Pool, func() scaling { return measure(t.X) })
		if err != nil {
			return nil, err
		}
		if report := t.ReportWeights; report != nil {
			t.ReportWeights = func(weights []float32) { report(slices.Concat(s.shift, s.factor, weights)) }
		}
		return inner.withTransform(ctx, t, s.apply)
	}
}

func restoreScaled(inner restoreFunc) restoreFunc {
	return func(t Task, weights []float32) (Predictor, error) {
		n := len(t.Columns)
		if len(weights) < 2*n {
			return nil, errTooFewWeights
		}
		s := scaling{weights[:n], weights[n : 2*n]}
		predict, err := inner(t, weights[2*n:])
		return func(ctx context.Context, x matrix.Matrix) (matrix.Matrix, error) { return predict(ctx, s.apply(x)) }, err
	}
}

// withTransform fits the model to transformed rows, and returns a predictor that applies the same transform first.
func (f fitFunc) withTransform(ctx context.Context, t Task, transform func(matrix.Matrix) matrix.Matrix) (Predictor, error) {
	pool := t.Pool
	transformed := func(ctx context.Context, x matrix.Matrix) (matrix.Matrix, error) {
		return work.Compute(ctx, pool, func() matrix.Matrix { return transform(x) })
	}
	if rotated := t.Rotated; rotated != nil {
		t.Rotated = func(ctx context.Context, seed random.Key) (matrix.Matrix, error) {
			x, err := rotated(ctx, seed)
			if err != nil {
				return x, err
			}
			return transformed(ctx, x)
		}
	}
	err := pool.Do(ctx, func() error {
		t.X, t.Validation.X = transform(t.X), transform(t.Validation.X)
		return nil
	})
	if err != nil {
		return nil, err
	}
	predict, err := f(ctx, t)
	return func(ctx context.Context, x matrix.Matrix) (matrix.Matrix, error) {
		x, err := transformed(ctx, x)
		if err != nil {
			return x, err
		}
		return predict(ctx, x)
	}, err
}

// withRotation reads the option rotate. A net rotates its training windows anew in each epoch, and any other model once.
func withRotation(o *options, inner fitFunc) fitFunc {
	rotates := o.flag("rotate")
	o.traits.Rotates, o.traits.Random = rotates, o.traits.Random || rotates
	return func(ctx context.Context, t Task) (_ Predictor, err error) {
		if !rotates {
			t.Rotated = nil
		} else if t.X, err = t.Rotated(ctx, t.Seed.Text("rotate")); err != nil {
			return nil, err
		}
		return inner(ctx, t)
	}
}
