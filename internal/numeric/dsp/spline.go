package dsp

// A spline is the not-a-knot cubic spline on a set of knots, which rise strictly. Through three points it is a parabola, through
// two a line and through one a constant. Its unknowns m are a sixth of the second derivatives, and solve a tridiagonal system.
type spline struct {
	knots  []float64
	uppers []float64 // of each inner knot's equation after elimination: m[i] + uppers[i] m[i+1] = its right side
}

// A sweep is what the elimination carries from one equation to the next.
type sweep struct {
	side, slope quad // the right side, and the slope of the piece before
	upper       float64
}

// equation gives the factors of m[i-1], m[i] and m[i+1] at an inner knot.
func (s spline) equation(i int) (lower, diagonal, upper float64) {
	n := len(s.knots)
	left, right := s.knots[i]-s.knots[i-1], s.knots[i+1]-s.knots[i]
	diagonal = float64(2 * (left + right))
	switch { // Not a knot: m runs straight through the second and the last but one, which removes m[0] and m[n-1].
	case n == 3:
		return 0, float64(3 * (left + right)), 0
	case i == 1:
		return 0, diagonal + left*(left+right)/right, right - left*left/right
	case i == n-2:
		return left - right*right/left, diagonal + right*(left+right)/left, 0
	}
	return left, diagonal, right
}

// eliminatePlain takes the equations from one knot up to another, and leaves their right sides in m.
func (s spline) eliminatePlain(w *sweep, m, y []quad, from, to int) {
	for i := from; i < to; i++ {
		lower, diagonal, upper := s.equation(i)
		scale := 1 / (diagonal - float64(lower*w.upper))
		next := y[i+1].minus(y[i]).times(1 / (s.knots[i+1] - s.knots[i]))
		w.side = next.minus(w.slope).minus(w.side.times(lower)).times(scale)
		w.slope, w.upper = next, upper*scale
		m[i], s.uppers[i] = w.side, w.upper
	}
}

// solve fills m for the values y.
func (s spline) solve(m, y []quad) {
	t, n := s.knots, len(s.knots)
	if n < 3 {
		clear(m)
		return
	}
	w := sweep{slope: y[1].minus(y[0]).times(1 / (t[1] - t[0]))}
	s.eliminatePlain(&w, m, y, 1, 2)
	s.eliminate(&w, m, y, 2, n-2)
	s.eliminatePlain(&w, m, y, max(n-2, 2), n-1)
	s.substitute(m[:n-1])
	if n == 3 {
		m[0], m[2] = m[1], m[1]
		return
	}
	m[0] = m[1].plus(m[1].minus(m[2]).times((t[1] - t[0]) / (t[2] - t[1])))
	m[n-1] = m[n-2].plus(m[n-2].minus(m[n-3]).times((t[n-1] - t[n-2]) / (t[n-2] - t[n-3])))
}

// substitutePlain turns the right sides into the unknowns, from the last of m back to the second.
func (s spline) substitutePlain(m []quad) {
	for i := len(m) - 2; i >= 1; i-- {
		m[i] = m[i].minus(m[i+1].times(s.uppers[i]))
	}
}

// readPlain fills dst with the spline's values at rising times. The outer pieces extend past the knots.
func (s spline) readPlain(dst, y, m []quad, times []float64) {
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
