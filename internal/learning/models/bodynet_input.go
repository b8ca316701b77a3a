package models

import (
	"fmt"
	"math"
	"strings"

	"daghar/internal/names"
	"daghar/internal/numeric/vector"
)

// A bodyShape is the layout of bodynet's windows: the accelerometer's three axes and then, with two sensors, the gyroscope's.
type bodyShape struct{ sensors, steps int }

// The sensors, and the axes of each.
const (
	accelerometer, gyroscope = 0, 1
	forward, left            = 0, 1
)

const bodyChannels = "it needs accel-x, accel-y and accel-z, alone or followed by gyro-x, gyro-y and gyro-z"

func checkBodySize(channels, columns int) error {
	const minSteps = 8
	if channels != 3 && channels != 6 {
		return fmt.Errorf("%s, and gets %s; choose those with --channels, or use another net", bodyChannels,
			names.Count(channels, "channel"))
	} else if columns < minSteps*channels {
		return fmt.Errorf("it needs %d samples a window and gets %d; use longer windows", minSteps, columns/channels)
	}
	return nil
}

// bodyShapeOf tells the sensors by the names of the columns, which are those of the time domain, such as accel-x-0.
func bodyShapeOf(t Task) (bodyShape, error) {
	if err := checkBodySize(t.Channels, len(t.Columns)); err != nil {
		return bodyShape{}, err
	}
	s := bodyShape{t.Channels / 3, len(t.Columns) / t.Channels}
	for c, want := range []string{"accel-x", "accel-y", "accel-z", "gyro-x", "gyro-y", "gyro-z"}[:t.Channels] {
		if got := strings.TrimSuffix(t.Columns[c*s.steps], "-0"); got != want {
			return s, fmt.Errorf("%s, and gets %q in place of %s; choose those with --channels, or use another net", bodyChannels,
				got, want)
		}
	}
	return s, nil
}

func (s bodyShape) size() int { return 3 * s.sensors * s.steps }

// sensor gives the three axes of a sensor in a window.
func (s bodyShape) sensor(window []float32, sensor int) []float32 {
	return window[3*sensor*s.steps:][:3*s.steps]
}

func (s bodyShape) channel(x []float32, c int) []float32 { return x[c*s.steps:][:s.steps] }

// mirror reflects a window along an axis. A rate of turn is an axial vector: it changes sign about the two other axes.
func (s bodyShape) mirror(window []float32, axis int) {
	for c := range 3 * s.sensors {
		if (c%3 == axis) == (c/3 == accelerometer) {
			vector.Scale(s.channel(window, c), s.channel(window, c), -1, 0)
		}
	}
}

// The net's input is some forms of the window, each laid out like it, and then a constant channel for each sensor.
const (
	scaledBySensor = iota
	scaledByAxis
	integrated
	forms
)

// inputs counts the channels of the net's input.
func (s bodyShape) inputs() int { return (3*forms + 1) * s.sensors }

func (s bodyShape) form(inputs []float32, form int) []float32 {
	return inputs[form*s.size():][:s.size()]
}

// fillInputs separates the shape of a movement from its strength, which differs most between devices and between the places
// where they are worn. Saved models depend on every number here.
func (s bodyShape) fillInputs(inputs, window []float32) {
	for sensor := range s.sensors {
		form := func(form int) []float32 { return s.sensor(s.form(inputs, form), sensor) }
		scaled := form(scaledBySensor)
		copy(scaled, s.sensor(window, sensor))
		for axis := range 3 {
			blur(s.channel(scaled, axis), 0.25) // removes half the sampling rate, near which aliases gather
		}
		strength := normalize(scaled, scaled, 0.001)
		for axis := range 3 {
			normalize(s.channel(form(scaledByAxis), axis), s.channel(scaled, axis), 0.05)
			integrate(s.channel(form(integrated), axis), s.channel(scaled, axis))
		}
		normalize(form(integrated), form(integrated), 0.01)
		level, constant := float32(0.5*math.Log(strength)), s.channel(inputs[forms*s.size():], sensor)
		for k := range constant {
			constant[k] = level
		}
	}
}

// mirrorInputs gives what fillInputs would give for the mirrored window.
func (s bodyShape) mirrorInputs(inputs []float32, axis int) {
	for form := range forms {
		s.mirror(s.form(inputs, form), axis)
	}
}

// normalize sets dst to x over the sum of its root mean square and floor, and returns that divisor.
func normalize(dst, x []float32, floor float64) float64 {
	var squares float64
	for _, v := range x {
		squares += float64(v) * float64(v) // the product is exact, so fusing it changes nothing
	}
	divisor := math.Sqrt(squares/float64(len(x))) + floor
	vector.Scale(dst, x, float32(1/divisor), 0)
	return divisor
}

// integrate sets dst to the running sum of x by the trapezoid rule, with the mean taken from both.
func integrate(dst, x []float32) {
	var mean, sum, total float32
	for _, v := range x {
		mean += v
	}
	mean /= float32(len(x))
	for k, v := range x {
		dst[k] = sum + float32(0.5*(v-mean))
		sum, total = sum+(v-mean), total+dst[k]
	}
	vector.Scale(dst, dst, 1, -total/float32(len(x)))
}
