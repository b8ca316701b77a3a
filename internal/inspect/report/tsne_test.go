package report

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"daghar/internal/numeric/matrix"
	"daghar/internal/run/work"
)

// clusters gives points around three corners in turn.
func clusters(n int, spread float64) (x matrix.Matrix, groups []int) {
	x, random := matrix.New(n, 10), rand.New(rand.NewPCG(1, 2))
	for i := range n {
		for j := range x.Columns {
			x.Row(i)[j] = float32(spread * random.NormFloat64())
		}
		x.Row(i)[i%3]++
		groups = append(groups, i%3)
	}
	return x, groups
}

func TestTSNEKeepsClustersApart(t *testing.T) {
	x, groups := clusters(240, 0.1)
	copy(x.Row(3), x.Row(0))
	y, err := tsne(t.Context(), x, 1)
	if again, _ := tsne(t.Context(), x, 1); err != nil || !slices.Equal(y, again) {
		t.Fatalf("the same seed gave another map, or %v", err)
	}
	for i, p := range y {
		distances := make([]float32, len(y))
		for j, q := range y {
			distances[j] = float32(math.Hypot(p.X-q.X, p.Y-q.Y))
		}
		if slices.ContainsFunc(matrix.Nearest(distances, 10), func(j int) bool { return groups[j] != groups[i] }) {
			t.Fatalf("point %d has a neighbour from another cluster", i)
		}
	}
}

func TestMMDEqualsTheDirectSum(t *testing.T) {
	x, groups := clusters(300, 0.2)
	got, err := mmd(t.Context(), work.NewPool(2), x, groups, 3)
	want := 0.0
	for i := range x.Rows {
		for j := range x.Rows {
			sign := []float64{1, -1, 0}
			want += sign[groups[i]] * sign[groups[j]] * math.Exp(-matrix.Distance(x.Row(i), x.Row(j))) / 1e4
		}
	}
	if err != nil || math.Abs(got[0][1]-want) > 1e-6 || got[2][2] != 0 {
		t.Errorf("got %v and %v, want %v", got, err, want)
	}
}
