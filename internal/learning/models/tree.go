package models

import (
	"math"
	"math/bits"
	"math/rand/v2"
)

// A node sends a row to its first child if a column is at most a threshold, and else to the second.
type node struct {
	column    int32
	threshold float32
	children  int32     // the index of the first; 0 for a leaf
	scores    []float32 // of a leaf
}

type tree []node

func (t tree) leaf(x []float32) []float32 {
	n := &t[0]
	for n.children != 0 {
		if x[n.column] <= n.threshold {
			n = &t[n.children]
		} else {
			n = &t[n.children+1]
		}
	}
	return n.scores
}

// treeLimits says how far a tree grows.
type treeLimits struct {
	depth, minSplit, minLeaf int
	maxFeatures              int // the number of random columns that each split tries
}

func readTreeLimits(o *options) treeLimits {
	return treeLimits{o.int("depth", math.MaxInt, 1, 1000), o.int("min-split", 2, 2, 1e9), o.int("min-leaf", 1, 1, 1e9),
		o.int("features", 0, 1, 1e9)}
}

// newTree gives a forest of one tree, which sees all rows and columns.
func newTree(o *options) fitFunc { return forest{treeLimits: readTreeLimits(o), trees: 1}.fit }

// A treeBuilder makes one tree by Gini impurity.
type treeBuilder struct {
	treeLimits
	tree
	ranked        []ranking
	random        *rand.Rand
	order         []int    // of the columns
	labels        []uint32 // for each row: its weight in the high 16 bits, its class in the low 16
	keys, scratch []uint64
	total, left   []int // weights by class
}

// grow fills in a node for some rows, which it reorders.
func (g *treeBuilder) grow(at int, rows []uint32, depth int) {
	clear(g.total)
	weight := 0
	for _, i := range rows {
		g.total[uint16(g.labels[i])] += int(g.labels[i] >> 16)
		weight += int(g.labels[i] >> 16)
	}
	var best split
	if pure := g.total[uint16(g.labels[rows[0]])] == weight; !pure && depth < g.depth && len(rows) >= g.minSplit {
		best = g.bestSplit(rows, weight)
	}
	if best.score == 0 {
		g.tree[at].scores = make([]float32, len(g.total))
		for class, w := range g.total {
			g.tree[at].scores[class] = float32(w) / float32(weight)
		}
		return
	}
	column, n, children := g.ranked[best.column], 0, len(g.tree)
	for k, i := range rows {
		if column.ranks[i] <= best.low {
			rows[k], rows[n] = rows[n], i
			n++
		}
	}
	g.tree[at] = node{column: int32(best.column), threshold: column.threshold(best.low, best.high), children: int32(children)}
	g.tree = append(g.tree, node{}, node{})
	g.grow(children, rows[:n], depth+1)
	g.grow(children+1, rows[n:], depth+1)
}

// A split lies between two ranks of a column. Its score rises as the impurity falls, and is 0 for no split.
type split struct {
	column    int
	low, high uint32
	score     float64
}

// bestSplit tries maxFeatures random columns, and keeps drawing more while none of them can split the rows.
func (g *treeBuilder) bestSplit(rows []uint32, weight int) (best split) {
	for k := 0; k < len(g.order) && (k < g.maxFeatures || best.score == 0); k++ {
		pick := k + g.random.IntN(len(g.order)-k)
		g.order[k], g.order[pick] = g.order[pick], g.order[k]
		column, keys := g.ranked[g.order[k]], g.keys[:len(rows)]
		for n, i := range rows {
			keys[n] = uint64(column.ranks[i])<<32 | uint64(g.labels[i])
		}
		if s := g.scan(radixSortHigh32(keys, g.scratch, bits.Len(uint(len(column.values)))), weight); s.score > best.score {
			best, best.column = s, g.order[k]
		}
	}
	return best
}

// scan moves sorted rows to the left one by one. The score is the sum, over both sides, of the classes' squared weights
// divided by the side's weight.
func (g *treeBuilder) scan(keys []uint64, weight int) (best split) {
	clear(g.left)
	left, leftSquares, rightSquares := 0, 0, 0
	for _, w := range g.total {
		rightSquares += w * w
	}
	for n, key := range keys[:max(len(keys)-g.minLeaf, 0)] {
		class, w := uint16(key), int(uint16(key>>16))
		before := g.left[class]
		leftSquares, rightSquares = leftSquares+w*(2*before+w), rightSquares-w*(2*(g.total[class]-before)-w)
		g.left[class], left = before+w, left+w
		l, r := float64(left), float64(weight-left)
		if sum := float64(leftSquares)*r + float64(rightSquares)*l; sum > best.score*l*r && key>>32 != keys[n+1]>>32 &&
			n+1 >= g.minLeaf {
			best = split{low: uint32(key >> 32), high: uint32(keys[n+1] >> 32), score: sum / (l * r)}
		}
	}
	return best
}
