package draft

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"daghar/internal/ingest/formats"
	"daghar/internal/ingest/layout"
)

// A labelTable gives activities their times. Its end and its event may be nil.
type labelTable struct {
	*table
	start, end, event, activity *column
}

func (c *column) times() []float64 {
	if c.seconds != nil {
		return c.seconds
	}
	return c.numbers
}

// asLabels gives nil unless the table has an activity and a time, and nothing of a sensor.
func (t *table) asLabels() *labelTable {
	l := &labelTable{table: t}
	hasTimes := func(c *column) bool {
		return slices.ContainsFunc(c.times(), func(x float64) bool { return !math.IsNaN(x) })
	}
	var stamps, other *column
	for _, c := range t.columns {
		switch texts := c.distinct(4); {
		case hasTimes(c) && startName.MatchString(c.name):
			l.start = cmp.Or(l.start, c)
		case hasTimes(c) && endName.MatchString(c.name):
			l.end = cmp.Or(l.end, c)
		case hasTimes(c) && (timeName.MatchString(c.name) || c.seconds != nil):
			stamps = cmp.Or(stamps, c)
		case len(texts) >= 2 && len(slices.DeleteFunc(texts, formats.IsEvent)) <= len(texts)-2:
			l.event = c
		case slices.ContainsFunc(c.distinct(50), isActivity):
			other = cmp.Or(other, c)
		}
	}
	l.start, l.activity = cmp.Or(l.start, stamps), cmp.Or(t.named(activityName), other, t.named(activityID))
	if l.end != nil {
		l.event = nil
	}
	if l.start == nil || l.activity == nil || l.activity == l.event ||
		slices.ContainsFunc(t.triples(), func(tr triple) bool { return tr.byName }) ||
		l.end == nil && len(t.columns) > 12 {
		return nil
	}
	return l
}

// labelTablesIn gives the tables of labels that have the most common header.
func labelTablesIn(tables []*table, data []recording) (best []*labelTable) {
	byHeader := map[string][]*labelTable{}
	for _, t := range tables {
		if slices.ContainsFunc(data, func(r recording) bool { return r.accel != nil && r.accel.file == t.file }) {
			continue
		}
		if l, key := t.asLabels(), strings.ToLower(strings.Join(t.header, "\x00")); l != nil {
			if byHeader[key] = append(byHeader[key], l); len(byHeader[key]) > len(best) {
				best = byHeader[key]
			}
		}
	}
	return best
}

// writeLabels describes the files of labels, if there are any.
func (d *drafter) writeLabels(tables []*labelTable, data []recording, dataPattern string) {
	if tables == nil {
		return
	}
	var paths, own []string
	nearest := make([]recording, len(tables))
	for i, l := range tables {
		nearest[i] = slices.MaxFunc(data, func(a, b recording) int { return likeness(a.path(), l.path) - likeness(b.path(), l.path) })
		paths, own, d.claimed[l.file] = append(paths, nearest[i].path()), append(own, l.path), true
	}
	l := tables[0]
	user, trial := l.named(userName), l.named(trialName)
	pattern := ""
	if len(tables) > 1 || len(data) > 1 && likeness(paths[0], own[0]) > 1000 && strings.Contains(own[0], "/") {
		pattern = partnerPattern(dataPattern, paths, own)
	}
	if all := namesOf(own); pattern == "" {
		r := rolesIn(all, given{activity: true, user: user != nil || !strings.Contains(dataPattern, "{user"), trial: true})
		pattern = namingOf(all, r, nil).pattern
	}
	d.patterns = append(d.patterns, pattern+extensionOf(l.file.Path))
	d.line("  labels:", "")
	d.line(fmt.Sprintf("    files: %q", pattern+extensionOf(l.file.Path)), "")
	for i, c := range []*column{l.start, l.end, l.event, l.activity, user, trial} {
		if key := []string{"start", "end", "event", "activity", "user", "trial"}[i]; c != nil {
			if i == 0 && l.end == nil && l.event == nil {
				d.line("    start: "+quoted(c.key), "each label holds until the next")
			} else {
				d.line("    "+key+": "+quoted(c.key), "")
			}
		}
	}
	d.writeLabelTimes(l, nearest[0], data, len(tables) == 1)
}

func (r recording) path() string { return cmp.Or(r.export, r.accel.path) }

// A labelReading is a unit of the labels' times, and whether they count from the first sample.
type labelReading struct {
	unit, from string
	fit        float64
}

// writeLabelTimes takes the reading under which the labels lie within their recording, and cover the most of it.
func (d *drafter) writeLabelTimes(l *labelTable, r recording, data []recording, forAll bool) {
	times := slices.DeleteFunc(slices.Concat(l.start.times(), cmp.Or(l.end, l.start).times()), math.IsNaN)
	c, rate := cmp.Or(r.times, r.accel.clock), cmp.Or(d.rate, r.accel.rate())
	if l.start.seconds != nil {
		d.line("    unit: date", "")
		if order := l.start.order; order != "" {
			d.either(order != "?")("    order: "+strings.Replace(string(order), "?", "day-first", 1), "as in %s", l.start.first)
		}
		if times[0] < 86400 && (c == nil || c.unit != layout.Date || c.isAbsolute() || c.day != nil) {
			d.doubt("    from: start", "%s has no date, so it is taken to count from the first sample", l.start.first)
		}
		return
	}
	rows, clockUnit, start := r.accel.allRows, "", 0.0
	if c != nil {
		clockUnit, start = c.unit, c.start()
	}
	for i := 0; forAll && i < len(data); i++ {
		rows = max(rows, data[i].accel.allRows)
	}
	seconds := float64(rows) / rate
	fit := func(factor, origin float64) float64 {
		from, to := (slices.Min(times)*factor-origin)/seconds, (slices.Max(times)*factor-origin)/seconds
		return max(min(to, 1)-max(from, 0), 0.01)/max(to-from, 1) - max(-from, 0) - max(from-1, 0)
	}
	readings := []labelReading{{layout.Row, "", fit(1/rate, 0) - 0.05}}
	if rowName.MatchString(l.start.name) {
		readings[0].fit += 0.6
	}
	for _, unit := range layout.TimeUnits() {
		factor, bonus := math.Pow10(layout.Clock{Unit: unit}.Scale()-9), map[bool]float64{true: 0.3}[unit == l.start.unit]
		if first := slices.Min(times) * factor; first > 1e9 && first < 3e9 && c != nil && c.isAbsolute() {
			readings = append(readings, labelReading{unit, "clock", 2})
		} else if unit == clockUnit {
			readings = append(readings, labelReading{unit, "clock", fit(factor, start) + bonus + 0.02})
		}
		if math.Abs(start) > 0.5 || unit != clockUnit {
			readings = append(readings, labelReading{unit, "start", fit(factor, 0) + bonus})
		}
	}
	slices.SortStableFunc(readings, func(a, b labelReading) int { return cmp.Compare(b.fit, a.fit) })
	best, next := readings[0], readings[1]
	sure := best.fit > 0.3 && best.fit > next.fit+0.2
	d.either(sure || best.unit == next.unit)("    unit: "+best.unit,
		"the labels run from %.15g to %.15g, and the recording lasts %.0f s",
		slices.Min(times), slices.Max(times), seconds)
	if !sure && best.unit != next.unit {
		d.or("    unit: " + next.unit)
	}
	if best.from != "" {
		d.either(sure || best.unit != next.unit)("    from: "+best.from,
			"clock for times like the sensor's, start for those since its first sample")
	}
}
