package audit

import (
	"math"

	"daghar/internal/names"
	"daghar/readers"
)

// An extent is how many rows a sensor has, and its first and last stamps, which are NaN if it has none.
type extent struct {
	rows, firstLine int
	start, end      float64
}

func (e *extent) add(t *readers.Trace, s readers.TracedSensor) {
	times := s.Times
	if times == nil {
		times = []float64{math.NaN()}
	}
	if t.Part == 0 {
		e.firstLine, e.start = s.Line(0), times[0]
	}
	e.rows, e.end = e.rows+s.Len(), times[len(times)-1]
}

// extentFindings compares the first and the last stamps or, where there are none, the numbers of rows.
func extentFindings(t *readers.Trace, sensors []extent) (findings []Finding) {
	const noticeable, serious = 0.25, 3 // seconds
	lead, leadName := sensors[0], t.Sensors[0].Name
	build := [...]string{"uses the time in which both ran", "pairs their rows by number",
		"pairs them from their first rows"}[t.Handling]
	for i, e := range sensors[1:] {
		s := t.Sensors[1+i]
		f := at(t, s, e.firstLine, Info, "sensors that start or end a little apart")
		apart := math.Abs(float64(e.rows-lead.rows)) / t.Rate
		f = f.saying(build, "%s has %s and %s has %s", leadName, names.Count(lead.rows, "row"), s.Name, names.Number(e.rows))
		if start, end := e.start-lead.start, e.end-lead.end; !math.IsNaN(start + end) {
			apart = max(math.Abs(start), math.Abs(end))
			f = f.saying(build, "%s starts %+.2f s and ends %+.2f s from %s", s.Name, start, end, leadName)
		}
		if apart > serious {
			f.Severity, f.kind = Warning, "sensors that start or end far apart"
		}
		if apart > noticeable {
			findings = append(findings, f)
		}
	}
	return findings
}
