package dsp

// A spline is the not-a-knot cubic spline on a set of knots. It holds the factors of the tridiagonal system for the
// second derivatives, which depend on the knots alone and so serve every channel. Through three points it is a
// parabola, through two a line and through one a constant.
type spline struct {
	knots []float64
	rows  []splineRow // for the inner knots, 1 to n-2
}

// A splineRow is one equation after elimination: m[i] + upper m[i+1] = scale (bend[i] - lower right[i-1]), where
// bend[i] is the change of slope at knot i and right[i-1] is the right side of the row before.
type splineRow struct{ lower, scale, upper float64 }

// newSpline factors the system for knots that rise strictly. Its unknowns m are a sixth of the second derivatives.
func newSpline(knots []float64) spline {
	n := len(knots)
	s := spline{knots: knots, rows: make([]splineRow, max(n-2, 0))}
	carried := 0.0
	for i := 1; i <= n-2; i++ {
		left, right := knots[i]-knots[i-1], knots[i+1]-knots[i]
		lower, diagonal, upper := left, float64(2*(left+right)), right
		switch { // Not a knot: m runs straight through the second and the last but one, which removes m[0] and m[n-1].
		case n == 3:
			lower, diagonal, upper = 0, float64(3*(left+right)), 0
		case i == 1:
			lower, diagonal, upper = 0, diagonal+left*(left+right)/right, right-left*left/right
		case i == n-2:
			lower, diagonal, upper = left-right*right/left, diagonal+right*(left+right)/left, 0
		}
		scale := 1 / (diagonal - float64(lower*carried))
		carried = upper * scale
		s.rows[i-1] = splineRow{lower, scale, carried}
	}
	return s
}

// solve fills m for the values y.
func (s spline) solve(m, y []quad) {
	t, n := s.knots, len(s.knots)
	if n < 3 {
		clear(m)
		return
	}
	var carried quad
	slope := y[1].minus(y[0]).times(1 / (t[1] - t[0]))
	for i := 1; i <= n-2; i++ {
		row := s.rows[i-1]
		next := y[i+1].minus(y[i]).times(1 / (t[i+1] - t[i]))
		carried = next.minus(slope).minus(carried.times(row.lower)).times(row.scale)
		m[i], slope = carried, next
	}
	for i := n - 3; i >= 1; i-- {
		carried = m[i].minus(carried.times(s.rows[i-1].upper))
		m[i] = carried
	}
	if n == 3 {
		m[0], m[2] = m[1], m[1]
		return
	}
	m[0] = m[1].plus(m[1].minus(m[2]).times((t[1] - t[0]) / (t[2] - t[1])))
	m[n-1] = m[n-2].plus(m[n-2].minus(m[n-3]).times((t[n-1] - t[n-2]) / (t[n-2] - t[n-3])))
}

// read fills dst with the spline's values at rising times. The outer pieces extend past the knots.
func (s spline) read(dst, y, m []quad, times []float64) {
	t, i := s.knots, 0
	for k, at := range times {
		if len(t) == 1 {
			dst[k] = y[0]
			continue
		}
		for i < len(t)-2 && t[i+1] <= at {
			i++
		}
		dst[k] = s.at(y, m, i, (at-t[i])/(t[i+1]-t[i]))
	}
}

// at gives the value of piece i at a fraction b of its width.
func (s spline) at(y, m []quad, i int, b float64) quad {
	width, a := s.knots[i+1]-s.knots[i], 1-b
	line := y[i].times(a).plus(y[i+1].times(b))
	curve := m[i].times(1 + a).plus(m[i+1].times(1 + b))
	return line.minus(curve.times(a * b * width * width))
}
