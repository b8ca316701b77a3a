package models

import (
	"context"
	"math"

	"daghar/internal/numeric/matrix"
)

// A gram gives the kernel between the rows of a matrix. It keeps as much as fits its budget.
type gram struct {
	x        matrix.Matrix
	compare  func(dst, x matrix.Matrix)
	diagonal []float64
	blocks   []matrix.Matrix // of a few rows each; empty where it has not been made
	made     []int           // the blocks, the oldest first
}

// Six rows cost the matrix product no more than one.
const gramBlock, gramBudget = 6, 64 << 20 // rows, values

func newGram(x matrix.Matrix, k kernel) *gram {
	g := &gram{x: x, compare: k.against(x), blocks: make([]matrix.Matrix, (x.Rows+gramBlock-1)/gramBlock)}
	for i := range x.Rows {
		g.diagonal = append(g.diagonal, k.ofItself(x.Row(i)))
	}
	return g
}

func (g *gram) row(i int) []float32 {
	b := i / gramBlock
	if g.blocks[b].Data == nil {
		if len(g.made) > max(gramBudget/(gramBlock*g.x.Rows), 2) {
			g.blocks[g.made[0]], g.made = matrix.Matrix{}, g.made[1:]
		}
		rows := g.x.Slice(b*gramBlock, min((b+1)*gramBlock, g.x.Rows))
		g.blocks[b], g.made = matrix.New(rows.Rows, g.x.Rows), append(g.made, b)
		g.compare(g.blocks[b], rows)
	}
	return g.blocks[b].Row(i % gramBlock)
}

// A dual is the state of sequential minimal optimization. A weight is a multiplier times its row's sign, and a slope
// is how fast the objective rises with it.
type dual struct {
	*gram
	weights, slopes, low, high []float64
}

// solveDual trains a C-SVC, with the second-order choice of pairs of Fan, Chen and Lin (2005).
func solveDual(ctx context.Context, g *gram, signs []float64, c float64, steps int) (weights []float64, bias float64, err error) {
	const tolerance = 1e-3
	n := len(signs)
	d := dual{g, make([]float64, n), make([]float64, n), make([]float64, n), make([]float64, n)}
	for i, sign := range signs {
		d.slopes[i], d.low[i], d.high[i] = sign, min(sign*c, 0), max(sign*c, 0)
	}
	for step := 0; ; step++ {
		i, top, bottom := d.extremes()
		if !(top-bottom >= tolerance) || step >= steps || step%256 == 0 && ctx.Err() != nil {
			return d.weights, d.bias(top, bottom), ctx.Err()
		}
		d.improve(i)
	}
}

// extremes gives the steepest slope among the weights that can rise, with its row, and the least among those that can fall.
func (d dual) extremes() (i int, top, bottom float64) {
	top, bottom = math.Inf(-1), math.Inf(1)
	for k, slope := range d.slopes {
		if slope > top && d.weights[k] < d.high[k] {
			i, top = k, slope
		}
		if slope < bottom && d.weights[k] > d.low[k] {
			bottom = slope
		}
	}
	return i, top, bottom
}

// improve raises weight i, and lowers the one with which that gains most.
func (d dual) improve(i int) {
	first, j, best, move := d.row(i), i, -1.0, 0.0
	for k, slope := range d.slopes {
		if gap := d.slopes[i] - slope; gap > 0 && d.weights[k] > d.low[k] {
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
		d.slopes[k] -= move * (float64(first[k]) - float64(second))
	}
}

func (d dual) bias(top, bottom float64) float64 {
	sum, free := 0.0, 0.0
	for k, w := range d.weights {
		if w > d.low[k] && w < d.high[k] {
			sum, free = sum+d.slopes[k], free+1
		}
	}
	if free == 0 {
		return (top + bottom) / 2
	}
	return sum / free
}
