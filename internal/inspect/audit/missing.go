package audit

import (
	"math"

	"daghar/internal/names"
	"daghar/readers"
)

// missingRows counts the rows in which a sensor lacks a value or a stamp.
type missingRows struct{ count, firstLine int }

func (m *missingRows) add(_ *readers.Trace, s readers.TracedSensor) {
	for i, x := range s.Values[0] {
		if math.IsNaN(x+s.Values[1][i]+s.Values[2][i]) || s.Times != nil && math.IsNaN(s.Times[i]) {
			if m.count++; m.count == 1 {
				m.firstLine = s.Line(i)
			}
		}
	}
}

func missingFindings(t *readers.Trace, sensors []missingRows) (findings []Finding) {
	build := "leaves those rows out, and uses the rows before and after apart"
	if t.Handling == readers.AsPublished {
		build = "leaves out the whole file or span"
	} else if t.Bridges {
		build = "leaves those rows out, and interpolates across them"
	}
	for i, m := range sensors {
		if s := t.Sensors[i]; m.count > 0 {
			f := at(t, s, m.firstLine, Warning, "missing values")
			findings = append(findings, f.saying(build, "%s has empty or unreadable cells in %s", s.Name, names.Count(m.count, "row")))
		}
	}
	return findings
}
