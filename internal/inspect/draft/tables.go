package draft

import (
	"cmp"
	"fmt"
	"path"
	"slices"
	"strings"

	"daghar/internal/files/source"
	"daghar/internal/names"
)

// writeTables writes the keys of the csv reader, and reports whether the tables have an accelerometer.
func (d *drafter) writeTables(tables []*table) bool {
	candidates := slices.DeleteFunc(slices.Clone(tables), func(t *table) bool {
		kind, _ := t.sensorNamed()
		return !d.chooses(t.file.Path) && kind != gyroscope
	})
	all := d.without(d.recordingsIn(shapesOf(candidates)), "not among --files",
		func(r recording) bool { return !d.chooses(r.accel.file.Path) })
	if len(all) == 0 {
		return false
	}
	d.line("  name: csv", "")
	d.line("  "+d.place, "")
	all, hasGyro := d.agreeOnGyroscope(all)
	var paths []string
	for _, r := range all {
		paths, d.claimed[r.accel.file] = append(paths, r.accel.path), true
	}
	sensorWord, extension := "", extensionOf(all[0].accel.file.Path)
	if hasGyro && all[0].gyro.file != all[0].accel.file {
		_, sensorWord = all[0].accel.sensorNamed()
	}
	columns, labels := labelColumnsOf(all), labelTablesIn(tables, all)
	beside := findBeside(all, tables, func(t *table) bool { return t.activityBeside() != nil })
	if beside != nil && columns["activity"] == nil {
		labels = nil
	}
	g := given{user: columns["user"] != nil, trial: columns["trial"] != nil}
	g.activity = columns["activity"] != nil || labels != nil || beside != nil
	if c := columns["activity"]; c != nil {
		g = withActivityColumn(g, columns, all, paths)
	} else if r := rolesIn(namesOf(paths), given{}); labels == nil && r.sureActivity {
		g.activity, beside = false, nil
	}
	n := d.writeFiles(paths, extension, sensorWord, g)
	for i, user := range n.users {
		all[i].user = user
	}
	for _, role := range []string{"user", "activity", "trial"} {
		if c := columns[role]; c != nil && !strings.Contains(n.pattern, "{"+role) {
			d.either(c.name != "" || slices.ContainsFunc(c.texts, isActivity))(fmt.Sprintf("  %s: {column: %s}", role, quoted(c.key)),
				"it starts with %s", examples(append(c.distinct(8), c.first)))
		}
	}
	if pattern := d.claimPartners(n.pattern, paths, beside); pattern != "" && columns["activity"] == nil && !n.activity {
		c := beside[0].activityBeside()
		d.doubt(fmt.Sprintf("  activity: {files: %q, column: %s}", pattern, quoted(c.key)),
			"as many rows as the data, which start with %s",
			examples(c.distinct(8)))
	}
	d.writeSensors(all, d.partnersOf(n.pattern, paths, all, tables, hasGyro))
	if !n.activity && columns["activity"] == nil {
		d.writeLabels(labels, all, n.pattern)
	}
	d.writeExclusions(tables)
	return true
}

// agreeOnGyroscope leaves out the few recordings that lack the gyroscope of the rest, or else all gyroscopes.
func (d *drafter) agreeOnGyroscope(all []recording) (_ []recording, hasGyro bool) {
	var rows [3]int
	where := func(r recording) int {
		switch {
		case r.gyro == nil:
			return 0
		case r.gyro.file == r.accel.file:
			return 1
		}
		return 2
	}
	for _, r := range all {
		rows[where(r)] += r.accel.allRows
	}
	most := 1 + slices.Index(rows[1:], slices.Max(rows[1:]))
	if 4*rows[most] >= 3*(rows[0]+rows[1]+rows[2]) {
		return d.without(all, "with no gyroscope like the rest", func(r recording) bool { return where(r) != most }), true
	}
	if rows[most] > 0 {
		d.doubt("  # gyro:", "only some files have a gyroscope, so none is read; to use it, choose those with --files")
	}
	for i := range all {
		all[i].gyro = nil
	}
	return all, false
}

// partners are the patterns of the files that go with the accelerometer's. Each may be "".
type partners struct{ gyro, times string }

func (d *drafter) partnersOf(pattern string, paths []string, all []recording, tables []*table, hasGyro bool) (p partners) {
	if hasGyro && all[0].gyro.file != all[0].accel.file {
		var gyros []*table
		for _, r := range all {
			gyros = append(gyros, r.gyro.table)
		}
		if p.gyro = d.claimPartners(pattern, paths, gyros); p.gyro == "" {
			d.doubt("  # gyro:", "the gyroscope's files, such as %s, do not pair with these by their names", gyros[0].file.Path)
			for i := range all {
				all[i].gyro = nil
			}
		}
	}
	if all[0].accel.clock == nil {
		times := findBeside(all, tables, func(t *table) bool { return t.clocks() != nil })
		if p.times = d.claimPartners(pattern, paths, times); p.times != "" {
			for i, t := range times {
				all[i].times = t.clocks()[0]
			}
		}
	}
	return p
}

