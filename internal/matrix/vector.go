package matrix

import "math"

// expPlain replaces each x by e to the power of shift + scale x, which it keeps between -87 and 88.
func expPlain(x []float32, scale, shift float32) {
	for i, v := range x {
		x[i] = float32(math.Exp(float64(min(max(shift+scale*v, -87), 88))))
	}
}

// Softmax turns scores into probabilities in place.
func Softmax(x []float32) {
	largest, sum := x[0], float32(0)
	for _, v := range x {
		if v > largest {
			largest = v
		}
	}
	Exp(x, 1, -largest)
	for _, v := range x {
		sum += v
	}
	for i := range x {
		x[i] /= sum
	}
}

// ArgMax gives the index of the first largest value.
func ArgMax(x []float32) (best int) {
	for i, v := range x {
		if v > x[best] {
			best = i
		}
	}
	return best
}
