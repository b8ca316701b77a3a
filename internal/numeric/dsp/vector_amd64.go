package dsp

import "golang.org/x/sys/cpu"

// run is runPlain with a quad in one register, and two sections in one pass.
func (f Filter) run(states []state, x []quad, first, step int) {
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

//go:noescape
func runPairAVX2(sections *[2]section, states *[2]state, x *quad, n, step int)

//go:noescape
func dotAVX2(sum *quad, taps []float64, x *quad)
