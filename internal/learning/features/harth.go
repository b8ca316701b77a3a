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
	sensors := s.sensors()
	if sensors == nil || s.Rate <= 2 || s.Steps < 4 {
		return nil, errors.New("need channels named NAME-x, NAME-y and NAME-z, and a manifest that gives a rate above 2 Hz")
	}
	var names, magnitudes []string
	for _, t := range sensors {
		names, magnitudes = append(names, s.Channels[t.first:t.first+3]...), append(magnitudes, t.name+"-magnitude")
	}
	axes, lowPass, spectrum := len(names), dsp.LowPass(4, 1, s.Rate), NewSpectrum(s.Steps)
	names = append(names, magnitudes...)
	return func(out *row, channels [][]float64) {
		signals := make(dsp.Signal, len(names))
		for k, t := range sensors {
			copy(signals[3*k:], t.axes(channels))
			signals[axes+k] = magnitude(t.axes(channels))
		}
		gravity := lowPass.ZeroPhase(signals, dsp.Padding{Samples: s.Steps - 1})
		for k, name := range names {
			describeGravity(out, name+"-gravity", gravity[k])
			movement := floats.SubTo(make([]float64, s.Steps), signals[k], gravity[k])
			if floats.Max(signals[k]) == floats.Min(signals[k]) { // a constant leaves only rounding error
				clear(movement)
			}
			describeMovement(out, name+"-movement", movement, spectrum, s.Rate)
		}
		eachPair(len(names), func(a, b int) {
			if (a < axes) == (b < axes) {
				out.add(names[a], names[b]+"-correlation", correlation(signals[a], signals[b]))
			}
		})
		eachPair(axes, func(a, b int) {
			if a/3 != b/3 {
				out.add(names[a], names[b]+"-gravity-mean", (mean(gravity[a])+mean(gravity[b]))/2)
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
	m, percentiles := momentsOf(x), sortedOf(x)
	out.add(name, "mean", m.mean)
	out.add(name, "median", percentiles.at(50))
	out.add(name, "std", m.deviation)
	out.add(name, "variation", m.deviation/m.mean)
	out.add(name, "p25", percentiles.at(25))
	out.add(name, "p75", percentiles.at(75))
	out.add(name, "min", percentiles.at(0))
	out.add(name, "max", percentiles.at(100))
}

// describeMovement uses the unnormalized spectrum from 0 Hz to half the rate.
func describeMovement(out *row, name string, x []float64, spectrum *Spectrum, rate float64) {
	m, magnitudes, binWidth, weighted := momentsOf(x), slices.Clone(spectrum.Power(x)), rate/float64(len(x)), 0.0
	power := floats.Sum(magnitudes)
	for k := range magnitudes {
		magnitudes[k] = math.Sqrt(magnitudes[k])
		weighted += float64(k) * binWidth * magnitudes[k]
	}
	out.add(name, "skew", m.skew)
	out.add(name, "kurtosis", m.kurtosis)
	out.add(name, "energy", floats.Dot(x, x))
	out.add(name, "spectrum-mean", mean(magnitudes))
	out.add(name, "spectrum-std", momentsOf(magnitudes).deviation)
	out.add(name, "dominant-frequency", float64(floats.MaxIdx(magnitudes))*binWidth)
	out.add(name, "dominant-magnitude", floats.Max(magnitudes))
	out.add(name, "centroid", weighted/floats.Sum(magnitudes))
	out.add(name, "power", power)
}
