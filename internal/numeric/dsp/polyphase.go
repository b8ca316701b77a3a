package dsp

import (
	"math"
	"slices"
	"sync/atomic"
)

// MaxFactor bounds the factors of a polyphase resampler, whose filter has 20 taps for each unit of the larger.
const MaxFactor = 10_000

// Ratio writes to/from as the smallest fraction up/down. It reports false if either would exceed MaxFactor.
func Ratio(from, to float64) (up, down int, ok bool) {
	for down = 1; down <= MaxFactor; down++ {
		exact := float64(down) * to / from
		if whole := math.Round(exact); whole >= 1 && whole <= MaxFactor && math.Abs(exact-whole) < 1e-9 {
			return int(whole), down, true
		}
	}
	return 0, 0, false
}

// Polyphase resamples n samples by up/down, a fraction in lowest terms, and gives ceil(n up/down) of them. It is
// SciPy's resample_poly with padtype "mean". For 1/1 it returns x itself.
func Polyphase(x Signal, up, down int) Signal {
	n := x.Len()
	if up == down || n == 0 {
		return x
	}
	out := NewSignal(len(x), (n*up+down-1)/down)
	half := 10 * max(up, down)
	phases := phasesOf(up, down, half)
	reach := len(phases[0])

	w := borrow()
	defer w.release()
	padded, values := resize(&w.input, n+2*reach), resize(&w.output, out.Len())
	clear(padded[:reach])
	clear(padded[reach+n:])
	for c := 0; c < len(x); c += lanes {
		pack(padded[reach:reach+n], x.group(c))
		mean := center(padded[reach : reach+n])
		for k := range values {
			at := k*down + half // in the upsampled signal, the last position that the taps cover
			values[k] = dot(phases[at%up], padded[at/up+1:]).plus(mean)
		}
		unpack(out.group(c), values)
	}
	return out
}

// A phaseSet is the filters for one ratio. The last is kept, as a dataset's recordings nearly always share theirs.
type phaseSet struct {
	up, down int
	phases   [][]float64
}

var lastPhases atomic.Pointer[phaseSet]

func phasesOf(up, down, half int) [][]float64 {
	set := lastPhases.Load()
	if set == nil || set.up != up || set.down != down {
		set = &phaseSet{up, down, splitPhases(kaiserSinc(half, max(up, down), float64(up)), up)}
		lastPhases.Store(set)
	}
	return set.phases
}

// kaiserSinc gives the 2 half + 1 taps of a low-pass filter at 1/factor of the Nyquist rate, under a Kaiser window
// with beta 5. They add up to gain.
func kaiserSinc(half, factor int, gain float64) []float64 {
	taps, sum := make([]float64, 2*half+1), 0.0
	for i := 0; i <= half; i++ {
		edge, x := float64(i)/float64(half), float64(i)/float64(factor)
		tap := besselI0(5 * math.Sqrt(1-float64(edge*edge)))
		if i > 0 {
			tap = tap * SinPi(x) / (math.Pi * x)
		}
		taps[half-i], taps[half+i] = tap, tap
	}
	for _, tap := range taps {
		sum += tap
	}
	for i := range taps {
		taps[i] *= gain / sum
	}
	return taps
}

// splitPhases deals the taps into up filters of one even length, each reversed so that it runs forward over the samples.
func splitPhases(taps []float64, up int) [][]float64 {
	phases := make([][]float64, up)
	for p := range phases {
		phases[p] = make([]float64, (len(taps)+2*up-1)/(2*up)*2)
		for j := 0; p+j*up < len(taps); j++ {
			phases[p][j] = taps[p+j*up]
		}
		slices.Reverse(phases[p])
	}
	return phases
}

// center subtracts the mean from x and returns it.
func center(x []quad) quad {
	var sum quad
	for _, q := range x {
		sum = sum.plus(q)
	}
	mean := sum.times(1 / float64(len(x)))
	for i, q := range x {
		x[i] = q.minus(mean)
	}
	return mean
}

// dotPlain adds the even and the odd terms apart, so that neither sum waits for the other. The taps are even in number.
func dotPlain(taps []float64, x []quad) quad {
	var even, odd quad
	for j := 0; j < len(taps); j += 2 {
		even, odd = even.plus(x[j].times(taps[j])), odd.plus(x[j+1].times(taps[j+1]))
	}
	return even.plus(odd)
}
