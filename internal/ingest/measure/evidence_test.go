package measure

import (
	"testing"

	"daghar/internal/numeric/dsp"
)

func TestWithoutGravityOnlyAnImpossibleMagnitudeCounts(t *testing.T) {
	for peak, want := range map[float64]string{2: "", 25: "", 90: "deg/s", 90_000: "mdps"} {
		accel, gyro := rocking(dsp.Grid(0, 50, 1000), 1.2/peak)
		if got, _ := GlanceAtGyro(accel, gyro, "rad/s").OtherUnit(); got != want {
			t.Errorf("a peak of %v gives %q", peak, got)
		}
	}
}
