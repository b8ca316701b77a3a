package formats

import (
	"cmp"
	"fmt"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"daghar/internal/files/delimited"
	"daghar/internal/files/source"
	"daghar/internal/ingest/layout"
	"daghar/internal/ingest/note"
	"daghar/internal/ingest/stream"
)

// A listing is a format's look at the names of the files, before it reads them.
type listing struct {
	session
	root    string
	format  Format
	files   []*source.File
	empty   []*source.File // folders
	ignored bool           // some files belong to another edition of the dataset
}

// A match is a file whose path fits a pattern.
type match struct {
	*source.File
	source string   // folder/name
	parts  []string // what the pattern captured, with numbers in their shortest form
}

// pathPattern compiles an expression for the end of a path, which ignores letter case and the kind of table.
func pathPattern(expression string) *regexp.Regexp {
	const anyTable = `\.(?:csv|tsv|txt|xlsx)(?:\.gz)?`
	expression = strings.NewReplacer(`\.csv`, anyTable, `\.txt`, anyTable).Replace(expression)
	return regexp.MustCompile(`(?i)(?:^|/)` + expression + `$`)
}

// plainPath gives a file's path with each zip as a folder of its name, after the name of the root.
func (l *listing) plainPath(f *source.File) string {
	if f.Depth == 0 {
		return filepath.Base(l.root) + "/" + f.Path
	}
	return strings.NewReplacer(".zip/", "/", ".ZIP/", "/").Replace(filepath.Base(l.root) + "/" + f.Path)
}

// ignore forgets the files of other datasets that come in the same download.
func (l *listing) ignore(other func(path string) bool) {
	kept := slices.DeleteFunc(slices.Clone(l.files), func(f *source.File) bool { return other(f.Path) })
	l.ignored, l.files = len(kept) < len(l.files), kept
}

// data gives the format's data files in the order of their sources. It is an error if there are none. Files that fit
// near but not the format's pattern were probably meant as data, and are counted as left out.
func (l *listing) data(near *regexp.Regexp) ([]match, error) {
	found, others, err := l.find(l.format.pattern)
	if err == nil && len(found) == 0 {
		return nil, l.noFileLike("put the dataset there, zipped or unpacked")
	}
	for _, f := range others {
		if near.MatchString(l.plainPath(f)) {
			l.leaveOut(note.MisnamedFile, 1, f)
		}
	}
	return found, err
}

// find divides the files by a pattern. Files with equal captures are copies, and the least packed one is used.
func (l *listing) find(pattern *regexp.Regexp) (found []match, others []*source.File, err error) {
	files := slices.Clone(l.files)
	slices.SortStableFunc(files, func(a, b *source.File) int { return cmp.Compare(a.Depth, b.Depth) })
	seen := map[string]*source.File{}
	for _, f := range files {
		name := l.plainPath(f)
		parts := pattern.FindStringSubmatch(name)
		if parts == nil {
			others = append(others, f)
			continue
		}
		for i, part := range parts {
			parts[i] = shortest(part)
		}
		key := strings.ToLower(strings.Join(parts[1:], "/"))
		switch first := seen[key]; {
		case first == nil:
			seen[key] = f
			found = append(found, match{f, path.Base(path.Dir(name)) + "/" + f.Name(), parts[1:]})
		case sameBytes(first, f):
			l.leaveOut(note.SecondCopy, 1, f)
		default:
			return nil, nil, fmt.Errorf("%s: is there again, with other content, as %s; remove the wrong one", first, f)
		}
	}
	slices.SortStableFunc(found, func(a, b match) int { return strings.Compare(a.source, b.source) })
	return found, others, nil
}

// sameBytes is false if either file cannot be read, so that neither is dropped.
func sameBytes(a, b *source.File) bool {
	if a.Size != b.Size {
		return false
	}
	first, firstErr := a.Sum()
	second, secondErr := b.Sum()
	return firstErr == nil && secondErr == nil && first == second
}

// shortest drops the leading zeros of a whole number, and leaves other text as it is.
func shortest(text string) string {
	if strings.Trim(text, "0123456789") != "" {
		return text
	}
	for len(text) > 1 && text[0] == '0' {
		text = text[1:]
	}
	return text
}

func (l *listing) holds(pattern *regexp.Regexp) bool {
	return slices.ContainsFunc(l.files, func(f *source.File) bool { return pattern.MatchString(l.plainPath(f)) })
}

func (l *listing) noFileLike(remedy string) error {
	found := "it is empty"
	if len(l.files) > 0 {
		found = "it holds other files, such as " + l.files[len(l.files)/2].Path
	}
	if l.ignored {
		found = "it holds another edition of the dataset"
	}
	for _, other := range all() {
		if other.name != l.format.name && other.pattern != nil && l.holds(other.pattern) {
			found = fmt.Sprintf("it holds what the %s reader reads", other.name)
		}
	}
	if i := slices.IndexFunc(l.files, func(f *source.File) bool { return strings.EqualFold(path.Ext(f.Path), ".rar") }); i >= 0 {
		found, remedy = "it holds the RAR archive "+l.files[i].Path, source.RARAdvice
	}
	return fmt.Errorf("%s: no file like %s is in it: %s; %s", l.root, l.format.example, found, remedy)
}

// A pair is the two files of one recording.
type pair struct{ accel, gyro match }

// pairs matches files whose captures differ only in the one at index sensor, which starts with "a" for the
// accelerometer. They keep the order of the accelerometer's files.
func (l *listing) pairs(files []match, sensor int) []pair {
	key := func(m match) string {
		return strings.ToLower(strings.Join(slices.Delete(slices.Clone(m.parts), sensor, sensor+1), "/"))
	}
	isAccel := func(m match) bool { return m.parts[sensor][0]|0x20 == 'a' }
	partners := map[string][]match{}
	for _, m := range files {
		partners[key(m)] = append(partners[key(m)], m)
	}
	var pairs []pair
	for _, m := range files {
		both := partners[key(m)]
		if gyro := slices.IndexFunc(both, func(m match) bool { return !isAccel(m) }); len(both) < 2 || gyro < 0 {
			l.leaveOut(note.LoneSensor, 1, m.File)
		} else if isAccel(m) {
			pairs = append(pairs, pair{m, both[gyro]})
		}
	}
	return pairs
}

// readPair gives the stream of each file of a pair, or nil if one is empty. The other is then counted as left out.
func (s *session) readPair(p pair, dialect delimited.Layout, accel, gyro layout.Sensor) ([]*stream.Stream, error) {
	a, accelErr := s.readStreams(p.accel.File, dialect, accel)
	g, gyroErr := s.readStreams(p.gyro.File, dialect, gyro)
	streams := slices.Concat(a, g)
	for _, rows := range streams {
		rows.Len() // which reads the file to its end
	}
	err := cmp.Or(accelErr, gyroErr, (&stream.Trial{Streams: streams}).Err())
	if len(streams) == 1 {
		s.report.Add(note.Of(note.LoneSensor, 1).At(streams[0].File, 0))
		s.report.LeaveRest(note.LoneSensor)
		return nil, err
	}
	return streams, err
}
