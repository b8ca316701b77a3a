package draft

import (
	"cmp"
	"fmt"
	"math"
	"path"
	"slices"
	"strings"

	"daghar/internal/ingest/layout"
	"daghar/internal/names"
)

func roles() []string { return []string{"user", "activity", "trial"} }

// An app is known by the header of the file that holds its accelerometer.
type app struct {
	reader, evidence string
	isFolder         bool // an export is the folder around that file
	wrote            func(*table) bool
}

func apps() []app {
	return []app{
		{"sensor-logger", "a file has the columns time and seconds_elapsed", true, func(t *table) bool {
			stem := strings.ToLower(path.Base(t.path))
			return t.has("seconds_elapsed") && (stem == "accelerometer" || stem == "totalacceleration")
		}},
		{"phyphox", `a file has the column "Time (s)" beside accelerations`, true, func(t *table) bool {
			return names.Index(t.header, "Time (s)") == 0 && (t.has("acceleration x") || t.has("linear acceleration x") ||
				names.Index(t.header, "X (m/s^2)") > 0 && strings.HasSuffix(strings.ToLower(t.path), "accelerometer"))
		}},
		{"physics-toolbox", "a file has the columns time and gFx or aT", false, func(t *table) bool {
			return t.has("time") && (t.has("gfx") || t.has("ax") && t.has("at"))
		}},
	}
}

// exports gives the paths of the app's exports among some tables.
func (a app) exports(tables []*table) (paths []string) {
	for _, t := range tables {
		name := strings.ToLower(path.Base(t.path))
		switch {
		case !a.wrote(t):
		case a.isFolder && (strings.Contains(name, "accelerat") || strings.Contains(name, "accelerometer") || name == "raw data"):
			paths = append(paths, path.Dir(t.path))
		default:
			paths = append(paths, t.path)
		}
	}
	slices.Sort(paths)
	return slices.Compact(paths)
}

// writeReader writes all under `reader`, and reports whether the tables have a sensor at all.
func writeReader(out *text, tables []*table, pathLine string) bool {
	intervals := slices.DeleteFunc(slices.Clone(tables), func(t *table) bool { return !t.isIntervals() })
	tables = slices.DeleteFunc(slices.Clone(tables), (*table).isIntervals)
	free := roles()
	if len(intervals) > 0 {
		free = []string{"user", "trial"}
	}
	for _, a := range apps() {
		if exports := a.exports(tables); exports != nil {
			out.line("  name: "+a.reader, "%s", a.evidence)
			out.line(pathLine, "")
			if len(exports) > 1 {
				free = writeFiles(out, "  files", exports, "", free)
			}
			writeConstants(out, free)
			writeLabels(out, intervals, "")
			return true
		}
	}
	accel, gyro := commonestSensor(tables, 0), commonestSensor(tables, 1)
	if accel.tables != nil {
		out.line("  name: csv", "")
		out.line(pathLine, "")
		writeTables(out, accel, gyro, intervals, free)
	}
	return accel.tables != nil
}

func writeTables(out *text, accel, gyro sensor, intervals []*table, free []string) {
	columns := accel.fullest().labelColumns()
	fromPath := slices.DeleteFunc(slices.Clone(free), func(role string) bool { return columns[role] != nil })
	left := writeFiles(out, "  files", pathsOf(accel.tables), extension(accel.tables), fromPath)
	for _, role := range free {
		if c := columns[role]; c != nil {
			out.either(c.words != nil)(fmt.Sprintf("  %s: {column: %s}", role, quoted(c.name)), "it starts with %s", examples(c.texts))
		}
	}
	writeConstants(out, left)
	c := accel.clock()
	if c.column == "" {
		out.doubt("  rate: 50", "no column holds a time, so the files cannot tell the rate")
	} else {
		c.write(out, "  ")
	}
	out.line("  accel:", "")
	accel.writeAccel(out, c.rate)
	if shared := slices.Contains(gyro.tables, accel.fullest()); shared || gyro.tables != nil &&
		!slices.Contains(accel.tables, gyro.fullest()) {
		out.line("  gyro:", "")
		if !shared {
			writeFiles(out, "    files", pathsOf(gyro.tables), extension(gyro.tables), fromPath)
		}
		if own := gyro.clock(); own.column != "" && c.column != "" && own.yaml() != c.yaml() {
			own.write(out, "    ")
		}
		gyro.writeGyro(out, c.rate)
	}
	writeLabels(out, intervals, c.unit)
}

func (c clock) write(out *text, indent string) {
	if c.rate == 0 {
		out.doubt(indent+c.yaml(), "%s, which give no sensor's rate in any unit", c.evidence)
		return
	}
	out.either(c.order == "")(indent+c.yaml(), "%s: a rate of %v Hz", c.evidence, math.Round(10*c.rate)/10)
}

func pathsOf(tables []*table) (paths []string) {
	for _, t := range tables {
		paths = append(paths, t.path)
	}
	return paths
}

func extension(tables []*table) string {
	return strings.TrimPrefix(layout.Unzipped(tables[0].file.Path)[0], tables[0].path)
}

// writeFiles writes a pattern for the paths, and returns the roles that it does not fill.
func writeFiles(out *text, key string, all []string, extension string, free []string) []string {
	paths := commonest(all)
	pieces := piecesOf(paths)
	assignRoles(pieces, free)
	evidence, sure := []string{names.Count(len(paths), "file")}, len(paths) == len(all)
	if !sure {
		evidence[0] += fmt.Sprintf(", without %d at another depth", len(all)-len(paths))
	}
	for _, p := range pieces {
		if p.role != "" {
			evidence, sure = append(evidence, p.role+": "+examples(p.texts)), sure && (p.sure || p.role == "trial")
			free = slices.DeleteFunc(slices.Clone(free), func(role string) bool { return role == p.role })
		}
	}
	out.either(sure)(fmt.Sprintf("%s: %q", key, patternOf(pieces)+extension), "%s", strings.Join(evidence, "; "))
	return free
}

func writeConstants(out *text, roles []string) {
	for _, role := range roles {
		if value := map[string]string{"user": "me", "activity": "unknown"}[role]; value != "" {
			out.doubt(fmt.Sprintf("  %s: {value: %s}", role, value), "no path or column tells the %s", role)
		}
	}
}

// writeLabels describes the files of intervals, if there are any. The sensors' unit of time is "" if it is not known.
func writeLabels(out *text, tables []*table, unit string) {
	if len(tables) == 0 {
		return
	}
	t, columns := tables[0], tables[0].labelColumns()
	out.line("  labels:", "")
	fromPath := slices.DeleteFunc([]string{"user", "trial"}, func(role string) bool { return columns[role] != nil })
	writeFiles(out, "    files", pathsOf(tables), extension(tables), fromPath)
	columns["start"], columns["end"] = t.named(startName), t.named(endName)
	for _, key := range append([]string{"start", "end"}, roles()...) {
		if c := columns[key]; c != nil {
			out.line("    "+key+": "+quoted(c.name), "")
		}
	}
	from := "clock"
	if end := columns["end"]; end.numbers == nil {
		unit = layout.Date
	} else if unit == "" || unit == layout.Date || unit != "s" && end.numbers[0] < 1000 {
		unit, from = "s", "start"
	}
	out.doubt("    unit: "+cmp.Or(unit, "s"), "the first interval runs from %s to %s", columns["start"].texts[0],
		columns["end"].texts[0])
	out.doubt("    from: "+from, "clock for times like the sensor's, start for times since its first sample")
}
