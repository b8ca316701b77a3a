package audit

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"daghar/internal/ingest"
	"daghar/internal/ingest/layout"
	"daghar/internal/views/pipeline"

	"github.com/google/go-cmp/cmp"
)

// faultySensor gives 3,000 rows at 62.5 Hz, with two gaps, two missing values, and z equal to x.
func faultySensor() ingest.TracedSensor {
	random := rand.New(rand.NewPCG(1, 1))
	s := ingest.TracedSensor{Name: "accel", Unit: "g", File: "a/walk.csv", Values: make([][]float64, 3)}
	for i := range 3000 {
		s.Rows, s.Times = append(s.Rows, i), append(s.Times, float64(i)/62.5+float64(i/1000*(i/1000)))
		s.Values[0], s.Values[1] = append(s.Values[0], 0.1*random.NormFloat64()), append(s.Values[1], 0.1*random.NormFloat64())
	}
	s.Values[2], s.Values[1][10], s.Values[1][2500] = s.Values[0], math.NaN(), math.NaN()
	s.Lines = func(row int) int { return row + 2 }
	return s
}

func findingsInParts(whole ingest.TracedSensor, size int) (all []string) {
	for _, c := range checks() {
		e := c.start()
		for part := 0; part*size < whole.Len(); part++ {
			s, from, to := whole, part*size, min((part+1)*size, whole.Len())
			s.Rows, s.Times, s.Values = s.Rows[from:to], s.Times[from:to], slices.Clone(s.Values)
			for k := range s.Values {
				s.Values[k] = s.Values[k][from:to]
			}
			e.look(&ingest.Trace{
				User: "a", Activity: func(int) string { return "walk" }, Rate: 50, Gap: 0.5, Sensors: []ingest.TracedSensor{s}, Part: part,
			})
		}
		for _, f := range e.judge(&pipeline.Inspection{Windows: []pipeline.Window{}}) {
			all = append(all, fmt.Sprintf("%s, line %d: %s", c.name, f.Line, f.Message))
		}
	}
	return all
}

func TestAFaultIsReportedOnceWhateverTheParts(t *testing.T) {
	want := []string{
		"rate, line 2: accel runs at 62.5 Hz, and 50 Hz is declared",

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
	if got := findingsInParts(s, 1000); len(got) != 1 {
		t.Errorf("got %q", got)
	}
}

func TestUnmeasuredRowsAreNoStuckChannel(t *testing.T) {
	for _, value := range []float64{0, 0.7} {
		s := faultySensor()
		for _, x := range s.Values {
			copy(x[100:], slices.Repeat([]float64{value}, 400))
		}
		s.Gravity = true
		got := findingsInParts(s, 3000)
		if slices.ContainsFunc(got, func(f string) bool { return strings.Contains(f, "stays at") }) {
			t.Errorf("got %q", got)
		}
	}
}

func TestARemedyIsNamedOnlyWhereItApplies(t *testing.T) {
	f := Finding{Severity: Warning, Message: "m", Build: "keeps", isShared: true, isCopy: true}
	for want, spec := range map[string]*layout.Spec{
		"warning m keeps": nil,
		"warning m; add `copies: skip` under `reader` keeps": {},
		"info m keeps one of them":                           {SkipCopies: true},
	} {
		if got := advise(f, spec); fmt.Sprintf("%v %s %s", got.Severity, got.Message, got.Build) != want {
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
