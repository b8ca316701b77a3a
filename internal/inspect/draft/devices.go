package draft

import (
	"fmt"
	"maps"
	"path"
	"slices"
	"strings"

	"daghar/internal/files/device"
	"daghar/internal/files/source"
	"daghar/internal/ingest/formats"
	"daghar/internal/ingest/layout"
	"daghar/internal/names"
)

// A wearable is a research device's file that can be read.
type wearable struct {
	file  *source.File
	info  device.Info
	start float64 // seconds since 1970
}

// wearables are the files of the commonest device in a folder.
type wearables struct {
	kind  device.Kind
	files []wearable
	fault error // of the first that cannot be read
}

// findWearables knows them by their content. One that is only named like them gives its fault.
func (d *drafter) findWearables() (w wearables) {
	named := map[string]device.Kind{".cwa": device.Axivity, ".gt3x": device.ActiGraph, ".bin": device.GENEActiv}
	byKind := map[device.Kind][]wearable{}
	for _, f := range d.files {
		kind := formats.DeviceOf(f)
		if kind == "" {
			kind = named[strings.ToLower(path.Ext(f.Path))]
		}
		if kind == "" || !d.chooses(f.Path, stemOf(f.Path), path.Dir(f.Path)) {
			continue
		}
		info, start, err := formats.DeviceInfo(kind, f)
		if err != nil {
			if d.leaveOut(f, "unreadable"); w.fault == nil {
				w.fault = err
			}
			continue
		}
		if byKind[kind] = append(byKind[kind], wearable{f, info, float64(start) / 1e9}); len(byKind[kind]) > len(w.files) {
			w.kind, w.files = kind, byKind[kind]
		}
	}
	for _, kind := range slices.Sorted(maps.Keys(byKind)) {
		for i := 0; kind != w.kind && i < len(byKind[kind]); i++ {
			d.leaveOut(byKind[kind][i].file, "of another device, which needs a recipe of its own (see --files)")
		}
	}
	return w
}

func (w wearables) holds(f *source.File) bool {
	return slices.ContainsFunc(w.files, func(own wearable) bool { return own.file == f })
}

// writeWearables writes the keys of a device's reader, and reports whether there are such files.
func (d *drafter) writeWearables(tables []*table) bool {
	files := slices.DeleteFunc(slices.Clone(d.wearables.files), func(w wearable) bool { return d.leftOut[w.file] == isCopy })
	if len(files) == 0 {
		return false
	}
	var data []recording
	var paths []string
	var rates []float64
	gyros := 0
	for _, w := range files {
		data, paths, rates = append(data, w.recording(d.wearables.kind)), append(paths, stemOf(w.file.Path)), append(rates, w.info.Rate)
		if d.claimed[w.file] = true; w.info.HasGyro {
			gyros++
		}
	}
	slices.Sort(rates)
	d.rate = rates[len(rates)/2]
	d.line("  name: "+string(d.wearables.kind), "by the content of %s", names.Count(len(files), "file"))
	d.line("  "+d.place, "")
	d.line(fmt.Sprintf("  rate: %v", d.rate), "nominal; samples lie at their true times")
	labels := labelTablesIn(tables, data)
	pattern, hasActivity := d.writeWearers(paths, labels != nil)
	if !hasActivity {
		d.writeLabels(labels, data, pattern)
	}
	d.writeExclusions(tables)
	d.writeGyroscope(gyros, len(files), "file", "g and deg/s, as the device defines them", "g, as the device defines it")
	d.writeWearOptions(files)
	return true
}

// recording stands for the file where labels are matched to it.
func (w wearable) recording(kind device.Kind) recording {
	c := &clock{column: &column{}, unit: layout.Date, seconds: []float64{w.start}, rate: w.info.Rate}
	t := &table{file: w.file, path: stemOf(w.file.Path), allRows: int(w.seconds(kind)*w.info.Rate) + 1}
	return recording{accel: &sensor{table: t, clock: c}}
}

// writeWearers takes the user from the path if that names people, and else from the file's name, as one person wears a device.
func (d *drafter) writeWearers(paths []string, hasLabels bool) (pattern string, hasActivity bool) {
	r := rolesIn(namesOf(paths), given{activity: hasLabels})
	if strings.Contains(d.Files, "{") || r.sureActivity && r.user != nil {
		n := d.writeFiles(paths, "", "", given{activity: hasLabels})
		return n.pattern, n.activity
	}
	depth, folders, stems := strings.Count(paths[0], "/"), map[string]bool{}, map[string]bool{}
	for _, p := range paths {
		if folders[path.Base(path.Dir(p))], stems[path.Base(p)] = true, true; strings.Count(p, "/") != depth {
			depth = -1
		}
	}
	above := "**/"
	if depth >= 0 {
		above = strings.Repeat("*/", depth)
	}
	r = rolesIn(namesOf(paths), given{activity: true})
	switch {
	case r.user != nil && r.sureUser && len(r.user.distinct) > 1:
		pattern = d.writeFiles(paths, "", "", given{activity: true}).pattern
	case depth > 0 && (len(folders) > 1 || isFirstName(strings.ToLower(path.Base(path.Dir(paths[0]))))):
		pattern = above[2:] + "{user}/*"
		d.either(len(stems) < len(paths) || len(folders) == len(paths))(fmt.Sprintf("  files: %q", pattern), "users %s",
			examples(slices.Collect(maps.Keys(folders))))
	default:
		pattern = above + "{user}"
		d.line(fmt.Sprintf("  files: %q", pattern), "each file is one user's: %s", examples(slices.Collect(maps.Keys(stems))))
	}
	if d.patterns = append(d.patterns, pattern); !hasLabels {
		d.line("  activity: {value: unknown}", "to label by a diary of times, put it beside the files and run init again")
	}
	return pattern, false
}

// writeWearOptions proposes what needs hours of recording, if a file is large enough to hold them.
func (d *drafter) writeWearOptions(files []wearable) {
	const enough = 2 * 3600 // seconds, which can hold an hour of non-wear
	var lengths []float64
	for _, w := range files {
		lengths = append(lengths, w.seconds(d.wearables.kind))
	}
	if slices.Max(lengths) >= enough {
		d.line("  calibration: gravity", "correct offsets and gains by the still poses")
		d.line("  non_wear: skip", "leave out an hour or more of lying still")
	}
}

// seconds is the rough length of the file, by its size.
func (w wearable) seconds(kind device.Kind) float64 {
	bytesEach := map[device.Kind]float64{device.Axivity: 512.0 / 120, device.ActiGraph: 2, device.GENEActiv: 12.7}[kind]
	if w.info.HasGyro {
		bytesEach = 512.0 / 40
	}
	return float64(w.file.Size) / bytesEach / w.info.Rate
}
