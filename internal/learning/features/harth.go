package features

import (
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"daghar/internal/numeric/dsp"
)

// prepareHARTH gives the features of Logacjov and others: 161 for two sensors. The signals are the axes and each
// sensor's magnitude, and their gravity is what a 1 Hz low-pass leaves of the window.
func prepareHARTH(s Shape) (extractor, error) {
	triples := s.triples()
	if triples == nil || s.Rate <= 2 || s.Steps < 4 {
		return nil, errors.New("need channels named NAME-x, NAME-y and NAME-z, and a manifest that gives a rate above 2 Hz")
	}
	var names, sizes []string
	for _, t := range triples {
		names, sizes = append(names, s.Channels[t.first:t.first+3]...), append(sizes, t.name+"-magnitude")
	}
	axes, lowPass, spectrum := len(names), dsp.LowPass(4, 1, s.Rate), NewSpectrum(s.Steps)
	names = append(names, sizes...)
	return func(out *row, channels [][]float64) {
		signals := make(dsp.Signal, len(names))
		for k, t := range triples {
			copy(signals[3*k:], t.of(channels))
			signals[axes+k] = magnitude(t.of(channels))
		}
		gravity := lowPass.ZeroPhase(signals, dsp.Padding{Samples: s.Steps - 1})
		for k, name := range names {
			describeGravity(out, name+"-gravity", gravity[k])
			movement := floats.SubTo(make([]float64, s.Steps), signals[k], gravity[k])
			if floats.Max(signals[k]) == floats.Min(signals[k]) { // then it is only rounding
				clear(movement)
			}
			describeMovement(out, name+"-movement", movement, spectrum, s.Rate)
		}
		eachPair(len(names), func(a, b int) {
			if (a < axes) == (b < axes) {
				out.put(names[a], names[b]+"-correlation", correlation(signals[a], signals[b]))
			}
		})
		eachPair(axes, func(a, b int) {
			if a/3 != b/3 {
				out.put(names[a], names[b]+"-gravity-mean", (mean(gravity[a])+mean(gravity[b]))/2)
			}
		})
	}, nil
}

func eachPair(n int, visit func(a, b int)) {
	for a := range n {
		for b := a + 1; b < n; b++ {
			visit(a, b)
		}
	}
}

func describeGravity(out *row, name string, x []float64) {
	m, order := momentsOf(x), sortedOf(x)
	out.put(name, "mean", m.mean)
	out.put(name, "median", order.at(50))
	out.put(name, "std", m.deviation)
	out.put(name, "variation", m.deviation/m.mean)
	out.put(name, "p25", order.at(25))
	out.put(name, "p75", order.at(75))
	out.put(name, "min", order.at(0))
	out.put(name, "max", order.at(100))
}

// describeMovement uses the unnormalized spectrum from 0 Hz to half the rate.
func describeMovement(out *row, name string, x []float64, spectrum *Spectrum, rate float64) {
	m, sizes, hertz, weighted := momentsOf(x), slices.Clone(spectrum.Power(x)), rate/float64(len(x)), 0.0
	power := floats.Sum(sizes)
	for k := range sizes {
		sizes[k] = math.Sqrt(sizes[k])
		weighted += float64(k) * hertz * sizes[k]
	}
	out.put(name, "skew", m.skew)
	out.put(name, "kurtosis", m.kurtosis)
	out.put(name, "energy", floats.Dot(x, x))
	out.put(name, "spectrum-mean", mean(sizes))
	out.put(name, "spectrum-std", momentsOf(sizes).deviation)
	out.put(name, "dominant-frequency", float64(floats.MaxIdx(sizes))*hertz)
	out.put(name, "dominant-magnitude", floats.Max(sizes))
	out.put(name, "centroid", weighted/floats.Sum(sizes))
	out.put(name, "power", power)
}
