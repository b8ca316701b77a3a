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
	trees     int
	bootstrap bool
}

func newForest(o *options) fitFunc {
	f := forest{readTreeLimits(o), o.int("trees", 100, 1, 100_000), true}
	return func(ctx context.Context, t Task) (Predictor, error) {
		return f.fit(ctx, t, int(math.Sqrt(float64(t.X.Columns))))
	}
}

// fit grows the trees. Each split tries the given number of random columns, unless the option features sets another.
func (f forest) fit(ctx context.Context, t Task, columns int) (Predictor, error) {
	ranked, err := rankColumns(ctx, t.Pool, t.X)
	if err != nil {
		return nil, err
	}
	f.maxFeatures = cmp.Or(f.maxFeatures, columns)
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
