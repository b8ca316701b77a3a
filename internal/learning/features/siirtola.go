package features

import "strconv"

// prepareSiirtola gives, for each channel, the 32 features that Siirtola, Koskimäki and Röning name.
func prepareSiirtola(s Shape) (extractor, error) {
	return func(out *row, channels [][]float64) {
		for c, x := range channels {
			percentiles, name := sortedOf(x), s.Channels[c]
			out.add(name, "std", momentsOf(x).deviation)
			out.add(name, "min", percentiles.at(0))
			out.add(name, "max", percentiles.at(100))
			out.add(name, "median", percentiles.at(50))
			for _, percent := range []int{10, 25, 75, 90} {
				level, label := percentiles.at(float64(percent)), "p"+strconv.Itoa(percent)
				out.add(name, label, level)
				describeSide(out, name+"-above-"+label, x, func(v float64) bool { return v > level })
				describeSide(out, name+"-below-"+label, x, func(v float64) bool { return v < level })
			}
		}
	}, nil
}

// describeSide adds the sum and the sum of squares of the values beyond a level, and how often the signal crosses to there.
func describeSide(out *row, name string, x []float64, beyond func(float64) bool) {
	var sum, squares, crossings float64
	for i, v := range x {
		if !beyond(v) {
			continue
		}
		if sum, squares = sum+v, squares+v*v; i > 0 && !beyond(x[i-1]) {
			crossings++
		}
	}
	out.add(name, "sum", sum)
	out.add(name, "squares", squares)
	out.add(name, "crossings", crossings)
}
