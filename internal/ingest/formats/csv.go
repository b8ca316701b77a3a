package formats

import (
	"cmp"
	"fmt"
	"path"
	"regexp"
	"slices"
	"strings"

	"daghar/internal/files/source"
	"daghar/internal/ingest/layout"
	"daghar/internal/ingest/note"
	"daghar/internal/names"
)

var aboutTheData = regexp.MustCompile(`(?i)^(read.?me|manual|licen[cs]e)`)

// A namedFile is a file with what its path says of it.
type namedFile struct {
	*source.File
	layout.Names
}

func csv() Format {
	return Format{name: "csv", list: listTables, keys: layout.TableKeys(), readLayout: layout.ReadTables}
}

// listTables makes a batch of each file that the layout's pattern matches, with the files of its other sensors.
func listTables(l *listing) ([]Batch, error) {
	spec, used := l.Layout, map[*source.File]bool{}
	l.exclude(used)
	labels, err := l.readLabels(used)
	if err != nil {
		return nil, err
	}
	// The other patterns choose first, so that the main one need not tell their files apart.
	main, partners := cmp.Or(spec.Sensors[0].Files, spec.Files), map[string]*partnerFiles{}
	for _, pattern := range spec.OtherPatterns() {
		if partners[pattern.String()] == nil && pattern.String() != main.String() {
			files, err := l.matching(pattern, used)
			if partners[pattern.String()] = (&partnerFiles{files: files}); err != nil {
				return nil, err
			}
		}
	}
	firsts, err := l.matching(main, used)
	if err != nil {
		return nil, err
	}
	l.countUnused(used, firsts)
	l.settleExceptions(firsts)
	sets, err := l.pairFiles(firsts, partners)
	if err != nil {
		return nil, err
	}
	return l.batchesOf(sets, labels), nil
}

// exclude counts the files that the recipe excludes as used.
func (l *listing) exclude(used map[*source.File]bool) {
	for _, f := range l.files {
		if l.Layout.Excludes(f.Path) {
			used[f] = true
			l.leaveOut(note.ExcludedFile, 1, f)
		}
	}
}

// matching gives the files that fit a pattern and are not yet used, of which there must be one. Of a file that is there
// both packed and unpacked, it takes the least packed.
func (l *listing) matching(pattern *layout.Pattern, used map[*source.File]bool) (found []namedFile, err error) {
	seen, alike := map[string]int{}, map[string][]int{} // places in found, by names and by a file's name and size
	for _, f := range l.files {
		n, ok := pattern.Match(f.Path)
		if !ok || used[f] {
			continue
		}
		used[f] = true
		key := strings.Join(append([]string{n.User, n.Activity, n.Trial}, n.Stars...), "\x00")
		i, twice := seen[key]
		isCopy := twice && sameBytes(found[i].File, f)
		if pattern.AtAnyDepth() && !twice { // unpacking a zip may have moved its files
			moved := fmt.Sprint(f.Name(), f.Size, n.User, "/", n.Activity, "/", n.Trial, n.Stars[1:])
			at := slices.IndexFunc(alike[moved], func(i int) bool { return found[i].Depth != f.Depth && sameBytes(found[i].File, f) })
			if at >= 0 {
				i, twice, isCopy = alike[moved][at], true, true
			} else {
				alike[moved] = append(alike[moved], len(found))
			}
		}
		switch {
		case !twice:
			seen[key], found = len(found), append(found, namedFile{f, n})
		case !isCopy:
			fault := fmt.Errorf("%s: is there again, with other content or in another form, as %s; remove one", found[i], f)
			if err := l.skipFault(note.SameNames, f, fault); err != nil {
				return nil, err
			}
		case f.Depth < found[i].Depth:
			f, found[i].File = found[i].File, f
			fallthrough
		default:
			l.leaveOut(note.SecondCopy, 1, f)
		}
	}
	if found == nil {
		l.format.example = pattern.String()
		return nil, l.noFileLike("correct `files` in the recipe, or name the data's folder with --data")
	}
	slices.SortStableFunc(found, func(a, b namedFile) int {
		return slices.CompareFunc(append([]string{a.User, a.Activity, a.Trial}, a.Stars...),
			append([]string{b.User, b.Activity, b.Trial}, b.Stars...), func(x, y string) int {
				return names.Compare(strings.ToLower(x), strings.ToLower(y))
			})
	})
	return found, nil
}

// countUnused counts the tables that no pattern matched, and warns of the folders that lie as those of the data do and
// gave nothing.
func (l *listing) countUnused(used map[*source.File]bool, data []namedFile) {
	fruitful, parents := map[string]bool{}, map[string]bool{}
	for f := range used {
		for dir := path.Dir(f.Path); dir != "."; dir = path.Dir(dir) {
			fruitful[dir] = true
		}
	}
	for _, f := range data {
		parents[path.Dir(f.Path)] = true
	}
	for _, f := range l.files {
		if _, isTable := source.Stem(f.Path); used[f] || !isTable {
			continue
		}
		dir := path.Dir(f.Path)
		beside := parents[dir] || !fruitful[dir] && path.Dir(dir) == path.Dir(path.Dir(data[0].Path))
		if beside && !aboutTheData.MatchString(f.Name()) && strings.EqualFold(path.Ext(f.Path), path.Ext(data[0].Path)) {
			l.leaveOut(note.NearlyMatchedFile, 1, f)
		} else {
			l.leaveOut(note.UnmatchedFile, 1, f)
		}
	}
	for _, dir := range l.empty {
		if strings.Count(dir.Path, "/") < strings.Count(l.Layout.Files.String(), "/")+strings.Count(l.Layout.Files.String(), "**") {
			l.leaveOut(note.EmptyFolder, 1, dir)
		}
	}
}
