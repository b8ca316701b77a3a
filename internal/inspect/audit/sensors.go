package audit

import (
	"math"

	"daghar/internal/ingest/trace"
	"daghar/internal/names"
)

// findUnequalSensors compares the first and the last stamps or, where there are none, the numbers of rows.
func findUnequalSensors(t *trace.Trace) (findings []Finding) {
	const noticeable, serious = 0.25, 3 // seconds
	lead := t.Sensors[0]
	build := [...]string{"uses the time in which both ran", "pairs their rows by number",
		"pairs them from their first rows"}[t.Handling]
	for _, s := range t.Sensors[1:] {
		f := at(t, s, 0, Info, "sensors that start or end a little apart")
		apart := math.Abs(float64(s.Values.Len()-lead.Values.Len())) / t.Rate
		f = f.saying(build, "%s has %s and %s has %s", lead.Name, names.Count(lead.Values.Len(), "row"), s.Name,
			names.Number(s.Values.Len()))
		if s.Times != nil && lead.Times != nil {
			start, end := s.Times[0]-lead.Times[0], s.Times[len(s.Times)-1]-lead.Times[len(lead.Times)-1]
			apart = max(math.Abs(start), math.Abs(end))
			f = f.saying(build, "%s starts %+.2f s and ends %+.2f s from %s", s.Name, start, end, lead.Name)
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
