//go:build !amd64

package dsp

func (f Filter) run(states []state, x []quad, first, step int) { f.runPlain(states, x, first, step) }

func dot(taps []float64, x []quad) quad { return dotPlain(taps, x) }

func pack(dst []quad, s Signal) { packPlain(dst, s) }

func unpack(dst Signal, x []quad) { unpackPlain(dst, x) }

func (s spline) eliminate(w *sweep, m, y []quad, from, to int) { s.eliminatePlain(w, m, y, from, to) }

func (s spline) substitute(m []quad) { s.substitutePlain(m) }

func (s spline) read(dst, y, m []quad, times []float64) { s.readPlain(dst, y, m, times) }

func narrowQuickly([]float32, []float64) int { return 0 }
