package audit

import (
	"daghar/internal/ingest/wear"
	"daghar/internal/names"
	"daghar/readers"
)

// stillTime finds the hours in which the first accelerometer lay still.
type stillTime struct{ scanner *wear.Scanner }

func (m *stillTime) add(t *readers.Trace, s readers.TracedSensor) {
	if t.Part == 0 && s.Name == t.Sensors[0].Name {
		m.scanner = wear.NewScanner(s.Unit, s.Gravity, t.Sleeps)
	}
	if t.Handling == readers.ByRows {
		s.Times = nil
	}
	if m.scanner != nil {
		m.scanner.Add(s.Values, s.Rows, s.Times, t.Rate)
	}
}

func nonWearFindings(t *readers.Trace, sensors []stillTime) []Finding {
	if sensors[0].scanner == nil {
		return nil
	}
	s, stretches := t.Sensors[0], sensors[0].scanner.NonWear()
	if len(stretches) == 0 {
		return nil
	}
	var seconds float64
	for _, still := range stretches {
		seconds += still.Seconds
	}
	f := at(t, s, 0, Warning, "non-wear").saying("takes that time for the labelled activity",
		"%s lies still for %.1f h, in %s of an hour or more, as if it was not worn",
		s.Name, seconds/3600, names.Count(len(stretches), "period"))
	if s.Lines != nil {
		f.Line = s.Lines(stretches[0].FirstRow)
	}
	f.skipKey, f.onceSkipped = "non_wear", "leaves that time out"
	return []Finding{f}
}
