package audit

import (
	"math"
	"slices"

	"daghar/internal/ingest/measure"
	"daghar/internal/ingest/trace"
	"daghar/internal/names"
)

// findChannelFaults gives at most one finding of each kind.
func findChannelFaults(t *trace.Trace) (findings []Finding) {
	add := func(f Finding) {
		if !slices.ContainsFunc(findings, func(other Finding) bool { return other.kind == f.kind }) {
			findings = append(findings, f)
		}
	}
	type channel struct {
		name   string
		values []float64
	}
	var seen []channel
	for _, s := range t.Sensors {
		for axis, x := range s.Values {
			name := s.Name + "-" + "xyz"[axis:axis+1]
			from, length := longestPlateau(x)
			if isStuck(s, t.Rate, from, length) {
				add(at(t, s, from, Warning, "a stuck channel").saying(keepsIt, "%s stays at %.4g for %s", name, x[from],
					names.Count(length, "row")))
			}
			if first, count := clipped(x, s.Unit); count > 0 {
				add(at(t, s, first, Info, "a clipped channel").saying(keepsIt, "%s is clipped at %.4g %s in %s",
					name, x[first], s.Unit, names.Count(count, "row")))
			}
			if i := slices.IndexFunc(seen, func(c channel) bool { return slices.Equal(c.values, x) }); i >= 0 && len(x) > 20 &&
				length < len(x) {
				add(at(t, s, 0, Warning, "identical channels").saying(keepsIt, "%s equals %s in every row", name, seen[i].name))
			}
			seen = append(seen, channel{name, x})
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
func isStuck(s trace.Sensor, rate float64, from, length int) bool {
	if float64(length) < max(3*rate, 20) {
		return false
	}
	for _, x := range s.Values {
		near := slices.Clone(x[max(from-500, 0):min(from+length+500, len(x))])
		if slices.Sort(near); len(slices.Compact(near)) > 64 {
			return true
		}
	}
	return 2*length > s.Values.Len()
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
