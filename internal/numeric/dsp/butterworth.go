package dsp

import "math"

// A Filter is a cascade of second-order sections.
type Filter []section

// A section is y[n] = b0 x[n] + b1 x[n-1] + b2 x[n-2] - a1 y[n-1] - a2 y[n-2].
type section struct{ b0, b1, b2, a1, a2 float64 }

// LowPass designs a Butterworth low-pass filter. The cutoff must lie strictly between 0 and rate/2.
func LowPass(order int, cutoff, rate float64) Filter { return butterworth(order, cutoff/rate, false) }

// HighPass designs a Butterworth high-pass filter. The cutoff must lie strictly between 0 and rate/2.
func HighPass(order int, cutoff, rate float64) Filter { return butterworth(order, cutoff/rate, true) }

// butterworth maps each pair of analogue poles, and the real pole of an odd order, by the bilinear transform.
// The cutoff is a fraction of the rate.
func butterworth(order int, cutoff float64, high bool) Filter {
	k := SinPi(cutoff) / CosPi(cutoff)
	kk := float64(k * k)
	gain1, gain2, sign := k, kk, 1.0
	if high {
		gain1, gain2, sign = 1, 1, -1
	}
	var f Filter
	if order%2 == 1 {
		b := gain1 / (k + 1)
		f = append(f, section{b0: b, b1: sign * b, a1: (k - 1) / (k + 1)})
	}
	for pair := order/2 - 1; pair >= 0; pair-- {
		damping := float64(2 * k * SinPi(float64(2*pair+1)/float64(2*order)))
		a0 := 1 + damping + kk
		b := gain2 / a0
		f = append(f, section{b0: b, b1: 2 * sign * b, b2: b, a1: 2 * (kk - 1) / a0, a2: (1 - damping + kk) / a0})
	}
	return f
}

// Memory is a number of samples after which the filter has forgotten its input, to a part in 10^15.
func (f Filter) Memory() int {
	slowest := 0.0 // the radius of a pole
	for _, s := range f {
		if slowest = max(slowest, math.Sqrt(s.a2)); s.a2 == 0 {
			slowest = max(slowest, math.Abs(s.a1))
		}
	}
	samples := 1
	for left := slowest; left > 1e-15 && samples < 1<<40; left *= left {
		samples *= 2
	}
	return samples + 2*len(f)
}
