package report

import (
	"math"
	"testing"
)

func TestTheLastBinHasItsTrueAmplitude(t *testing.T) {
	for _, steps := range []int{8, 9} {
		d := madeUp("A", "accel-x", steps, wave(steps, 1, 3, 4))
		if got := d.meanSpectrum(d.Channels)[4].Y; math.Abs(got-3) > 1e-5 {
			t.Errorf("%d steps: got %v, want 3", steps, got)
		}
	}
}
