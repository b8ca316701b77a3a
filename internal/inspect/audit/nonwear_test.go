package audit

import (
	"slices"
	"strings"
	"testing"

	"daghar/readers"
)

func TestAStillHourIsNonWearWhateverTheParts(t *testing.T) {
	const rows = 5400
	s := readers.TracedSensor{Name: "accel", Unit: "g", Gravity: true, File: "a/sit.csv", Values: make([][]float64, 3)}
	for i := range rows {
		s.Rows, s.Times = append(s.Rows, i), append(s.Times, float64(i))
		for k, mean := range []float64{0, 0.1, 1} {
			s.Values[k] = append(s.Values[k], mean+0.001*float64(i%3))
		}
	}
	s.Lines = func(row int) int { return row + 2 }
	for _, size := range []int{rows, 1234} {
		got := slices.DeleteFunc(findingsInParts(s, size), func(f string) bool { return !strings.HasPrefix(f, "non-wear") })
		want := "non-wear, line 2: accel lies still for 1.5 h, in 1 period of an hour or more, as if it was not worn"
		if !slices.Equal(got, []string{want}) {
			t.Errorf("in parts of %d: got %q", size, got)
		}
	}
}
