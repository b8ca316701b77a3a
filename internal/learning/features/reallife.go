package features

import "math"

// prepareRealLife gives the six statistics of Garcia-Gonzalez and others for each channel.
func prepareRealLife(s Shape) (extractor, error) {
	distances := make([]float64, s.Steps)
	return func(out *row, channels [][]float64) {
		for c, x := range channels {
			m, percentiles, name := momentsOf(x), sortedOf(x), s.Channels[c]
			median := percentiles.at(50)
			for i, v := range x {
				distances[i] = math.Abs(v - median)
			}
			out.add(name, "mean", m.mean)
			out.add(name, "variance", m.deviation*m.deviation)
			out.add(name, "mad", sortedOf(distances).at(50))
			out.add(name, "max", percentiles.at(100))
			out.add(name, "min", percentiles.at(0))
			out.add(name, "iqr", percentiles.at(75)-percentiles.at(25))
		}
	}, nil
}
