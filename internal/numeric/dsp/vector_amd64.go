package dsp

import "golang.org/x/sys/cpu"

// run is runPlain with a quad in one register, and two or four sections in one pass.
func (f Filter) run(states []state, x []quad, first, step int) {
	for ; len(f) >= 4 && cpu.X86.HasAVX2; f, states = f[4:], states[4:] {
		var factors [4][5]quad // too many for the registers
		for k, s := range f[:4] {
			for i, v := range [5]float64{s.b0, s.b1, s.b2, s.a1, s.a2} {
				factors[k][i] = quad{v, v, v, v}
			}
		}
		runFourAVX2(&factors, (*[4]state)(states), &x[first], len(x), step)
	}
	for ; len(f) >= 2 && cpu.X86.HasAVX2; f, states = f[2:], states[2:] {
		runPairAVX2((*[2]section)(f), (*[2]state)(states), &x[first], len(x), step)
	}
	f.runPlain(states, x, first, step)
}

func dot(taps []float64, x []quad) (sum quad) {
	if !cpu.X86.HasAVX2 {
		return dotPlain(taps, x)
	}
	dotAVX2(&sum, taps, &x[:len(taps)][0])
	return sum
}

// inFours gives how many of n samples a kernel takes, four at a time.
func inFours(n int) int {
	if !cpu.X86.HasAVX2 {
		return 0
	}
	return n &^ 3
}

func pack(dst []quad, s Signal) {
	a, b, c, d := s.columns(len(dst))
	n := inFours(len(dst))
	if n > 0 {
		packAVX2(&dst[0], &a[0], &b[0], &c[0], &d[0], n)
	}
	packPlain(dst[n:], Signal{a[n:], b[n:], c[n:], d[n:]})
}

func unpack(dst Signal, x []quad) {
	a, b, c, d := dst.columns(len(x))
	n := inFours(len(x))
	if n > 0 {
		unpackAVX2(&x[0], &a[0], &b[0], &c[0], &d[0], n)
	}
	unpackPlain(Signal{a[n:], b[n:], c[n:], d[n:]}, x[n:])
}

// narrowQuickly does a first part of the work of Narrow, and tells how much.
func narrowQuickly(dst []float32, x []float64) int {
	if n := inFours(len(x)); n > 0 && narrowAVX2(&dst[0], &x[0], n) {
		return n
	}
	return 0
}

// eliminate is eliminatePlain for knots that are neither the second nor the last but one.
func (s spline) eliminate(w *sweep, m, y []quad, from, to int) {
	if from >= to || !cpu.X86.HasAVX2 {
		s.eliminatePlain(w, m, y, from, to)
		return
	}
	eliminateAVX2(w, &m[:to][from], &y[:to+1][from], &s.knots[:to+1][from], &s.uppers[:to][from], to-from)
}

func (s spline) substitute(m []quad) {
	if last := len(m) - 2; last >= 1 && cpu.X86.HasAVX2 {
		substituteAVX2(&m[last], &s.uppers[last], last)
	} else {
		s.substitutePlain(m)
	}
}

func (s spline) read(dst, y, m []quad, times []float64) {
	if n := len(s.knots); n > 1 && len(times) > 0 && cpu.X86.HasAVX2 {
		readAVX2(&dst[:len(times)][0], &y[:n][0], &m[:n][0], s.knots, times)
	} else {
		s.readPlain(dst, y, m, times)
	}
}

//go:noescape
func narrowAVX2(dst *float32, x *float64, n int) (small bool)

//go:noescape
func packAVX2(dst *quad, a, b, c, d *float64, n int)

//go:noescape
func unpackAVX2(x *quad, a, b, c, d *float64, n int)

//go:noescape
func eliminateAVX2(w *sweep, m, y *quad, knots, uppers *float64, n int)

//go:noescape
func substituteAVX2(m *quad, uppers *float64, n int)

//go:noescape
func readAVX2(dst, y, m *quad, knots, times []float64)

//go:noescape
func runFourAVX2(factors *[4][5]quad, states *[4]state, x *quad, n, step int)

//go:noescape
func runPairAVX2(sections *[2]section, states *[2]state, x *quad, n, step int)

//go:noescape
func dotAVX2(sum *quad, taps []float64, x *quad)
