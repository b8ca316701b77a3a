package audit

import (
	"math"
	"slices"

	"daghar/internal/ingest"
	"daghar/internal/ingest/measure"
	"daghar/internal/names"
)

// channelFaults are those of a sensor's x, y and z.
type channelFaults [3]struct {
	stuck, clipped flatStretch
	twin           string // an earlier channel that has been equal in every row
	firstLine      int
}

// A flatStretch is some rows at one value.
type flatStretch struct {
	rows, line int
	value      float64
}

func (c *channelFaults) add(t *ingest.Trace, s ingest.TracedSensor) {
	for axis, x := range s.Values {
		own := &c[axis]
		from, length := longestPlateau(x)
		if length > own.stuck.rows && isStuck(s, t.Rate, from, length) && !isFrozenOnAllAxes(t, s, from, length) {
			own.stuck = flatStretch{length, s.Line(from), x[from]}
		}
		if first, count := clipped(x, s.Unit); own.clipped.rows == 0 {
			own.clipped = flatStretch{count, s.Line(first), x[first]}
		} else {
			own.clipped.rows += count
		}
		switch twin := earlierTwin(t, s, axis); {
		case t.Part == 0 && len(x) > 20 && length < len(x):
			own.twin, own.firstLine = twin, s.Line(0)
		case twin == "":
			own.twin = ""
		}
	}
}

func channelName(s ingest.TracedSensor, axis int) string { return s.Name + "-" + "xyz"[axis:axis+1] }

// earlierTwin names the first channel before a sensor's axis that equals it, or is empty.
func earlierTwin(t *ingest.Trace, s ingest.TracedSensor, axis int) string {
	for _, other := range t.Sensors {
		for k, x := range other.Values {
			if other.Name == s.Name && k == axis {
				return ""
			} else if slices.Equal(x, s.Values[axis]) {
				return channelName(other, k)
			}
		}
	}
	return ""
}

// channelFindings gives at most one finding of each kind.
func channelFindings(t *ingest.Trace, sensors []channelFaults) (findings []Finding) {
	add := func(f Finding) {
		if !slices.ContainsFunc(findings, func(other Finding) bool { return other.kind == f.kind }) {
			findings = append(findings, f)
		}
	}
	for i, s := range t.Sensors {
		for axis, c := range sensors[i] {
			name := channelName(s, axis)
			if c.stuck.rows > 0 {
				add(at(t, s, c.stuck.line, Warning, "a stuck channel").saying(keepsIt, "%s stays at %.4g for %s", name, c.stuck.value,
					names.Count(c.stuck.rows, "row")))
			}
			if c.clipped.rows > 0 {
				const effect = keepsIt + ", unless it reaches a `limit` of the recipe"
				add(at(t, s, c.clipped.line, Info, "a clipped channel").saying(effect, "%s is clipped at %.4g %s in %s",
					name, c.clipped.value, s.Unit, names.Count(c.clipped.rows, "row")))
			}
			if c.twin != "" {
				add(at(t, s, c.firstLine, Warning, "identical channels").saying(keepsIt, "%s equals %s in every row", name, c.twin))
			}
		}
	}
	return findings
}

// longestPlateau finds the longest stretch of one value.
func longestPlateau(x []float64) (from, length int) {
	for start, i := 0, 1; i <= len(x); i++ {
		if i == len(x) || x[i] != x[start] {
			if i-start > length {
				from, length = start, i-start
			}
			start = i
		}
	}
	return from, length
}

// isStuck wants three seconds. A coarse sensor at rest may well repeat a value that long, so a channel with few
// different values must stay put for most of the recording.
func isStuck(s ingest.TracedSensor, rate float64, from, length int) bool {
	if float64(length) < max(3*rate, 20) {
		return false
	}
	for _, x := range s.Values {
		near := slices.Clone(x[max(from-500, 0):min(from+length+500, len(x))])
		if slices.Sort(near); len(slices.Compact(near)) > 64 {
			return true
		}
	}
	return 2*length > s.Len()
}

// clipped counts the samples at the highest or the lowest value, if that is large and the signal rests on it more than
// a smooth peak would.
func clipped(x []float64, unit string) (first, count int) {
	least := map[string]float64{"g": 1.45, "m/s2": 1.45 * measure.G, "rad/s": 2, "deg/s": 120}[unit]
	low, high := 0.0, 0.0
	for _, v := range x {
		if v < low {
			low = v
		} else if v > high {
			high = v
		}
	}
	for _, limit := range []float64{high, low} {
		at, near := 0, 0
		for i := 0; i < len(x) && least > 0 && math.Abs(limit) >= least; i++ {
			if x[i] == limit {
				at++
			} else if x[i]/limit > 0.98 {
				near++
			}
		}
		if at >= 5 && at > 2*near && at < len(x) && at > count {
			first, count = slices.Index(x, limit), at
		}
	}
	return first, count
}

// isFrozenOnAllAxes reports whether the first sensor keeps its whole value through most of a sensor's plateau. The timeline
// judges whether such rows were measured.
func isFrozenOnAllAxes(t *ingest.Trace, s ingest.TracedSensor, from, length int) bool {
	lead, margin := t.Sensors[0], length/10
	if s.File != lead.File || s.Len() != lead.Len() {
		return false
	}
	return !slices.ContainsFunc(lead.Values, func(x []float64) bool {
		_, longest := longestPlateau(x[from+margin : from+length-margin])
		return longest < length-2*margin
	})
}
