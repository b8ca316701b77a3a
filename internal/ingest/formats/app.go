package formats

import (
	"maps"
	"path"
	"slices"
	"strings"

	"daghar/internal/files/source"
	"daghar/internal/ingest/layout"
	"daghar/internal/ingest/note"
	"daghar/internal/ingest/stream"
	"daghar/internal/names"
)

// An app is a program on a phone that exports recordings. All apps' readers give m/s² and rad/s with Android's signs,
// and include gravity if the export has it.
type app struct {
	name    string
	example string // of an export's file, for messages
	// divide gives the exports that the tables of one folder make up.
	divide func(folder export) []export
	inputs func(*session, export) ([]input, error)
}

// An export is the files of one recording, by their paths below it in lower case and without extension.
type export struct {
	path  string
	files map[string]*source.File
}

// first gives the first of some files that the export has, or nil.
func (e export) first(stems ...string) *source.File {
	for _, stem := range stems {
		if f := e.files[stem]; f != nil {
			return f
		}
	}
	return nil
}

// eachAlone makes an export of each file of a folder.
func eachAlone(folder export) (all []export) {
	for _, stem := range slices.Sorted(maps.Keys(folder.files)) {
		if f := folder.files[stem]; !strings.Contains(stem, "/") {
			all = append(all, export{f.Path, map[string]*source.File{"": f}})
		}
	}
	return all
}

func (a app) format() Format {
	return Format{name: a.name, example: a.example, list: a.list, keys: layout.ExportKeys(), readLayout: layout.ReadExports}
}

func (a app) list(l *listing) ([]Batch, error) {
	used := map[*source.File]bool{}
	l.exclude(used)
	labels, err := l.readLabels(used)
	if err != nil {
		return nil, err
	}
	var sets []fileSet
	for _, folder := range foldersOf(l.files, used) {
		for _, e := range a.divide(folder) {
			if t, ok := a.fileSet(l.Layout.Files, e); ok {
				sets = append(sets, t)
				for f := range maps.Values(e.files) {
					used[f] = true
				}
			}
		}
	}
	if sets == nil {
		if l.Layout.Files != nil {
			l.format.example = l.Layout.Files.String() + " with " + a.example
		}
		return nil, l.noFileLike("put the app's exports there, zipped or unpacked")
	}
	for _, f := range l.files {
		if _, isTable := source.Stem(f.Path); isTable && !used[f] {
			l.leaveOut(note.UnmatchedFile, 1, f)
		}
	}
	return l.batchesOf(sets, labels), nil
}

// foldersOf groups the tables by the folder or zip that holds them. A folder named meta belongs to the one around it.
func foldersOf(files []*source.File, used map[*source.File]bool) []export {
	folders := map[string]export{}
	for _, f := range files {
		stem, isTable := source.Stem(f.Name())
		dir := path.Dir(f.Path)
		if strings.EqualFold(path.Base(dir), "meta") {
			dir, stem = path.Dir(dir), "meta/"+stem
		}
		if !isTable && !source.IsWorkbook(f.Path) || used[f] {
			continue
		}
		if folders[dir].files == nil {
			folders[dir] = export{dir, map[string]*source.File{}}
		}
		folders[dir].files[strings.ToLower(stem)] = f
	}
	return slices.SortedFunc(maps.Values(folders), func(a, b export) int { return names.Compare(a.path, b.path) })
}

// fileSet names an export by the pattern, which matches it with or without .zip. Its own name is its trial by default.
func (a app) fileSet(pattern *layout.Pattern, e export) (t fileSet, ok bool) {
	name, _ := source.Stem(strings.TrimSuffix(e.path, ".zip"))
	if source.IsWorkbook(e.path) {
		name = strings.TrimSuffix(e.path, path.Ext(e.path))
	}
	if pattern != nil {
		for _, form := range []string{name, name + ".zip", e.path, path.Dir(e.path), strings.TrimSuffix(path.Dir(e.path), ".zip")} {
			if t.Names, ok = pattern.Match(form); ok {
				break
			}
		}
	}
	t.file = e.files[slices.Min(slices.Collect(maps.Keys(e.files)))]
	t.ownName = strings.Trim(path.Base(name), ".")
	t.inputs = func(s *session) ([]input, error) {
		inputs, err := a.inputs(s, e)
		if err == nil && inputs == nil {
			s.leaveOut(note.NoAccelerometer, len(e.files), t.file)
		} else if inputs = s.chooseGyroscope(inputs); err == nil && inputs == nil {
			s.leaveOut(note.NoGyroscope, 1, t.file)
		} else {
			s.leaveOut(note.OtherSensorFile, len(e.files)-len(inputs), t.file)
		}
		return inputs, err
	}
	return t, ok || pattern == nil
}

// chooseGyroscope gives the inputs without a gyroscope that the recipe ignores, or nil if they lack one that it requires.
func (s *session) chooseGyroscope(inputs []input) []input {
	isGyro, found := func(sensor layout.Sensor) bool { return sensor.Kind == stream.Gyro }, false
	for i, in := range inputs {
		if found = found || slices.ContainsFunc(in.sensors, isGyro); s.Layout.Gyroscope == layout.Ignored {
			inputs[i].sensors = slices.DeleteFunc(in.sensors, isGyro)
		}
	}
	if !found && s.Layout.Gyroscope == layout.Required {
		return nil
	}
	return slices.DeleteFunc(inputs, func(in input) bool { return len(in.sensors) == 0 })
}

// phoneSensor describes the columns named prefix and x, y, z. It reports whether the table has them, and rows.
func phoneSensor(h header, kind stream.Kind, prefix string, clock *layout.Clock) (layout.Sensor, bool) {
	sensor := inColumns(stream.Axes(kind, "m/s2", false), clock, columnsXYZ(prefix)...)
	if kind == stream.Gyro {
		sensor.Unit = "rad/s"
	}
	return sensor, h.first != nil &&
		!slices.ContainsFunc(sensor.Columns, func(c layout.Column) bool { return !slices.Contains(h.names, c.Name) })
}
