package audit

import (
	"daghar/internal/names"
	"daghar/readers"
)

// unmeasuredRows counts the rows that a logger filled in while the accelerometer gave nothing.
type unmeasuredRows struct{ zeros, frozen flatStretch }

func (u *unmeasuredRows) add(t *readers.Trace, s readers.TracedSensor) {
	for from := 0; from < s.Len() && s.Name == t.Sensors[0].Name; {
		length := stillRows(s, from)
		if isUnmeasured(t, from, length) {
			kind := &u.frozen
			if isZero(s, from) {
				kind = &u.zeros
			}
			if kind.rows == 0 {
				kind.line = s.Line(from)
			}
			kind.rows += length
		}
		from += length
	}
}

// stillRows counts the rows from one on that equal it on all axes.
func stillRows(s readers.TracedSensor, from int) int {
	x, y, z, i := s.Values[0], s.Values[1], s.Values[2], from+1
	for i < len(x) && x[i] == x[from] && y[i] == y[from] && z[i] == z[from] {
		i++
	}
	return i - from
}

// isZero reports whether a sensor that should feel gravity reads nothing at all in a row.
func isZero(s readers.TracedSensor, row int) bool {
	return s.Gravity && s.Values[0][row] == 0 && s.Values[1][row] == 0 && s.Values[2][row] == 0
}

// isUnmeasured judges some equal rows of the accelerometer.
func isUnmeasured(t *readers.Trace, from, length int) bool {
	return isZero(t.Sensors[0], from) || isStuck(t.Sensors[0], t.Rate, from, length)
}

// liesInUnmeasured reports whether most of a sensor's plateau is rows that this check reports.
func liesInUnmeasured(t *readers.Trace, s readers.TracedSensor, from, length int) bool {
	lead, margin := t.Sensors[0], length/10
	if s.File != lead.File || s.Len() != lead.Len() {
		return false
	}
	return stillRows(lead, from+margin) >= length-2*margin && isUnmeasured(t, from+margin, length)
}

func unmeasuredFindings(t *readers.Trace, sensors []unmeasuredRows) (findings []Finding) {
	add := func(rows flatStretch, kind, format string) {
		if s := t.Sensors[0]; rows.rows > 0 {
			f := at(t, s, rows.line, Warning, kind).saying("takes them for measurements", format, s.Name, names.Count(rows.rows, "row"))
			f.skipKey, f.onceSkipped = "unmeasured", "leaves such rows out"
			findings = append(findings, f)
		}
	}
	add(sensors[0].zeros, "rows of zeros", "%s is 0 on all axes in %s, though it includes gravity")
	add(sensors[0].frozen, "frozen rows", "%s is frozen on all axes in %s")
	return findings
}