// claimPartners gives the pattern of some tables, each of which goes with a path. It is "" if there is none.
func (d *drafter) claimPartners(pattern string, paths []string, tables []*table) string {
	if tables == nil {
		return ""
	}
	var own []string
	for _, t := range tables {
		own = append(own, t.path)
	}
	if pattern = partnerPattern(pattern, paths, own); pattern == "" {
		return ""
	}
	for _, t := range tables {
		d.claimed[t.file] = true
	}
	d.patterns = append(d.patterns, pattern+extensionOf(tables[0].file.Path))
	return d.patterns[len(d.patterns)-1]
}

// findBeside gives, for each recording, the narrow table with as many rows whose path is most like its own. It gives nil if one
// has none.
func findBeside(all []recording, tables []*table, fits func(*table) bool) (found []*table) {
	narrow := slices.DeleteFunc(slices.Clone(tables), func(t *table) bool { return len(t.columns) > 2 || t.rows < 10 || !fits(t) })
	counts := map[*source.File]int{}
	rowsOf := func(t *table) int {
		if counts[t.file] == 0 {
			counts[t.file] = t.countRows()
		}
		return counts[t.file]
	}
	for _, r := range all {
		var best *table
		for _, t := range narrow {
			if t.allRows < 2*r.accel.allRows && r.accel.allRows < 2*t.allRows &&
				(best == nil || likeness(t.path, r.accel.path) > likeness(best.path, r.accel.path)) && rowsOf(t) == rowsOf(r.accel.table) {
				best = t
			}
		}
		if found = append(found, best); best == nil {
			return nil
		}
	}
	return found
}

// likeness counts the bytes with which two paths start and end alike, the same folder first.
func likeness(a, b string) (n int) {
	for n < min(len(a), len(b)) && a[n] == b[n] {
		n++
	}
	end := 0
	for n+end < min(len(a), len(b)) && a[len(a)-1-end] == b[len(b)-1-end] {
		end++
	}
	if path.Dir(a) == path.Dir(b) {
		n += 1000
	}
	return n + end
}

// activityBeside gives the column of a narrow table that may hold the activity of each row, or nil.
func (t *table) activityBeside() *column {
	if c := t.columns[len(t.columns)-1]; c.isSteady() && !rises(c.numbers) {
		return c
	}
	return nil
}

// labelColumns gives the columns of the user, the activity and the trial, by those words. With no header, it can only go by their
// look.
func (t *table) labelColumns() map[string]*column {
	found := map[string]*column{"user": t.named(userName), "activity": cmp.Or(t.named(activityName), t.named(activityID)),
		"trial": t.named(trialName)}
	for role, c := range found {
		isTag := c != nil && slices.ContainsFunc(t.tags, func(tag tag) bool { return tag.key == c.key })
		if c != nil && (isTag || c.seconds != nil || c.texts == nil && role == "activity" || t.rows > 200 && c.texts != nil &&
			len(c.distinct(200)) > 200) {
			found[role] = nil
		}
	}
	var steady []*column
	for _, c := range t.columns {
		if !c.isSteady() || t.tags != nil && t.tags[0].key == c.key || t.header != nil && c.numbers != nil {
			continue
		}
		if found["activity"] == nil && slices.ContainsFunc(c.distinct(50), isActivity) {
			found["activity"] = c
		} else if t.header == nil {
			steady = append(steady, c)
		}
	}
	if last := len(steady) - 1; found["activity"] == nil && last >= 0 &&
		(last > 0 || steady[last] != t.columns[0] || steady[last].numbers == nil) {
		found["activity"], steady = steady[last], steady[:last]
	}
	if len(steady) > 0 && steady[0] == t.columns[0] && found["activity"] != nil {
		found["user"] = steady[0]
	}
	return found
}

// labelColumnsOf keeps the columns that nearly all recordings have.
func labelColumnsOf(all []recording) map[string]*column {
	largest := slices.MaxFunc(all, func(a, b recording) int { return a.accel.allRows - b.accel.allRows })
	columns := largest.accel.labelColumns()
	for role, c := range columns {
		has := 0
		for _, s := range []*sensor{largest.accel, largest.gyro} {
			if s != nil && s.table == largest.accel.table && c != nil && slices.Contains(s.keys(), c.key) {
				c = nil // an axis at rest
			}
		}
		for i := 0; c != nil && i < len(all); i++ {
			if own := all[i].accel.find(c.key); own != nil && own.first != "" {
				has++
			}
		}
		if 10*has < 9*len(all) {
			columns[role] = nil
		}
	}
	return columns
}

// withActivityColumn notes each file's first activity. Where the column only numbers what the paths spell out, the paths count.
func withActivityColumn(g given, columns map[string]*column, all []recording, paths []string) given {
	c, oneEach := columns["activity"], true
	for _, r := range all {
		own := cmp.Or(r.accel.find(c.key), c)
		g.labels, oneEach = append(g.labels, own.first), oneEach && len(own.distinct(1)) == 1
	}
	if r := rolesIn(namesOf(paths), given{}); oneEach && c.numbers != nil && r.activity != nil && len(r.activity.distinct) > 1 &&
		(r.sureActivity || c.name == "") && (r.activity.follows(g.labels) || c.name == "") {
		columns["activity"], g.activity = nil, false
	}
	if !oneEach || !g.activity {
		g.labels = nil
	}
	return g
}

func countOf(all []recording) string { return names.Count(len(all), "file") }
