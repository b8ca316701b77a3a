package sample

import (
	"math"

	"daghar/internal/numeric/dsp"
	"daghar/internal/numeric/random"
)

// As in package dsp, float64() around a product forbids a fused multiply-add, so every processor writes the same files.

const g = 9.80665

type vector [3]float64

// A gait is how an activity moves a device that is worn upright: x to the side, y up and z forward.
type gait struct {
	cadence        float64 // steps a second
	accelAmplitude vector  // m/s², at the rate of the steps
	gyroAmplitude  vector  // rad/s, at half that rate
	harmonic       float64 // the strength of the second harmonic, as a fraction
	pitch          float64 // the tilt about x, in units of π radians
	noiseAmplitude float64 // m/s²
}

type activity int

const (
	sit activity = iota
	stand
	walk
	stairUp
	stairDown
	run
	lie
	jump
	cycle
)

func (a activity) gait() gait {
	return [...]gait{
		sit:       {0.5, vector{0.01, 0.01, 0.02}, vector{0.01, 0, 0}, 0, 0.42, 0.03},
		stand:     {0.8, vector{0.16, 0.05, 0.2}, vector{0.03, 0.09, 0.04}, 0.1, 0.02, 0.09},
		walk:      {1.9, vector{0.9, 2.6, 1.7}, vector{1.1, 0.5, 0.3}, 0.35, 0.04, 0.5},
		stairUp:   {1.45, vector{0.7, 2.1, 0.8}, vector{1.4, 0.3, 0.5}, 0.15, 0.12, 0.45},
		stairDown: {2.2, vector{1.2, 3.9, 1.1}, vector{0.7, 0.8, 0.3}, 0.7, -0.03, 0.8},
		run:       {2.8, vector{2.6, 8.5, 4.2}, vector{2.4, 1.2, 0.9}, 0.3, 0.08, 1.5},
		lie:       {0.3, vector{0.01, 0.02, 0.01}, vector{0, 0.01, 0}, 0, 0.5, 0.02},
		jump:      {1.2, vector{1, 9, 1.5}, vector{0.6, 0.2, 0.2}, 0.5, 0, 1.2},
		cycle:     {1.1, vector{0.5, 1.2, 2.2}, vector{1.8, 0.2, 0.1}, 0.05, 0.25, 0.6},
	}[a]
}

// A motion is one person doing one activity.
type motion struct {
	gait
	phase   float64
	gravity vector
	noise   random.Key
}

// newMotion varies a gait by person and trial. The person is a random key, so the result is repeatable.
func newMotion(a activity, person random.Key, trial string) *motion {
	vary := func(what string, width float64) float64 { return 1 + float64(width*(person.Text(what).Unit()-0.5)) }
	m := &motion{gait: a.gait(), noise: person.Int(int64(a)).Text(trial)}
	m.phase = float64(4 * m.noise.Unit())
	m.cadence *= vary("pace", 0.16)
	for axis, name := range []string{"x", "y", "z"} {
		m.accelAmplitude[axis] *= vary("bounce "+name, 0.5)
		m.gyroAmplitude[axis] *= vary("swing "+name, 0.5)
	}
	pitch, roll := m.pitch+vary("lean", 0.08)-1, vary("roll", 0.1)-1
	m.gravity = vector{
		float64(g * dsp.SinPi(roll)),
		float64(g * dsp.CosPi(roll) * dsp.CosPi(pitch)),
		float64(g * dsp.CosPi(roll) * dsp.SinPi(pitch)),
	}
	return m
}

// jitter gives the next random number between -amplitude and amplitude.
func (m *motion) jitter(amplitude float64) float64 {
	m.noise = m.noise.Int(1)
	return float64(2 * amplitude * (m.noise.Unit() - 0.5))
}

// linearAccelAt gives the acceleration without gravity at a time in seconds.
func (m *motion) linearAccelAt(t float64) (v vector) {
	for axis := range v {
		angle := float64(2*m.cadence*t) + m.phase + float64(0.3*float64(axis))
		wave := dsp.SinPi(angle) + float64(m.harmonic*dsp.SinPi(2*angle))
		v[axis] = float64(m.accelAmplitude[axis]*wave) + m.jitter(m.noiseAmplitude)
	}
	return v
}

// accelAt gives what an accelerometer reads.
func (m *motion) accelAt(t float64) vector {
	v := m.linearAccelAt(t)
	return vector{v[0] + m.gravity[0], v[1] + m.gravity[1], v[2] + m.gravity[2]}
}

// gyroAt gives what a gyroscope reads.
func (m *motion) gyroAt(t float64) (v vector) {
	for axis := range v {
		wave := dsp.SinPi(float64(m.cadence*t) + m.phase + float64(0.4*float64(axis)))
		v[axis] = float64(m.gyroAmplitude[axis]*wave) + m.jitter(m.noiseAmplitude/5)
	}
	return v
}

func (v vector) inG() vector { return vector{v[0] / g, v[1] / g, v[2] / g} }

// rounded keeps six decimals.
func rounded(x float64) float64 { return math.Round(x*1e6) / 1e6 }
