//go:build !amd64

package dsp

func (f Filter) run(states []state, x []quad, first, step int) { f.runPlain(states, x, first, step) }

func dot(taps []float64, x []quad) quad { return dotPlain(taps, x) }
