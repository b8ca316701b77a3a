package models

import (
	"math"
	"math/rand/v2"

	"daghar/internal/numeric/vector"
)

// How much bodynet's training windows vary. Gains and pace are natural logarithms.
const (
	excerptShare = 0.8  // of a window's samples; the rest leaves room for a quicker pace
	maxPace      = 0.15 // uniform, either way
	tilt         = 0.3  // the standard deviation about each axis, in radians
	gyroTilt     = 0.2  // the same for the gyroscope alone, in addition
	sharedGain   = 0.2  // standard deviations: for both sensors together, and for each in addition
	accelGain    = 0.2
	gyroGain     = 0.5
	maxBlur      = 0.2 // the weight of each neighbour of a sample; uniform, and sharpening where it is negative
)

// excerpt is the shape of what augment makes of a window.
func (s bodyShape) excerpt() bodyShape {
	return bodyShape{s.sensors, int(math.Round(excerptShare * float64(s.steps)))}
}

// augment sets dst to an excerpt of the window, as another person with another device might have recorded it.
func (s bodyShape) augment(dst, window []float32, draws *rand.Rand) {
	either := func() float64 { return float64(2*draws.Float64()) - 1 }
	e := s.excerpt()
	pace := min(math.Exp(maxPace*either()), float64(s.steps-1)/float64(e.steps-1))
	room := float64(s.steps-1) - float64(pace*float64(e.steps-1))
	s.resample(dst, window, float64(draws.Float64()*max(room, 0)), pace)
	for _, axis := range []int{forward, left} {
		if draws.IntN(2) == 0 {
			e.mirror(dst, axis)
		}
	}
	turn, shared := randomTilt(draws, tilt), float64(sharedGain*draws.NormFloat64())
	for sensor, gain := range []float64{accelGain, gyroGain}[:s.sensors] {
		axes := e.sensor(dst, sensor)
		if turn.apply(axes); sensor == gyroscope {
			randomTilt(draws, gyroTilt).apply(axes)
		}
		vector.Scale(axes, axes, float32(math.Exp(shared+float64(gain*draws.NormFloat64()))), 0)
		weight := float32(maxBlur * either())
		for axis := range 3 {
			blur(e.channel(axes, axis), weight)
		}
	}
}

// resample reads an excerpt from a window at start, start+pace and so on, in samples, along a Catmull-Rom spline.
func (s bodyShape) resample(dst, window []float32, start, pace float64) {
	steps, last := len(dst)/(3*s.sensors), s.steps-1
	for k := range steps {
		at := start + float64(pace*float64(k))
		i := min(int(at), last)
		f := float32(at - float64(i))
		g := 1 - f
		before, after := float32(-0.5*f*g*g), float32(-0.5*f*f*g)
		here, next := g-float32(2*before)+after, f-float32(2*after)+before
		for c := range 3 * s.sensors {
			x := s.channel(window, c)
			dst[c*steps+k] = float32(before*x[max(i-1, 0)]) + float32(here*x[i]) + float32(next*x[min(i+1, last)]) +
				float32(after*x[min(i+2, last)])
		}
	}
}

// blur moves each sample towards its two neighbours. Devices and resamplers differ in how they pass the highest frequencies.
func blur(x []float32, weight float32) {
	previous := x[0]
	for k, v := range x {
		x[k] += float32(weight * ((previous - v) + (x[min(k+1, len(x)-1)] - v)))
		previous = v
	}
}

// A rotation is a matrix, by rows.
type rotation [3][3]float32

// randomTilt turns about x, y and z in turn, each time by a normal angle.
func randomTilt(draws *rand.Rand, deviation float64) rotation {
	r := rotation{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}
	for axis := range 3 {
		sin, cos := math.Sincos(deviation * draws.NormFloat64())
		a, b := r[(axis+1)%3], r[(axis+2)%3]
		vector.Combine(r[(axis+1)%3][:], a[:], b[:], float32(cos), float32(-sin), 0)
		vector.Combine(r[(axis+2)%3][:], a[:], b[:], float32(sin), float32(cos), 0)
	}
	return r
}

// apply turns the three axes of a sensor.
func (r rotation) apply(axes []float32) {
	n := len(axes) / 3
	for k := range n {
		x, y, z := axes[k], axes[n+k], axes[2*n+k]
		for i := range r {
			axes[i*n+k] = float32(r[i][0]*x) + float32(r[i][1]*y) + float32(r[i][2]*z)
		}
	}
}
