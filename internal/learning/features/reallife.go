package features

import "math"

// prepareRealLife gives the six statistics of Garcia-Gonzalez and others for each channel.
func prepareRealLife(s Shape) (extractor, error) {
	distances := make([]float64, s.Steps)
	return func(out *row, channels [][]float64) {
		for c, x := range channels {
			m, order, name := momentsOf(x), sortedOf(x), s.Channels[c]
			median := order.at(50)
			for i, v := range x {
				distances[i] = math.Abs(v - median)
			}
			out.put(name, "mean", m.mean)
			out.put(name, "variance", m.deviation*m.deviation)
			out.put(name, "mad", sortedOf(distances).at(50))
			out.put(name, "max", order.at(100))
			out.put(name, "min", order.at(0))
			out.put(name, "iqr", order.at(75)-order.at(25))
		}
	}, nil
}
