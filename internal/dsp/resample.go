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
	return Regrid(x, Grid(0, from, n), from, Grid(0, to, Ceil(float64(n)/from, to)), to)
}

// Regrid reads x, sampled at the given times about from times a second, on a grid whose rate is to. If the rate falls
// by more than a tenth, a zero-phase Butterworth low-pass of order 8 at 0.45 to comes first, padded by a second.
func Regrid(x Signal, times []float64, from float64, grid []float64, to float64) Signal {
	if from <= 1.1*to {
		return Interpolate(x, times, grid)
	}
	return interpolate(x, times, grid, LowPass(8, 0.45*to, from), int(math.RoundToEven(min(from, float64(x.Len())))))
}

// Interpolate passes a not-a-knot cubic spline through x and reads it on grid. The times of x must rise strictly,
// and those of the grid must not fall.
func Interpolate(x Signal, times, grid []float64) Signal {
	return interpolate(x, times, grid, nil, 0)
}

func interpolate(x Signal, times, grid []float64, antiAlias Filter, pad int) Signal {
	out, n := newSignal(len(x), len(grid)), x.Len()
	if n == 0 {
		return out
	}
	w := borrow()
	defer w.release()
	pad = min(pad, n-1)
	padded, moments, values := resize(&w.input, n+2*pad), resize(&w.moments, n), resize(&w.output, len(grid))
	y, s := padded[pad:pad+n], newSpline(times)
	for c := 0; c < len(x); c += lanes {
		pack(y, x.group(c))
		antiAlias.zeroPhase(padded, Padding{Samples: pad})
		s.solve(moments, y)
		s.read(values, y, moments, grid)
		unpack(out.group(c), values)
	}
	return out
}
