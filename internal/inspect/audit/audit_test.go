package audit

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"daghar/pipelines"
	"daghar/readers"
)

// faultySensor gives 3,000 rows at 62.5 Hz, with two gaps, two missing values, and z equal to x.
func faultySensor() readers.TracedSensor {
	random := rand.New(rand.NewPCG(1, 1))
	s := readers.TracedSensor{Name: "accel", Unit: "g", File: "a/walk.csv", Values: make([][]float64, 3)}
	for i := range 3000 {
		s.Rows, s.Times = append(s.Rows, i), append(s.Times, float64(i)/62.5+float64(i/1000*(i/1000)))
		s.Values[0], s.Values[1] = append(s.Values[0], 0.1*random.NormFloat64()), append(s.Values[1], 0.1*random.NormFloat64())
	}
	s.Values[2], s.Values[1][10], s.Values[1][2500] = s.Values[0], math.NaN(), math.NaN()
	s.Lines = func(row int) int { return row + 2 }
	return s
}

func findingsInParts(whole readers.TracedSensor, size int) (all []string) {
	for _, c := range checks() {
		e := c.start()
		for part := 0; part*size < whole.Len(); part++ {
			s, from, to := whole, part*size, min((part+1)*size, whole.Len())
			s.Rows, s.Times, s.Values = s.Rows[from:to], s.Times[from:to], slices.Clone(s.Values)
			for k := range s.Values {
				s.Values[k] = s.Values[k][from:to]
			}
			e.look(&readers.Trace{
				User: "a", Activity: func(int) string { return "walk" }, Rate: 50, Gap: 0.5, Sensors: []readers.TracedSensor{s}, Part: part,
			})
		}
		for _, f := range e.judge(&pipelines.Inspection{Windows: []pipelines.Window{}}) {
			all = append(all, fmt.Sprintf("%s, line %d: %s", c.name, f.Line, f.Message))
		}
	}
	return all
}

func TestAFaultIsReportedOnceWhateverTheParts(t *testing.T) {
	want := []string{
		"rate, line 2: accel runs at 62.5 Hz, and 50 Hz is declared",
		"clock, line 2002: the clock of accel has 2 gaps, the largest of +3.02 s",
		"missing, line 12: accel has empty or unreadable cells in 2 rows",
		"channel, line 2: accel-z equals accel-x in every row",
	}
	for _, size := range []int{3000, 1000, 700} {
		if diff := cmp.Diff(want, findingsInParts(faultySensor(), size)); diff != "" {
			t.Errorf("in parts of %d: %s", size, diff)
		}
	}
}

func TestChannelsThatPartLaterAreNotIdentical(t *testing.T) {
	s := faultySensor()
	s.Values[2] = append(slices.Clone(s.Values[0][:2999]), 0.3)
	if got := findingsInParts(s, 1000); len(got) != 3 {
		t.Errorf("got %q", got)
	}
}

func TestUnmeasuredRowsAreNoStuckChannel(t *testing.T) {
	for value, want := range map[float64]string{
		0:   "unmeasured, line 102: accel is 0 on all axes in 400 rows, though it includes gravity",
		0.7: "unmeasured, line 102: accel is frozen on all axes in 400 rows",
	} {
		s := faultySensor()
		for _, x := range s.Values {
			copy(x[100:], slices.Repeat([]float64{value}, 400))
		}
		s.Gravity = true
		got := findingsInParts(s, 3000)
		if !slices.Contains(got, want) || slices.ContainsFunc(got, func(f string) bool { return strings.Contains(f, "stays at") }) {
			t.Errorf("got %q", got)
		}
	}
}

func TestARemedyIsNamedOnlyWhereItApplies(t *testing.T) {
	f := Finding{Severity: Warning, Message: "m", Build: "keeps", skipKey: "copies", onceSkipped: "drops"}
	for want, keys := range map[string]readerKeys{
		"warning m keeps": {},
		"warning m; add `copies: skip` under `reader` keeps": {hasLayout: true},
		"info m drops": {hasLayout: true, skips: map[string]bool{"copies": true}},
	} {
		if got := keys.advise(f); fmt.Sprintf("%v %s %s", got.Severity, got.Message, got.Build) != want {
			t.Errorf("got %+v, want %s", got, want)
		}
	}
}

func TestSummarizeGivesEachDatasetATurn(t *testing.T) {
	var findings []Finding
	for i, dataset := range []string{"A", "A", "A", "B"} {
		findings = append(findings, Finding{Check: "rate", Dataset: dataset, Line: i})
	}
	s := Summarize(findings, 2)[0]
	if len(s.Entries) != 2 || s.Entries[0].Line != 0 || s.Entries[1].Dataset != "B" || s.More != 2 {
		t.Errorf("got %+v", s)
	}
}
