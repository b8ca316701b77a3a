package models

import (
	"cmp"
	"context"
	"slices"
	"sync"

	"daghar/internal/numeric/matrix"
	"daghar/internal/run/work"
)

func newKNN(o *options) fitFunc {
	k := o.int("k", 5, 1, 10_000)
	o.doubt = doubtOfKNN(k)
	return func(ctx context.Context, t Task) (Predictor, error) {
		points, err := work.Compute(ctx, t.Pool, func() *matrix.Points { return matrix.NewPoints(t.X) })
		if err != nil {
			return nil, err
		}
		scratch := &sync.Pool{New: func() any { return new([]float32) }}
		return t.blockPredictor(func(votes, x matrix.Matrix) {
			buffer := scratch.Get().(*[]float32)
			defer scratch.Put(buffer)
			*buffer = slices.Grow(*buffer, x.Rows*t.X.Rows)
			distances := matrix.Of(*buffer, x.Rows, t.X.Rows)
			points.Distances(distances, x)
			for i := range x.Rows {
				nearest := exactlyNearest(x.Row(i), t.X, distances.Row(i), k)
				for _, j := range nearest {
					votes.Row(i)[t.Y[j]] += 1 / float32(len(nearest))
				}
			}
		}), nil
	}
}

// exactlyNearest returns the k nearest rows. It recomputes the distances of a few more candidates than k in float64, because
// rounding in the approximate distances may have put them out of order.
func exactlyNearest(point []float32, rows matrix.Matrix, approximate []float32, k int) []int {
	nearest := matrix.Nearest(approximate, k+5)
	for _, j := range nearest {
		approximate[j] = float32(matrix.Distance(point, rows.Row(j)))
	}
	slices.SortFunc(nearest, func(a, b int) int { return cmp.Or(cmp.Compare(approximate[a], approximate[b]), a-b) })
	return nearest[:min(k, len(nearest))]
}
