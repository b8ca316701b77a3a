package audit

import (
	"math"

	"daghar/internal/ingest/trace"
	"daghar/internal/names"
)

func findMissing(t *trace.Trace) (findings []Finding) {
	build := "leaves those rows out, and uses the rows before and after apart"
	if t.Handling == trace.Published {
		build = "leaves out the whole file or span"
	} else if t.Bridges {
		build = "leaves those rows out, and interpolates across them"
	}
	for _, s := range t.Sensors {
		count, first := 0, 0
		for i, x := range s.Values[0] {
			if math.IsNaN(x+s.Values[1][i]+s.Values[2][i]) || s.Times != nil && math.IsNaN(s.Times[i]) {
				if count++; count == 1 {
					first = i
				}
			}
		}
		if count > 0 {
			f := at(t, s, first, Warning, "missing values")
			findings = append(findings, f.saying(build, "%s has empty or unreadable cells in %s", s.Name, names.Count(count, "row")))
		}
	}
	return findings
}
