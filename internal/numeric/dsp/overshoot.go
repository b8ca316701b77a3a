package dsp

import "math"

// Where knots are uneven, a spline can swing far beyond its samples. A piece is then read as a straight line.
const (
	nearKnots   = 16  // on either side of a piece, whose values give its range
	unevenSteps = 2.5 // the ratio of two neighbouring steps from which their knots count as uneven
)

// unevenPieces lists the pieces that lie near uneven knots, and the last, which is read past its end.
func unevenPieces(t []float64) (pieces []int) {
	next := 0
	for i := 1; i+1 < len(t); i++ {
		if left, right := t[i]-t[i-1], t[i+1]-t[i]; left > unevenSteps*right || right > unevenSteps*left {
			for next = max(next, i-nearKnots); next < min(i+nearKnots, len(t)-1); next++ {
				pieces = append(pieces, next)
			}
		}
	}
	if last := len(t) - 2; last >= next {
		pieces = append(pieces, last)
	}
	return pieces
}

func (p quad) lanes() [lanes]float64 { return [lanes]float64{p.a, p.b, p.c, p.d} }

// straighten replaces what read gave for the uneven pieces that overshoot. Past the outer knots, such a piece keeps its last
// value.
func (s spline) straighten(dst, y, m []quad, times []float64, uneven []int, overhang float64) {
	t, k := s.knots, 0
	for _, i := range uneven {
		for i > 0 && k < len(times) && times[k] < t[i] {
			k++
		}
		first := k
		for k < len(times) && (times[k] < t[i+1] || i == len(t)-2) {
			k++
		}
		if k == first {
			continue
		}
		low, high := allowedRange(y[max(i-nearKnots, 0):min(i+2+nearKnots, len(y))], overhang)
		var swings [lanes]bool
		for _, b := range []float64{0.25, 0.5, 0.75} {
			for lane, v := range s.at(y, m, i, b).lanes() {
				swings[lane] = swings[lane] || !(low[lane] <= v && v <= high[lane])
			}
		}
		for j := first; j < k; j++ {
			b := math.Min(math.Max((times[j]-t[i])/(t[i+1]-t[i]), 0), 1)
			values, line := dst[j].lanes(), y[i].times(1-b).plus(y[i+1].times(b)).lanes()
			for lane, v := range values {
				if swings[lane] || !(low[lane] <= v && v <= high[lane]) {
					values[lane] = line[lane]
				}
			}
			dst[j] = quad{values[0], values[1], values[2], values[3]}
		}
	}
}

func allowedRange(y []quad, overhang float64) (low, high [lanes]float64) {
	low, high = y[0].lanes(), y[0].lanes()
	for _, q := range y[1:] {
		for lane, v := range q.lanes() {
			if v < low[lane] {
				low[lane] = v
			} else if v > high[lane] {
				high[lane] = v
			}
		}
	}
	for lane := range low {
		beyond := float64(overhang*(high[lane]-low[lane])) + 1e-12
		low[lane], high[lane] = low[lane]-beyond, high[lane]+beyond
	}
	return low, high
}
