package formats

import (
	"errors"
	"math"
	"slices"

	"daghar/internal/files/delimited"
	"daghar/internal/ingest/layout"
	"daghar/internal/ingest/note"
)

// settleExceptions drops the exceptions that their files' own data rules out.
func (l *listing) settleExceptions(files []namedFile) {
	spec := *l.Layout
	spec.Exceptions = slices.DeleteFunc(slices.Clone(spec.Exceptions), func(e layout.Exception) bool {
		return e.Unless != nil && l.rulesOut(e, files)
	})
	l.Layout = &spec
}

// rulesOut tests an exception's condition on the first of its files that has the rows for it.
func (l *listing) rulesOut(e layout.Exception, files []namedFile) bool {
	var untold []namedFile
	for _, f := range files {
		if l.Layout.Complete(&f.Names, f.Path); !e.Covers(f.Path, f.User) {
			continue
		}
		if mean := l.meanOf(f, e); !math.IsNaN(mean) {
			return mean < e.Unless.Below
		}
		untold = append(untold, f)
	}
	if untold != nil {
		l.leaveOut(note.UntestedException, len(untold), untold[0].File)
	}
	return false
}

// meanOf gives that of the condition's column in the first rows that it marks, or NaN if there are none.
func (l *listing) meanOf(f namedFile, e layout.Exception) float64 {
	const enoughRows = 20_000
	look, enough := &session{Options: l.Options, report: &note.Report{}, isAgain: true}, errors.New("enough rows")
	defer look.close()
	sum, n := 0.0, 0
	_ = look.scan(f.File, delimited.Layout{Skip: e.Skip, Lenient: l.Layout.Lenient}, func(t *table) error { // a fault comes again
		at, tagsAt := t.find(e.Unless.Column), t.findTags(e.Unless.Rows)
		if t.fault != nil {
			return t.fault
		}
		values, err := t.AppendFloats(nil, at)
		for row := 0; err == nil && row < t.Len(); row++ {
			if !math.IsNaN(values[row]) && t.hasTags(row, tagsAt, e.Unless.Rows) {
				sum, n = sum+values[row], n+1
			}
		}
		if n >= enoughRows {
			return enough
		}
		return err
	})
	return sum / float64(n)
}
