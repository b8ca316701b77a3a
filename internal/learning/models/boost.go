package models

import (
	"context"
	"math"
	"slices"

	"daghar/internal/numeric/matrix"
	"daghar/internal/numeric/vector"
	"daghar/internal/run/work"
)

// A booster is gradient boosting: each round adds a small regression tree for each class, fitted to the residuals so far.
// With lambda above 0, it weights rows by the Hessian and regularizes the leaves, as XGBoost does.
type booster struct {
	rounds, depth int
	rate, lambda  float64
}

func newBoost(o *options) fitFunc {
	return booster{o.int("trees", 100, 1, 100_000), o.int("depth", 3, 1, 16), o.float("rate", 0.1, 1e-6, 1),
		o.float("lambda", 0, 0, 1e6)}.fit
}

// A binning is a column cut into up to 255 bins of about equal size.
type binning struct {
	bins  []uint8
	edges []float32 // the threshold above each bin
}

func newBinning(r ranking) (b binning) {
	counts, binOf := make([]int, len(r.values)), make([]uint8, len(r.values))
	for _, rank := range r.ranks {
		counts[rank]++
	}
	below := 0
	for rank, count := range counts {
		binOf[rank], below = uint8(len(b.edges)), below+count
		if rank+1 < len(counts) && (len(counts) <= 255 || 255*below >= (len(b.edges)+1)*len(r.ranks)) {
			b.edges = append(b.edges, r.threshold(uint32(rank), uint32(rank+1)))
		}
	}
	for _, rank := range r.ranks {
		b.bins = append(b.bins, binOf[rank])
	}
	return b
}

func (b booster) fit(ctx context.Context, t Task) (Predictor, error) {
	ranked, err := rankColumns(ctx, t.Pool, t.X)
	if err != nil {
		return nil, err
	}
	columns := make([]binning, len(ranked))
	err = work.Each(ctx, t.Pool, len(ranked), func(j int) error {
		columns[j] = newBinning(ranked[j])
		return nil
	})
	priors, present := make([]float32, t.Classes), []int{}
	for class, rows := range t.byClass() {
		if priors[class] = -1e30; rows != nil {
			priors[class], present = float32(math.Log(float64(len(rows)))), append(present, class)
		}
	}
	scores, trees := matrix.Of(slices.Repeat(priors, len(t.Y)), len(t.Y), t.Classes), make([][]tree, t.Classes)
	for round := 0; round < b.rounds && err == nil && len(present) > 1; round++ {
		probs := matrix.Of(slices.Clone(scores.Data), scores.Rows, scores.Columns)
		for i := range t.Y {
			vector.Softmax(probs.Row(i))
		}
		err = work.Each(ctx, t.Pool, len(present), func(k int) error {
			class := present[k]
			next := b.fitResiduals(columns, t.Y, probs, class, len(present))
			for i := range t.Y {
				scores.Row(i)[class] += next.leaf(t.X.Row(i))[0]
			}
			trees[class] = append(trees[class], next)
			return nil
		})
		t.Progress(float64(round)/float64(b.rounds), "")
	}
	return t.blockPredictor(func(scores, x matrix.Matrix) {
		for i := range x.Rows {
			copy(scores.Row(i), priors)
			for class := range trees {
				for _, tree := range trees[class] {
					scores.Row(i)[class] += tree.leaf(x.Row(i))[0]
				}
			}
			vector.Softmax(scores.Row(i))
		}
	}), err
}

// A residual holds one row's target for one class: 1 or 0 for its true class, minus the predicted probability.
type residual struct {
	row                    int32
	value, weight, hessian float32
}

// A regressionTreeBuilder grows one tree of a booster.
type regressionTreeBuilder struct {
	booster
	tree
	columns []binning
}

func (b booster) fitResiduals(columns []binning, y []int, probs matrix.Matrix, class, classes int) tree {
	rows := make([]residual, len(y))
	for i := range rows {
		p := probs.Row(i)[class]
		if rows[i] = (residual{int32(i), -p, 1, p * (1 - p) * float32(classes) / float32(classes-1)}); y[i] == class {
			rows[i].value++
		}
		if b.lambda > 0 {
			rows[i].weight = rows[i].hessian
		}
	}
	r := regressionTreeBuilder{b, tree{{}}, columns}
	r.grow(0, rows, 0)
	return r.tree
}

func (r *regressionTreeBuilder) grow(at int, rows []residual, depth int) {
	var residualSum, weight, hessian float64
	for _, row := range rows {
		residualSum, weight, hessian = residualSum+float64(row.value), weight+float64(row.weight), hessian+float64(row.hessian)
	}
	column, bin := -1, 0
	if depth < r.depth {
		column, bin = r.bestSplit(rows, residualSum, weight)
	}
	if column < 0 {
		r.tree[at].scores = []float32{float32(r.rate * residualSum / max(hessian+r.lambda, 1e-6))}
		return
	}
	n, children := 0, len(r.tree)
	for k, row := range rows {
		if int(r.columns[column].bins[row.row]) <= bin {
			rows[k], rows[n] = rows[n], row
			n++
		}
	}
	r.tree[at] = node{column: int32(column), threshold: r.columns[column].edges[bin], children: int32(children)}
	r.tree = append(r.tree, node{}, node{})
	r.grow(children, rows[:n], depth+1)
	r.grow(children+1, rows[n:], depth+1)
}

// bestSplit returns column -1 if no split lowers the loss. Each child must have a total weight of at least 1.
func (r *regressionTreeBuilder) bestSplit(rows []residual, residualSum, weight float64) (column, bin int) {
	column, best := -1, residualSum*residualSum/(weight+r.lambda)+1e-12
	for j, c := range r.columns {
		var sums [256][2]float32
		for _, row := range rows {
			sum := &sums[c.bins[row.row]]
			sum[0], sum[1] = sum[0]+row.value, sum[1]+row.weight
		}
		var leftSum, left float64
		for b, sum := range sums[:len(c.edges)] {
			leftSum, left = leftSum+float64(sum[0]), left+float64(sum[1])
			l, rest := left+r.lambda, weight-left+r.lambda
			gain := leftSum*leftSum*rest + (residualSum-leftSum)*(residualSum-leftSum)*l
			if gain > best*l*rest && left >= 1 && weight-left >= 1 {
				column, bin, best = j, b, gain/(l*rest)
			}
		}
	}
	return column, bin
}
