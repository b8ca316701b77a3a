// Package vector works on slices of 32-bit floats, element by element. The destination sets the length, and may be one
// of the operands.
//
// Each function lets its assembly kernel process whole groups of eight elements, and finishes the rest in Go. Both give the
// same bits, except in Exp, Dot and Sum. The float32 conversions of products keep it so: they stop the compiler from fusing
// a multiplication with an addition.
package vector

import "math"

// Mul sets dst to x*y.
func Mul(dst, x, y []float32) {
	x, y = x[:len(dst)], y[:len(dst)]
	for i := mulKernel(dst, x, y); i < len(dst); i++ {
		dst[i] = x[i] * y[i]
	}
}

// MulAdd sets dst to x*y + z.
func MulAdd(dst, x, y, z []float32) {
	x, y, z = x[:len(dst)], y[:len(dst)], z[:len(dst)]
	for i := mulAddKernel(dst, x, y, z); i < len(dst); i++ {
		dst[i] = float32(x[i]*y[i]) + z[i]
	}
}

// Combine sets dst to the linear combination a*x + c + b*y, added in that order.
func Combine(dst, x, y []float32, a, b, c float32) {
	x, y = x[:len(dst)], y[:len(dst)]
	for i := combineKernel(dst, x, y, a, b, c); i < len(dst); i++ {
		dst[i] = float32(a*x[i]) + c + float32(b*y[i])
	}
}

// Scale sets dst to a*x + c.
func Scale(dst, x []float32, a, c float32) { Combine(dst, x, x, a, 0, c) }

// Add sets dst to x + y.
func Add(dst, x, y []float32) {
	x, y = x[:len(dst)], y[:len(dst)]
	for i := addKernel(dst, x, y); i < len(dst); i++ {
		dst[i] = x[i] + y[i]
	}
}

// KeepWherePositive sets dst to 0 where y is at most 0, and elsewhere to x.
func KeepWherePositive(dst, x, y []float32) {
	x, y = x[:len(dst)], y[:len(dst)]
	for i := keepKernel(dst, x, y); i < len(dst); i++ {
		if y[i] <= 0 {
			dst[i] = 0
		} else {
			dst[i] = x[i]
		}
	}
}

// Maximum sets each element of dst to the larger of itself and that of x.
func Maximum(dst, x []float32) {
	x = x[:len(dst)]
	for i := maximumKernel(dst, dst, x); i < len(dst); i++ {
		if !(dst[i] > x[i]) {
			dst[i] = x[i]
		}
	}
}

// MoveWhereEqual moves the elements of from to dst where x equals y, leaving zeros in from, and zeroes the rest of dst. Max
// pooling uses it to pass each gradient to only the first of several equal inputs.
func MoveWhereEqual(dst, x, y, from []float32) {
	x, y, from = x[:len(dst)], y[:len(dst)], from[:len(dst)]
	for i := moveKernel(dst, x, y, from); i < len(dst); i++ {
		if dst[i] = 0; x[i] == y[i] {
			dst[i], from[i] = from[i], 0
		}
	}
}

// Dropout zeroes each element with probability rate, and sets the others to x/(1-rate). A hash of seed plus the element's
// index decides, so the same seed gives the same mask.
func Dropout(dst, x []float32, rate float32, seed uint32) {
	x, threshold, scale := x[:len(dst)], uint32(rate*(1<<31)), 1/(1-rate)
	for i := dropoutKernel(dst, x, seed, threshold, scale); i < len(dst); i++ {
		hash := (seed + uint32(i)) * 0x9E3779B1
		hash = (hash ^ hash>>15) * 0x85EBCA6B
		hash = (hash ^ hash>>13) * 0xC2B2AE35
		if hash>>1 > threshold {
			dst[i] = x[i] * scale
		} else {
			dst[i] = 0
		}
	}
}

// Dot returns the dot product of x and y.
func Dot(x, y []float32) float32 {
	y = y[:len(x)]
	i, sum := dotKernel(x, y)
	for ; i < len(x); i++ {
		sum += x[i] * y[i]
	}
	return sum
}

// Sum gives the sum of x.
func Sum(x []float32) float32 {
	i, sum := sumKernel(x)
	for _, v := range x[i:] {
		sum += v
	}
	return sum
}

// Max gives the largest element of x.
func Max(x []float32) float32 {
	i, largest := maxKernel(x, x[0])
	for _, v := range x[i:] {
		if v > largest {
			largest = v
		}
	}
	return largest
}

// ArgMax gives the index of the first largest element.
func ArgMax(x []float32) (best int) {
	for i, v := range x {
		if v > x[best] {
			best = i
		}
	}
	return best
}

// expPlain is Exp in plain Go. It clamps the exponent to [-87, 88], where the result is a normal float32.
func expPlain(x []float32, scale, shift float32) {
	for i, v := range x {
		x[i] = float32(math.Exp(float64(min(max(shift+scale*v, -87), 88))))
	}
}

// Softmax turns scores into probabilities in place.
func Softmax(x []float32) {
	Exp(x, 1, -Max(x))
	Scale(x, x, 1/Sum(x), 0)
}

// GELU sets dst to x times the normal distribution function at x, and slope to its derivative. Neither may be x.
// The function is Abramowitz and Stegun's 26.2.17, which is right to 1e-7.
func GELU(dst, x, slope []float32) {
	x, slope = x[:len(dst)], slope[:len(dst)]
	Mul(slope, x, x)
	Exp(slope, -0.5, -0.9189385) // the density
	k := [7]float32{0.2316419, 1, 1.330274429, -1.821255978, 1.781477937, -0.356563782, 0.319381530}
	for i := geluKernel(dst, x, slope, &k); i < len(dst); i++ {
		t, tail := 1/(float32(k[0]*max(x[i], -x[i]))+1), float32(0)
		for _, coefficient := range k[2:] {
			tail = float32((tail + coefficient) * t)
		}
		if tail = float32(tail * slope[i]); !math.Signbit(float64(x[i])) {
			tail = 1 - tail
		}
		dst[i], slope[i] = x[i]*tail, float32(x[i]*slope[i])+tail
	}
}

// AdamStep is the constants of one step of the optimizer.
type AdamStep struct {
	Beta1, OneMinusBeta1, Beta2, OneMinusBeta2 float32 // the decay rates of the two moments
	Floor                                      float32 // added to both moments, as subnormal numbers are slow
	Epsilon, Rate                              float32 // with the corrections for bias folded in
}

// Adam updates the two moments from a gradient, and the weights from them.
func Adam(weights, gradient, first, second []float32, k *AdamStep) {
	gradient, first, second = gradient[:len(weights)], first[:len(weights)], second[:len(weights)]
	for i := adamKernel(weights, gradient, first, second, k); i < len(weights); i++ {
		g := gradient[i]
		first[i] = float32(k.Beta1*first[i]) + k.Floor + float32(k.OneMinusBeta1*g)
		second[i] = float32(k.Beta2*second[i]) + k.Floor + float32(k.OneMinusBeta2*g*g)
		weights[i] -= k.Rate * first[i] / (float32(math.Sqrt(float64(second[i]))) + k.Epsilon)
	}
}
