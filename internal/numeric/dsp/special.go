package dsp

import "math"

// SinPi returns sin(πx) to within a few units in the last place, with the same bits on every processor.
func SinPi(x float64) float64 {
	x = float64(x) // a caller's product must not fuse with the subtraction below
	whole := math.Round(x)
	r := float64((x - whole) * math.Pi)
	sum := 1.0
	for k := 24.0; k >= 2; k -= 2 { // Taylor's series, by Horner's rule
		sum = 1 - r*r*sum/float64(k*(k+1))
	}
	if int64(whole)%2 != 0 {
		r = -r
	}
	return float64(r * sum)
}

// CosPi returns cos(πx), as SinPi does.
func CosPi(x float64) float64 { return SinPi(0.5 - float64(x)) }

// besselI0 is the modified Bessel function of the first kind and order 0, for |x| up to 10.
func besselI0(x float64) float64 {
	sum, term := 1.0, 1.0
	for k := 1.0; k <= 30; k++ {
		term = term * x * x / (4 * k * k)
		sum += term
	}
	return sum
}
