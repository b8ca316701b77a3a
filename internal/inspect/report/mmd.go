package report

import (
	"context"
	"math"

	"gonum.org/v1/gonum/floats"

	"daghar/internal/numeric/matrix"
	"daghar/internal/run/work"
)

// mmd returns the squared maximum mean discrepancy between each pair of groups of the rows of x, under the kernel
// exp(-|a-b|²). It is the biased estimate: the mean kernel within each group, minus twice the mean between them. An empty
// group gives NaN.
func mmd(ctx context.Context, pool *work.Pool, x matrix.Matrix, groupOf []int, groups int) ([][]float64, error) {
	const block, negligible = 120, 30
	points, sums, sizes := matrix.NewPoints(x), make([]float64, groups*groups), make([]float64, groups)
	for _, g := range groupOf {
		sizes[g]++
	}
	err := work.Ordered(ctx, pool, (x.Rows+block-1)/block, func(task int) ([]float64, error) {
		rows, part := x.Slice(task*block, min((task+1)*block, x.Rows)), make([]float64, len(sums))
		distances := matrix.New(rows.Rows, x.Rows)
		points.Distances(distances, rows)
		for k := range rows.Rows {
			i := task*block + k
			distances.Row(k)[i] = 0
			for j, d := range distances.Row(k) {
				if d < negligible {
					part[groupOf[i]*groups+groupOf[j]] += math.Exp(-float64(d))
				}
			}
		}
		return part, nil
	}, func(part []float64) error {
		floats.Add(sums, part)
		return nil
	})
	mean := func(a, b int) float64 { return sums[a*groups+b] / (sizes[a] * sizes[b]) }
	out := make([][]float64, groups)
	for a := range out {
		for b := range groups {
			out[a] = append(out[a], mean(a, a)+mean(b, b)-mean(a, b)-mean(b, a))
		}
	}
	return out, err
}
