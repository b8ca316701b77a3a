package models

import (
	"cmp"
	"context"
	"math"

	"daghar/internal/numeric/matrix"
	"daghar/internal/run/work"
)

// A forest predicts the mean, over its trees, of the class proportions in the leaf that a row reaches.
type forest struct {
	treeLimits
	trees        int
	bootstrap    bool
	sqrtFeatures bool // by default a split tries the square root of the number of columns, not all
}

func newForest(o *options) fitFunc {
	return forest{treeLimits: readTreeLimits(o), trees: o.int("trees", 100, 1, 100_000), bootstrap: true, sqrtFeatures: true}.fit
}

func (f forest) fit(ctx context.Context, t Task) (Predictor, error) {
	ranked, err := rankColumns(ctx, t.Pool, t.X)
	if err != nil {
		return nil, err
	}
	if f.maxFeatures == 0 && f.sqrtFeatures {
		f.maxFeatures = int(math.Sqrt(float64(t.X.Columns)))
	}
	f.maxFeatures = cmp.Or(f.maxFeatures, t.X.Columns)
	trees := make([]tree, f.trees)
	err = work.Each(ctx, t.Pool, f.trees, func(i int) error {
		trees[i] = f.growTree(t, ranked, i)
		t.Progress(float64(i)/float64(f.trees), "")
		return nil
	})
	return t.blockPredictor(func(scores, x matrix.Matrix) {
		for _, tree := range trees {
			for i := range x.Rows {
				for class, share := range tree.leaf(x.Row(i)) {
					scores.Row(i)[class] += share / float32(f.trees)
				}
			}
		}
	}), err
}

func (f forest) growTree(t Task, ranked []ranking, number int) tree {
	n := len(t.Y)
	g := treeBuilder{
		treeLimits: f.treeLimits, tree: tree{{}}, ranked: ranked, random: t.Seed.Int(int64(number)).Stream(),
		labels: make([]uint32, n), keys: make([]uint64, n), scratch: make([]uint64, n),
		total: make([]int, t.Classes), left: make([]int, t.Classes),
	}
	for j := range ranked {
		g.order = append(g.order, j)
	}
	for i := range n {
		if f.bootstrap {
			i = g.random.IntN(n)
		}
		g.labels[i] += 1 << 16
	}
	var rows []uint32
	for i, class := range t.Y {
		if g.labels[i] != 0 {
			rows, g.labels[i] = append(rows, uint32(i)), g.labels[i]|uint32(class)
		}
	}
	g.grow(0, rows, 0)
	return g.tree
}
