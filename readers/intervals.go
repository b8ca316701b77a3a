package readers

import (
	"cmp"
	"fmt"
	"slices"

	"daghar/internal/files/delimited"
	"daghar/internal/files/source"
	"daghar/internal/ingest/layout"
)

// intervals are the labelled stretches of time, by user and trial. Where their files do not give one, it is empty.
type intervals struct {
	of        map[label][]labelled // by start
	fromStart bool
}

type labelled struct {
	activity   string
	start, end int64 // nanoseconds
	file       *source.File
	line       int
}

// readLabels reads the layout's files of intervals, if it has any.
func (l *listing) readLabels(used map[*source.File]bool) (intervals, error) {
	spec := l.Layout.Labels
	if spec == nil {
		return intervals{}, nil
	}
	all := intervals{map[label][]labelled{}, spec.FromStart}
	files, err := l.matching(spec.Files, used)
	for _, f := range files {
		err = cmp.Or(err, l.scan(f.File, delimited.Layout{}, func(t *delimited.Table) error { return all.read(t, f, spec) }))
	}
	for _, list := range all.of {
		slices.SortStableFunc(list, func(a, b labelled) int { return cmp.Compare(a.start, b.start) })
	}
	return all, err
}

func (all intervals) read(t *delimited.Table, f namedFile, spec *layout.Labels) error {
	calendar := &delimited.Calendar{Order: spec.Start.Order}
	for t.Next() {
		l := &locator{table: t, file: f.File}
		startAt, endAt := l.find(spec.Start.Column), l.find(spec.End.Column)
		userAt, trialAt, activityAt := l.find(spec.User), l.find(spec.Trial), l.find(spec.Activity)
		if l.err != nil {
			return l.err
		}
		starts, startErr := appendStamps(nil, t, startAt, spec.Start, calendar)
		ends, endErr := appendStamps(nil, t, endAt, spec.End, calendar)
		if err := cmp.Or(startErr, endErr); err != nil {
			return err
		}
		for row := range t.Len() {
			name := func(column int, fromPath string) string {
				if column < 0 {
					return plainName(fromPath)
				}
				return plainName(t.Label(row, column))
			}
			if starts[row] == delimited.NoInteger || ends[row] < starts[row] {
				return t.Errorf(row, "the interval lacks a time, or ends before it starts; correct it or remove it")
			}
			key := label{user: name(userAt, f.User), trial: name(trialAt, f.Trial)}
			in := labelled{t.Label(row, activityAt), starts[row], ends[row], f.File, t.Line(t.Before() + row)}
			all.of[key] = append(all.of[key], in)
		}
	}
	return nil
}

// spans gives what lies of the intervals in a recording, which starts some seconds after the first stamp of its series.
func (all intervals) spans(r *Recording, origin int64, seconds float64) (spans []Span, err error) {
	user, trial := plainName(r.User), plainName(r.Serial)
	var list []labelled
	for _, key := range []label{{}, {trial: trial}, {user: user}, {user: user, trial: trial}} {
		if all.of[key] != nil {
			list = all.of[key]
		}
	}
	if all.fromStart {
		origin = 0
	}
	var before labelled
	for _, in := range list {
		start, end := max(float64(in.start-origin)/1e9-seconds, 0), min(float64(in.end-origin)/1e9-seconds, r.Seconds())
		if end <= start {
			continue
		}
		if spans != nil && in.start < before.end && plainName(in.activity) != plainName(before.activity) {
			return nil, fmt.Errorf("%s:%d: overlaps the interval on line %d, which has another activity; correct one, "+
				"or tell them apart with `user` or `trial` under `labels`", in.file, in.line, before.line)
		}
		if spans = append(spans, Span{in.activity, start, end}); len(spans) == 1 || in.end > before.end {
			before = in
		}
	}
	return spans, nil
}
