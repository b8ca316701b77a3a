package models

import (
	"cmp"
	"context"
	"math"
	"slices"

	"daghar/internal/numeric/matrix"
	"daghar/internal/numeric/vector"
	"daghar/internal/run/work"
)

// A kernel is the similarity function of an SVM: rbf, linear or poly.
type kernel struct {
	name         string
	gamma, coef0 float64
	degree       int
}

// against prepares a function that fills dst with the kernel between each row of x and each of the given rows.
func (k kernel) against(rows matrix.Matrix) func(dst, x matrix.Matrix) {
	if k.name == "rbf" {
		points := matrix.NewPoints(rows)
		return func(dst, x matrix.Matrix) {
			points.Distances(dst, x)
			vector.Exp(dst.Data[:dst.Rows*dst.Columns], float32(-k.gamma), 0)
		}
	}
	packed := new(matrix.Packed).Pack(rows.T())
	return func(dst, x matrix.Matrix) {
		matrix.MulPacked(matrix.Set, dst, x, packed)
		for i := 0; i < dst.Rows*dst.Columns && k.name == "poly"; i++ {
			dst.Data[i] = float32(k.polynomial(float64(dst.Data[i])))
		}
	}
}

func (k kernel) polynomial(product float64) float64 {
	power := 1.0
	for range k.degree {
		power *= k.gamma*product + k.coef0
	}
	return power
}

func (k kernel) diagonal(x []float32) float64 {
	square := matrix.Distance(x, make([]float32, len(x)))
	return map[string]float64{"rbf": 1, "linear": square, "poly": k.polynomial(square)}[k.name]
}

// A binarySVM separates classes[0] from classes[1] or, if that is -1, from all other classes.
type binarySVM struct {
	classes [2]int
	rows    []int     // of its support vectors
	weights []float64 // positive for the first class
	bias    float64
}

func newSVM(o *options) fitFunc {
	c, oneVsRest := o.float("c", 1, 1e-6, 1e9), o.choice("multiclass", "ovo", "ovr") == "ovr"
	k := kernel{o.choice("kernel", "rbf", "linear", "poly"), o.float("gamma", 0, 1e-12, 1e6), o.float("coef0", 0, -1e6, 1e6),
		o.int("degree", 3, 1, 10)}
	iterations := o.int("iterations", 0, 1, 1e9)
	o.ignored = map[string][]string{"linear": {"gamma", "coef0", "degree"}, "rbf": {"coef0", "degree"}}[k.name]
	return func(ctx context.Context, t Task) (Predictor, error) {
		k, machines := k, planBinarySVMs(t, oneVsRest)
		if k.gamma == 0 {
			k.gamma = 1 / (float64(t.X.Columns) * variance(t.X))
		}
		err := work.Each(ctx, t.Pool, len(machines), func(i int) error { return machines[i].train(ctx, t.Data, k, c, iterations) })
		return votingPredictor(machines, k, t), err
	}
}

// variance returns the variance of all elements of x, or 1 if they are all equal.
func variance(x matrix.Matrix) float64 {
	n, sum, squares := float64(x.Rows*x.Columns), 0.0, 0.0
	for _, v := range x.Data[:x.Rows*x.Columns] {
		d := float64(v) - float64(x.Data[0])
		sum, squares = sum+d, squares+d*d
	}
	if squares == 0 {
		return 1
	}
	return squares/n - sum*sum/(n*n)
}

// planBinarySVMs returns an untrained SVM for each pair of classes, or for each class, with rows set to its training rows.
func planBinarySVMs(t Task, oneVsRest bool) (machines []binarySVM) {
	rows := t.byClass()
	for a, first := range rows {
		if first != nil && (oneVsRest || len(first) == len(t.Y)) {
			machines = append(machines, binarySVM{classes: [2]int{a, -1}, rows: slices.Concat(rows...)})
		}
		for b := a + 1; b < len(rows) && first != nil && !oneVsRest; b++ {
			if rows[b] != nil {
				machines = append(machines, binarySVM{classes: [2]int{a, b}, rows: slices.Concat(first, rows[b])})
			}
		}
	}
	return machines
}

func (m *binarySVM) train(ctx context.Context, all Data, k kernel, c float64, iterations int) error {
	d, signs := all.Pick(m.rows), make([]float64, len(m.rows))
	for i, class := range d.Y {
		if signs[i] = -1; class == m.classes[0] {
			signs[i] = 1
		}
	}
	weights, bias, err := solveDual(ctx, newKernelCache(d.X, k), signs, c, cmp.Or(iterations, max(1e6, 100*len(signs))))
	rows := m.rows
	m.rows, m.bias = nil, bias
	for i, w := range weights {
		if w != 0 {
			m.rows, m.weights = append(m.rows, rows[i]), append(m.weights, w)
		}
	}
	return err
}

// votingPredictor lets the binary SVMs vote. It computes the kernel once for the union of their support vectors.
func votingPredictor(machines []binarySVM, k kernel, t Task) Predictor {
	support := []int{0} // never empty, as a matrix product needs a row
	for _, m := range machines {
		support = append(support, m.rows...)
	}
	slices.Sort(support)
	support = slices.Compact(support)
	for _, m := range machines {
		for i, row := range m.rows {
			m.rows[i], _ = slices.BinarySearch(support, row)
		}
	}
	compare := k.against(t.X.Pick(support))
	return t.blockPredictor(func(votes, x matrix.Matrix) {
		similarities := matrix.New(x.Rows, len(support))
		compare(similarities, x)
		for i := range x.Rows {
			for _, m := range machines {
				m.vote(votes.Row(i), similarities.Row(i))
			}
		}
	})
}

func (m binarySVM) vote(votes, similarities []float32) {
	margin := m.bias
	for j, w := range m.weights {
		margin += w * float64(similarities[m.rows[j]])
	}
	switch {
	case m.classes[1] < 0: // the score stays above 0, which is that of a class absent from training
		votes[m.classes[0]] = float32(0.5 + math.Atan(margin)/math.Pi + 1e-6)
	case margin > 0:
		votes[m.classes[0]]++
	default:
		votes[m.classes[1]]++
	}
}
