package features

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

// prepareKwapisz gives the features of Kwapisz, Weiss and Moore: 43 for one accelerometer.
func prepareKwapisz(s Shape) (extractor, error) {
	sensors := s.sensors()
	return func(out *row, channels [][]float64) {
		for c, x := range channels {
			m, name := momentsOf(x), s.Channels[c]
			out.add(name, "mean", m.mean)
			out.add(name, "std", m.deviation)
			out.add(name, "mean-deviation", floats.Norm(centered(x), 1)/float64(len(x)))
			out.add(name, "peak-steps", stepsBetweenPeaks(x))
			out.addSeries(name, "bin", 0, histogram(x, 10))
		}
		for _, t := range sensors {
			out.add(t.name, "resultant", mean(magnitude(t.axes(channels))))
		}
	}, nil
}

// stepsBetweenPeaks gives the mean distance of the local maxima in the top tenth of the range, or in as many tenths as
// it takes to have three. It is 0 if there are not three.
func stepsBetweenPeaks(x []float64) float64 {
	low, high := floats.Min(x), floats.Max(x)
	for tenths := 1.0; tenths <= 10; tenths++ {
		first, last, peaks := 0, 0, 0
		for i := 1; i+1 < len(x); i++ {
			if 10*(high-x[i]) <= tenths*(high-low) && x[i] > x[i-1] && x[i] >= x[i+1] {
				if peaks, last = peaks+1, i; peaks == 1 {
					first = i
				}
			}
		}
		if peaks >= 3 {
			return float64(last-first) / float64(peaks-1)
		}
	}
	return 0
}

// histogram gives the shares of the values in equal bins from the least to the greatest. A constant fills the first.
func histogram(x []float64, bins int) []float64 {
	shares, low, high := make([]float64, bins), floats.Min(x), floats.Max(x)
	for _, v := range x {
		shares[min(int(float64(bins)*(v-low)/math.Max(high-low, 1e-300)), bins-1)] += 1 / float64(len(x))
	}
	return shares
}

// prepareKim gives the mean of each channel, and the correlations within each sensor.
func prepareKim(s Shape) (extractor, error) {
	sensors := s.sensors()
	return func(out *row, channels [][]float64) {
		for c, x := range channels {
			out.add(s.Channels[c], "mean", mean(x))
		}
		for _, t := range sensors {
			axes := t.axes(channels)
			for k, pair := range []string{"xy", "yz", "zx"} {
				out.add(t.name, "correlation-"+pair, correlation(axes[k], axes[(k+1)%3]))
			}
		}
	}, nil
}
