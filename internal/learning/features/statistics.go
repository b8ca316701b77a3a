package features

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// moments holds population statistics. The kurtosis is the excess kurtosis, 0 for a normal distribution.
type moments struct{ mean, deviation, skew, kurtosis float64 }

func mean(x []float64) float64 { return floats.Sum(x) / float64(len(x)) }

func momentsOf(x []float64) moments {
	m, n := mean(x), float64(len(x))
	var m2, m3, m4 float64
	for _, v := range x {
		d := v - m
		m2, m3, m4 = m2+d*d/n, m3+d*d*d/n, m4+d*d*d*d/n
	}
	if m2 <= 1e-24*m*m { // the variance is only rounding error
		return moments{mean: m}
	}
	return moments{m, math.Sqrt(m2), m3 / (m2 * math.Sqrt(m2)), m4/(m2*m2) - 3}
}

// sorted holds values in ascending order, for reading percentiles.
type sorted []float64

func sortedOf(x []float64) sorted {
	s := slices.Clone(x)
	slices.Sort(s)
	return s
}

// at interpolates linearly between the values around a percentile.
func (s sorted) at(percent float64) float64 {
	whole, part := math.Modf(percent / 100 * float64(len(s)-1))
	low, high := s[int(whole)], s[min(int(whole)+1, len(s)-1)]
	return low + part*(high-low)
}

func correlation(x, y []float64) float64 {
	a, b, sum := momentsOf(x), momentsOf(y), 0.0
	for i := range x {
		sum += (x[i] - a.mean) * (y[i] - b.mean)
	}
	return sum / float64(len(x)) / (a.deviation * b.deviation)
}

func magnitude(axes [][]float64) []float64 {
	magnitudes := make([]float64, len(axes[0]))
	for i := range magnitudes {
		magnitudes[i] = math.Sqrt(axes[0][i]*axes[0][i] + axes[1][i]*axes[1][i] + axes[2][i]*axes[2][i])
	}
	return magnitudes
}

func centered(x []float64) []float64 {
	out := slices.Clone(x)
	floats.AddConst(-mean(x), out)
	return out
}

func differences(x []float64) []float64 {
	return floats.SubTo(make([]float64, len(x)-1), x[1:], x[:len(x)-1])
}
