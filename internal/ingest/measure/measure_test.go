package measure

import (
	"math"
	"slices"
	"strings"
	"testing"

	"daghar/internal/numeric/dsp"
)

func TestRateSeesThroughRoundingAndGaps(t *testing.T) {
	times := dsp.Grid(0, 400, 4000)
	for i := range times {
		times[i] = math.Round(1000*times[i])/1000 + 60*float64(i/1500)
	}
	if rate, near := Rate(times), RateNear(dsp.Grid(3, 126, 900), 100); math.Abs(rate-400) > 1 || near != 126 {
		t.Errorf("got %v and %v", rate, near)
	}
	if rate := Rate([]float64{5, 5, 5}); rate != 0 {
		t.Errorf("a clock that stands has a rate of %v", rate)
	}
}

func TestContradictionsNameTheRemedy(t *testing.T) {
	for _, c := range []struct {
		z       float64
		unit    string
		gravity bool
		want    string
	}{
		{9.8, "m/s2", true, ""}, {1, "g", true, ""}, {0.01, "g", false, ""}, {9.8, "g", true, "`unit: m/s2`"},
		{1, "m/s2", true, "`unit: g`"}, {9.8, "m/s2", false, "`gravity: included`"}, {0.01, "g", true, "`gravity: removed`"},
		{4096, "g", true, "`scale`"}, {50, "rad/s", false, "`unit: deg/s`"}, {20, "rad/s", false, ""},
	} {
		level, _ := LevelOf(dsp.Signal{make([]float64, 500), make([]float64, 500), slices.Repeat([]float64{c.z}, 500)}, 50)
		if got := level.Contradiction(c.unit, c.gravity); !strings.Contains(got, c.want) || (got == "") != (c.want == "") {
			t.Errorf("%v gives %q", c, got)
		}
	}
}

func TestASwingingLimbIsNoContradiction(t *testing.T) {
	if got := (Level{Whole: 4.4, Steady: 3.5}).Contradiction("g", true); got != "" {
		t.Errorf("got %q", got)
	}
	if got := (Level{Whole: 4, Steady: 4}).Contradiction("g", true); got == "" {
		t.Error("a sensor at rest may show 4 g")
	}
}
