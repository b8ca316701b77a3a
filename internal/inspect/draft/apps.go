package draft

import (
	"path"
	"slices"
	"strings"

	"daghar/internal/files/source"
	"daghar/internal/names"
)

// An app is known by the file that holds its accelerometer.
type app struct {
	reader, evidence string
	// export gives the path of the export that a table is the accelerometer of, or "".
	export  func(*table) string
	hasGyro func(*table) bool
}

func apps() []app {
	stem := func(t *table) string { return strings.ToLower(path.Base(t.path)) }
	folderIf := func(is bool, t *table) string { return map[bool]string{true: path.Dir(t.path)}[is] }
	return []app{
		{"sensor-logger", "a file has the columns time and seconds_elapsed", func(t *table) string {
			return folderIf(t.has("seconds_elapsed") && (stem(t) == "accelerometer" || stem(t) == "totalacceleration"), t)
		}, func(t *table) bool { return stem(t) == "gyroscope" }},
		{"phyphox", `its files have the app's names, and the column "Time (s)"`, func(t *table) string {
			isOwn := names.Index(t.header, "Time (s)") == 0 &&
				slices.ContainsFunc(t.triples(), func(tr triple) bool { return tr.unit == "m/s2" })
			if isOwn && source.IsWorkbook(t.file.Path) && hasSheetsOfPhyphox(t.file) {
				return t.path
			}
			return folderIf(isOwn && slices.Contains([]string{"accelerometer", "raw data", "linear accelerometer",
				"linear acceleration"}, stem(t)), t)
		}, func(t *table) bool {
			return slices.ContainsFunc(t.triples(), func(tr triple) bool { return tr.unit == "rad/s" }) || source.IsWorkbook(t.file.Path)
		}},
		{"physics-toolbox", "a file has the columns time and gFx or aT", func(t *table) string {
			return map[bool]string{true: t.path}[t.has("time") && (t.has("gfx") || t.has("ax") && t.has("at"))]
		}, func(t *table) bool { return t.has("wx") }},
	}
}

func hasSheetsOfPhyphox(workbook *source.File) bool {
	sheets, _ := workbook.Sheets() // it has been read before
	return slices.ContainsFunc(sheets, func(sheet *source.File) bool {
		return strings.HasPrefix(sheet.Name(), "Metadata") || sheet.Name() == "Gyroscope.csv"
	})
}

// exportsOf gives a recording for each of the app's exports, and counts those that have a gyroscope.
func (d *drafter) exportsOf(a app, tables []*table) (all []recording, gyros int) {
	hasGyro, seen := map[string]bool{}, map[string]bool{}
	for _, t := range tables {
		if a.hasGyro(t) {
			hasGyro[t.path], hasGyro[path.Dir(t.path)] = true, true
		}
	}
	for _, t := range tables {
		export := a.export(t)
		if export == "" || seen[export] || !d.chooses(export, t.file.Path, path.Dir(t.file.Path)) {
			continue
		}
		r := recording{accel: &sensor{table: t}, export: export}
		if c := t.find("time"); c != nil && a.reader == "physics-toolbox" {
			c.unit = "s" // which its header does not say
		}
		if clocks := t.clocks(); clocks != nil {
			r.accel.clock = clocks[0]
		}
		if seen[export], all = true, append(all, r); hasGyro[export] {
			gyros++
		}
	}
	return all, gyros
}

// writeApp writes the keys of an app's reader, and reports whether the tables are its exports.
func (d *drafter) writeApp(tables []*table) bool {
	for _, a := range apps() {
		all, gyros := d.exportsOf(a, tables)
		if all == nil {
			continue
		}
		var paths []string
		var rates []float64
		isExport := map[string]bool{}
		for _, r := range all {
			paths, rates, isExport[r.export] = append(paths, r.export), append(rates, r.accel.rate()), true
		}
		inExport := func(t *table) bool {
			return isExport[t.path] || isExport[path.Dir(t.path)] || isExport[path.Dir(path.Dir(t.path))] &&
				path.Base(path.Dir(t.path)) == "meta"
		}
		if len(new(drafter).withoutLosses().recordingsIn(shapesOf(slices.DeleteFunc(slices.Clone(tables), inExport)))) > 2*len(all) {
			continue // most recordings are not the app's
		}
		for _, t := range tables {
			if inExport(t) {
				d.claimed[t.file] = true
			} else if path.Ext(t.file.Path) != "" {
				d.leaveOut(t.file, "in no export of the app")
			}
		}
		d.rate, d.exports = median(rates), isExport
		d.line("  name: "+a.reader, "%s", a.evidence)
		d.line("  "+d.place, "")
		d.writeExports(all, paths, tables)
		d.writeGyroscope(gyros, len(all), "export", "m/s2 and rad/s, as the app defines them", "m/s2, as the app defines it")
		d.writeGap(all)
		return true
	}
	return false
}

func (d *drafter) withoutLosses() *drafter {
	d.leftOut = map[*source.File]string{}
	return d
}

func (d *drafter) writeExports(all []recording, paths []string, tables []*table) {
	labels := labelTablesIn(tables, all)
	// Notes in a few exports do not outweigh the activities that all paths name.
	if r := rolesIn(namesOf(paths), given{}); r.sureActivity && len(r.activity.distinct) > 1 || 2*len(labels) < len(all) &&
		len(labels) != 1 {
		labels = nil
	}
	n := d.writeFiles(paths, "", "", given{activity: labels != nil})
	if !n.activity {
		d.writeLabels(labels, all, n.pattern)
	}
	d.writeExclusions(tables)
}

// writeGyroscope also gives the summary the units, which are others where there is no gyroscope.
func (d *drafter) writeGyroscope(gyros, exports int, noun, units, without string) {
	switch {
	case 4*gyros >= 3*exports:
		d.line("  gyroscope: required", "%s of %d have one", names.Count(gyros, noun), exports)
	case gyros > 0:
		d.doubt("  gyroscope: ignored", "only %s of %d have one", names.Count(gyros, noun), exports)
		d.or("  gyroscope: required")
	default:
		units = without
		d.line("  gyroscope: ignored", "no %s has one", noun)
	}
	d.rows = append(d.rows, Row{"Units", units})
}
