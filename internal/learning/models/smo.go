package models

import (
	"context"
	"math"

	"daghar/internal/numeric/matrix"
)

// A kernelCache computes rows of the kernel matrix of x on demand, and evicts the oldest when it exceeds cacheMaxValues.
type kernelCache struct {
	x        matrix.Matrix
	compute  func(dst, x matrix.Matrix)
	diagonal []float64
	blocks   []matrix.Matrix // of a few rows each; empty if not computed
	cached   []int           // the indices of the computed blocks, oldest first
}

// The cache works in blocks of six rows, because the matrix kernel computes six as fast as one.
const cacheBlockRows, cacheMaxValues = 6, 64 << 20

func newKernelCache(x matrix.Matrix, k kernel) *kernelCache {
	g := &kernelCache{x: x, compute: k.against(x), blocks: make([]matrix.Matrix, (x.Rows+cacheBlockRows-1)/cacheBlockRows)}
	for i := range x.Rows {
		g.diagonal = append(g.diagonal, k.diagonal(x.Row(i)))
	}
	return g
}

func (g *kernelCache) row(i int) []float32 {
	b := i / cacheBlockRows
	if g.blocks[b].Data == nil {
		if len(g.cached) > max(cacheMaxValues/(cacheBlockRows*g.x.Rows), 2) {
			g.blocks[g.cached[0]], g.cached = matrix.Matrix{}, g.cached[1:]
		}
		rows := g.x.Slice(b*cacheBlockRows, min((b+1)*cacheBlockRows, g.x.Rows))
		g.blocks[b], g.cached = matrix.New(rows.Rows, g.x.Rows), append(g.cached, b)
		g.compute(g.blocks[b], rows)
	}
	return g.blocks[b].Row(i % cacheBlockRows)
}

// A dual is the state of sequential minimal optimization (SMO). A weight is a Lagrange multiplier times its row's sign, and
// lies between low and high. The gradient is that of the dual objective, which is maximized.
type dual struct {
	*kernelCache
	weights, gradient, low, high []float64
}

// solveDual trains a C-SVC and returns its weights and bias. It picks pairs by the second-order rule of Fan, Chen and Lin
// (2005).
func solveDual(ctx context.Context, g *kernelCache, signs []float64, c float64, steps int) ([]float64, float64, error) {
	const tolerance = 1e-3
	n := len(signs)
	d := dual{g, make([]float64, n), make([]float64, n), make([]float64, n), make([]float64, n)}
	for i, sign := range signs {
		d.gradient[i], d.low[i], d.high[i] = sign, min(sign*c, 0), max(sign*c, 0)
	}
	for step := 0; ; step++ {
		i, top, bottom := d.extremes()
		if !(top-bottom >= tolerance) || step >= steps || step%256 == 0 && ctx.Err() != nil {
			return d.weights, d.bias(top, bottom), ctx.Err()
		}
		d.optimizePair(i)
	}
}

// extremes returns the largest gradient among the weights that can rise, with its row, and the smallest among those that can
// fall.
func (d dual) extremes() (i int, top, bottom float64) {
	top, bottom = math.Inf(-1), math.Inf(1)
	for k, g := range d.gradient {
		if g > top && d.weights[k] < d.high[k] {
			i, top = k, g
		}
		if g < bottom && d.weights[k] > d.low[k] {
			bottom = g
		}
	}
	return i, top, bottom
}

// optimizePair raises weight i, and lowers by the same amount the weight that improves the objective most.
func (d dual) optimizePair(i int) {
	first, j, best, move := d.row(i), i, -1.0, 0.0
	for k, g := range d.gradient {
		if gap := d.gradient[i] - g; gap > 0 && d.weights[k] > d.low[k] {
			curvature := d.diagonal[i] + d.diagonal[k] - 2*float64(first[k])
			if curvature < 1e-12 {
				curvature = 1e-12
			}
			if gap*gap > best*curvature {
				j, best, move = k, gap*gap/curvature, gap/curvature
			}
		}
	}
	move = min(move, d.high[i]-d.weights[i], d.weights[j]-d.low[j])
	d.weights[i], d.weights[j] = min(d.weights[i]+move, d.high[i]), max(d.weights[j]-move, d.low[j])
	for k, second := range d.row(j) {
		d.gradient[k] -= move * (float64(first[k]) - float64(second))
	}
}

func (d dual) bias(top, bottom float64) float64 {
	sum, free := 0.0, 0.0
	for k, w := range d.weights {
		if w > d.low[k] && w < d.high[k] {
			sum, free = sum+d.gradient[k], free+1
		}
	}
	if free == 0 {
		return (top + bottom) / 2
	}
	return sum / free
}
