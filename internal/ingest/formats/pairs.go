package formats

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"daghar/internal/files/source"
	"daghar/internal/ingest/layout"
	"daghar/internal/ingest/note"
	"daghar/internal/names"
)

// partnerFiles are those of a pattern for another sensor, a clock or the activities.
type partnerFiles struct {
	files []namedFile
	byKey map[string]*source.File
}

// pairFiles joins the files whose paths agree in all that both patterns capture.
func (l *listing) pairFiles(firsts []namedFile, partners map[string]*partnerFiles) (sets []fileSet, err error) {
	patterns, paired := slices.Sorted(maps.Keys(partners)), map[*source.File]bool{}
	for _, pattern := range patterns {
		p := partners[pattern]
		p.byKey = map[string]*source.File{}
		for _, f := range p.files {
			key := sharedKey(f.Names, firsts[0].Names)
			if other := p.byKey[key]; other != nil {
				return nil, fmt.Errorf("%s: cannot be told from %s; put {trial} into the `files` of both sensors", other, f)
			}
			p.byKey[key] = f.File
		}
	}
	for _, first := range firsts {
		own := map[string]*source.File{}
		for pattern, p := range partners {
			own[pattern] = p.byKey[sharedKey(first.Names, p.files[0].Names)]
		}
		if slices.Contains(slices.Collect(maps.Values(own)), nil) {
			l.leaveOut(note.LoneSensor, 1, first.File)
			continue
		}
		for _, f := range own {
			paired[f] = true
		}
		inputs := l.inputsOf(first, own)
		sets = append(sets, fileSet{Names: first.Names, file: first.File,
			inputs: func(*session) ([]input, error) { return inputs, nil }})
	}
	for _, pattern := range patterns {
		for _, f := range partners[pattern].files {
			if !paired[f.File] {
				l.leaveOut(note.LoneSensor, 1, f.File)
			}
		}
	}
	return sets, nil
}

// inputsOf says what to read of a file and of its partners, which come by their patterns. A sensor with no files of its own is in
// the first file.
func (l *listing) inputsOf(first namedFile, partners map[string]*source.File) (inputs []input) {
	spec := l.Layout
	spec.Complete(&first.Names, first.Path)
	own := spec.For(first.Path, first.User)
	for _, sensor := range own.Sensors {
		inputs = withSensor(inputs, cmp.Or(partners[cmp.Or(sensor.Files, spec.Files).String()], first.File), sensor)
	}
	// Rows at the recipe's rate need no stamps, unless some are bridged or are another sensor's.
	hasTags := slices.ContainsFunc(own.Sensors, func(s layout.Sensor) bool { return s.Tags != nil })
	for i := range inputs {
		if inputs[i].sides, inputs[i].dialect.Skip = partners, own.Skip; own.Rate != spec.Rate || spec.Bridge || hasTags {
			inputs[i].rowRate = own.Rate
		}
	}
	if spec.Activity.Files != nil {
		inputs[0].activityFile = partners[spec.Activity.Files.String()]
	}
	return inputs
}

// sharedKey gives those of a file's names that a file of another pattern has too.
func sharedKey(n, other layout.Names) string {
	var key []string
	for _, pair := range [][2]string{{n.User, other.User}, {n.Activity, other.Activity}, {n.Trial, other.Trial}} {
		if pair[0] != "" && pair[1] != "" {
			key = append(key, plainName(pair[0]))
		}
	}
	if len(n.Stars) == len(other.Stars) {
		key = append(key, n.Stars...)
	}
	return strings.Join(key, "\x00")
}

// plainName gives the form in which two files' names for a user or a trial are equal.
func plainName(name string) string { return shortest(names.Fold(name)) }
