package readers

import (
	"cmp"
	"maps"
	"path"
	"slices"
	"strings"

	"daghar/internal/files/delimited"
	"daghar/internal/files/source"
	"daghar/internal/ingest/layout"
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
	finish func(*Recording) // may be nil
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

var (
	noAccelerometer = Note{Unit: "file", Reason: "with no accelerometer of this app", Remedy: "move it away"}
	otherSensors    = Note{Unit: "file", Reason: "of other sensors, or about the export"}
)

func (a app) reader() reader { return reader{name: a.name, layout: a.example, list: a.list} }

func (a app) list(l *listing) ([]batch, error) {
	used := map[*source.File]bool{}
	labels, err := l.readLabels(used)
	if err != nil {
		return nil, err
	}
	var takes []take
	for _, folder := range foldersOf(l.files, used) {
		for _, e := range a.divide(folder) {
			if t, ok := a.take(l.Layout.Files, e); ok {
				takes = append(takes, t)
				for f := range maps.Values(e.files) {
					used[f] = true
				}
			}
		}
	}
	if takes == nil {
		if l.Layout.Files != nil {
			l.reader.layout = l.Layout.Files.String() + " with " + a.example
		}
		return nil, l.noFileLike("put the app's exports there, zipped or unpacked")
	}
	for _, f := range l.files {
		if _, isTable := source.Stem(f.Path); isTable && !used[f] {
			l.leaveOut(unmatchedFile, 1, f, 0)
		}
	}
	return l.batchesOf(takes, labels)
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
		if !isTable || used[f] {
			continue
		}
		if folders[dir].files == nil {
			folders[dir] = export{dir, map[string]*source.File{}}
		}
		folders[dir].files[strings.ToLower(stem)] = f
	}
	return slices.SortedFunc(maps.Values(folders), func(a, b export) int { return names.Compare(a.path, b.path) })
}

// take names an export by the pattern, which matches it with or without .zip. Its own name is its trial by default.
func (a app) take(pattern *layout.Pattern, e export) (t take, ok bool) {
	name, _ := source.Stem(strings.TrimSuffix(e.path, ".zip"))
	if pattern != nil {
		for _, form := range []string{name, name + ".zip", e.path, path.Dir(e.path), strings.TrimSuffix(path.Dir(e.path), ".zip")} {
			if t.Names, ok = pattern.Match(form); ok {
				break
			}
		}
	}
	t.file, t.finish = e.files[slices.Min(slices.Collect(maps.Keys(e.files)))], a.finish
	t.ownName = strings.Trim(path.Base(name), ".")
	t.inputs = func(s *session) ([]input, error) {
		inputs, err := a.inputs(s, e)
		if err == nil && inputs == nil {
			s.leaveOut(noAccelerometer, len(e.files), t.file, 0)
		} else {
			s.leaveOut(otherSensors, len(e.files)-len(inputs), t.file, 0)
		}
		return inputs, err
	}
	return t, ok || pattern == nil
}

// A glimpse is the top of a table. Its names are bare.
type glimpse struct {
	names, first []string
}

// glimpse looks at a file, which may be nil.
func (s *session) glimpse(f *source.File) (g glimpse, err error) {
	if f == nil {
		return g, nil
	}
	err = s.scan(f, delimited.Layout{}, func(t *delimited.Table) error {
		hasRows := t.Next()
		for i, name := range t.Header {
			if g.names = append(g.names, layout.Bare(name)); hasRows {
				g.first = append(g.first, t.Text(0, i))
			}
		}
		return cmp.Or(t.Err(), errEnough)
	})
	return g, err
}

// cell gives the first row's cell in a column, or "".
func (g glimpse) cell(name string) string {
	if i := slices.Index(g.names, name); i >= 0 && g.first != nil {
		return g.first[i]
	}
	return ""
}

// phoneSensor describes the columns named prefix and x, y, z. It reports whether the table has them, and rows.
func phoneSensor(g glimpse, kind Sensor, prefix string, clock *layout.Clock) (layout.Sensor, bool) {
	sensor := layout.Sensor{Name: string(kind), Kind: string(kind), Clock: clock, Scale: 1, Unit: string(MetersPerSecondSquared)}
	if kind == Gyroscope {
		sensor.Unit = string(RadiansPerSecond)
	}
	for _, axis := range []string{"x", "y", "z"} {
		if sensor.Columns = append(sensor.Columns, layout.Named(prefix+axis)); !slices.Contains(g.names, prefix+axis) {
			return sensor, false
		}
	}
	return sensor, g.first != nil
}
