package matrix

import "daghar/internal/numeric/vector"

// Points is a set of rows prepared for fast distance queries. The rows are centred on their mean, so that computing |a|² +
// |b|² - 2a·b loses few digits to cancellation.
type Points struct {
	mean   []float32
	norms  []float32 // squared
	packed Packed
}

// NewPoints prepares the rows of x.
func NewPoints(x Matrix) *Points {
	p := &Points{mean: make([]float32, x.Columns)}
	for i := range x.Rows {
		vector.Combine(p.mean, p.mean, x.Row(i), 1, 1/float32(x.Rows), 0)
	}
	scratch := New(maxTileWidth, x.Columns)
	p.packed.packTransformed(x.T(), func(panel Matrix) Matrix {
		centered := scratch.Slice(0, panel.Columns)
		p.norms = append(p.norms, p.center(centered, panel.T())...)
		return centered.T()
	})
	return p
}

func (p *Points) center(centered, x Matrix) (norms []float32) {
	norms = make([]float32, x.Rows)
	for i := range norms {
		row := centered.Row(i)
		vector.Combine(row, x.Row(i), p.mean, 1, -1, 0)
		norms[i] = vector.Dot(row, row)
	}
	return norms
}

// Distances fills dst with the squared distance from each row of x to each point.
func (p *Points) Distances(dst, x Matrix) {
	centered := New(x.Rows, x.Columns)
	norms := p.center(centered, x)
	MulPacked(Set, dst, centered, &p.packed)
	for i, norm := range norms {
		row := dst.Row(i)[:len(p.norms)]
		vector.Combine(row, row, p.norms, -2, 1, norm)
		vector.KeepWherePositive(row, row, row)
	}
}

// Distance returns the squared Euclidean distance of a and b, summed in float64. It is slower and more exact than Distances.
func Distance(a, b []float32) (sum float64) {
	for j, v := range b[:len(a)] {
		d := float64(a[j]) - float64(v)
		sum += d * d
	}
	return sum
}

// Nearest gives the indices of the k smallest distances, the smallest first. Ties go to the earlier.
func Nearest(distances []float32, k int) []int {
	best := make([]int, 0, k+1)
	for j, d := range distances {
		if len(best) == k && d >= distances[best[k-1]] {
			continue
		}
		at := len(best)
		for best = append(best, j); at > 0 && distances[best[at-1]] > d; at-- {
			best[at] = best[at-1]
		}
		best[at] = j
		best = best[:min(len(best), k)]
	}
	return best
}
