package dsp

import "math"

// Slack is allowed whenever a time is rounded to a sample, so that 2.9999999999 samples count as 3.
const Slack = 1e-6

// Ceil gives the first sample at or after a time in seconds, which is also the number of samples before that time.
func Ceil(seconds, rate float64) int { return int(math.Ceil(float64(seconds*rate) - Slack)) }

// Floor gives the number of whole sampling periods in a time in seconds.
func Floor(seconds, rate float64) int { return int(math.Floor(float64(seconds*rate) + Slack)) }

// Grid gives n times that start at start and follow at rate.
func Grid(start, rate float64, n int) []float64 {
	times := make([]float64, n)
	for k := range times {
		times[k] = start + float64(k)/rate
	}
	return times
}

// Resample takes n evenly spaced samples from one rate to another, as Regrid does, and gives ceil(n to/from) of them.
// Between equal rates it returns x itself.
func Resample(x Signal, from, to float64) Signal {
	if from == to {
		return x
	}
	n := x.Len()
	if from == math.Trunc(from) && to == math.Trunc(to) && int(from)%int(to) == 0 {
		// The grid lies on the knots, where a spline gives the samples themselves.
		return filterAndRead(x, from, to, Ceil(float64(n)/from, to), func(dst, y []quad, _ *workspace) {
			for k := range dst {
				dst[k] = y[k*int(from/to)]
			}
		})
	}
	return Regrid(x, Grid(0, from, n), from, Grid(0, to, Ceil(float64(n)/from, to)), to, 0)
}

// AntiAlias gives the low-pass for a change of rate: Butterworth's of order 8 at 0.45 to. It is nil unless the rate falls by more
// than a tenth.
func AntiAlias(from, to float64) Filter {
	if from > 1.1*to {
		return LowPass(8, 0.45*to, from)
	}
	return nil
}

// Regrid reads x, sampled at the given times about from times a second, on a grid whose rate is to. The filter of AntiAlias
// comes first, with zero phase and padded by a second. Where the times are uneven, the result leaves the range of the samples
// around it by at most overhang times that range. An overhang of 0 sets no bound.
func Regrid(x Signal, times []float64, from float64, grid []float64, to, overhang float64) Signal {
	var uneven []int
	if overhang > 0 {
		uneven = unevenPieces(times)
	}
	return filterAndRead(x, from, to, len(grid), func(dst, y []quad, w *workspace) {
		s := spline{times, resize(&w.uppers, len(y))}
		s.solve(resize(&w.moments, len(y)), y)
		s.read(dst, y, w.moments, grid)
		s.straighten(dst, y, w.moments, grid, uneven, overhang)
	})
}

// Interpolate passes a not-a-knot cubic spline through x and reads it on grid. The times of x must rise strictly,
// and those of the grid must not fall.
func Interpolate(x Signal, times, grid []float64) Signal { return Regrid(x, times, 1, grid, 1, 0) }

// filterAndRead guards x against aliasing as Regrid describes, and lets read take size samples from it.
func filterAndRead(x Signal, from, to float64, size int, read func(dst, y []quad, w *workspace)) Signal {
	out, n := NewSignal(len(x), size), x.Len()
	if n == 0 {
		return out
	}
	antiAlias, pad := AntiAlias(from, to), Padding{}
	if antiAlias != nil {
		pad.Samples = int(math.RoundToEven(min(from, float64(n-1))))
	}
	w := borrow()
	defer w.release()
	padded, values := resize(&w.input, n+2*pad.Samples), resize(&w.output, size)
	y := padded[pad.Samples:][:n]
	for c := 0; c < len(x); c += lanes {
		pack(y, x.group(c))
		antiAlias.zeroPhase(padded, pad)
		read(values, y, w)
		unpack(out.group(c), values)
	}
	return out
}
