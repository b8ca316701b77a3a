package dsp

import (
	"math"
	"testing"
)

func TestBodyFrameOfAKnownGait(t *testing.T) {
	// The body sways along the device's -z, a quarter of a step ahead of its bounce along y.
	var accel Axes
	for i := range 60 {
		phase := 2 * math.Pi * float64(i) / 12
		accel[0], accel[1] = append(accel[0], float32(0.2*math.Sin(phase/2.5))), append(accel[1], float32(math.Sin(phase)))
		accel[2] = append(accel[2], float32(5-math.Cos(phase)))
	}
	for k, want := range (Frame{{0, 0, -1}, {-1, 0, 0}, {0, 1, 0}}) {
		if got := BodyFrame(accel, Vector{0, 9.8, 0})[k]; got.dot(want) < 1-1e-9 {
			t.Errorf("axis %d is %v, not %v", k, got, want)
		}
	}
}

func TestBodyFrameIsARotationWhereNothingTellsOne(t *testing.T) {
	for _, up := range []Vector{{}, {1, 0, 0}, {0, -3, 4}, {1e200, 0, 0}} {
		for _, n := range []int{1, 5} {
			f := BodyFrame(Axes{make([]float32, n), make([]float32, n), make([]float32, n)}, up)
			if volume := f[0].cross(f[1]).dot(f[2]); !(math.Abs(volume-1) < 1e-12 && math.Abs(f[0].dot(f[2])) < 1e-12) {
				t.Errorf("up %v, %d samples: %v", up, n, f)
			}
		}
	}
}
