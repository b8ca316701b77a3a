package learn

import (
	"math"

	"daghar/internal/matrix"
)

// A scaling makes each column (x - shift) times factor.
type scaling struct{ shift, factor []float32 }

// standardizing gives each column of x the mean 0 and, if it varies, the deviation 1.
func standardizing(x matrix.Matrix) (s scaling) {
	sums, squares := make([]float64, x.Columns), make([]float64, x.Columns)
	for i := range x.Rows {
		for j, v := range x.Row(i) {
			d := float64(v) - float64(x.Data[j])
			sums[j], squares[j] = sums[j]+d, squares[j]+d*d
		}
	}
	for j, sum := range sums {
		mean := sum / float64(x.Rows)
		s.add(mean+float64(x.Data[j]), math.Sqrt(squares[j]/float64(x.Rows)-mean*mean))
	}
	return s
}

func (s *scaling) add(shift, spread float64) {
	if !(spread > 1e-30) {
		spread = 1
	}
	s.shift, s.factor = append(s.shift, float32(shift)), append(s.factor, float32(1/spread))
}

func (s scaling) apply(x matrix.Matrix) matrix.Matrix {
	out := matrix.New(x.Rows, x.Columns)
	for i := range x.Rows {
		row := out.Row(i)
		for j, v := range x.Row(i) {
			row[j] = (v - s.shift[j]) * s.factor[j]
		}
	}
	return out
}
