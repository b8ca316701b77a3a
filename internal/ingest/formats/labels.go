package formats

import (
	"cmp"
	"slices"

	"daghar/internal/files/delimited"
	"daghar/internal/files/source"
	"daghar/internal/ingest/stream"
)

// intervals are the labelled stretches of time, by user and trial. Where their files do not give one, it is empty.
type intervals map[label]*stream.Intervals

// of gives the intervals that name a trial most exactly.
func (all intervals) of(user, trial string) *stream.Intervals {
	user, trial = plainName(user), plainName(trial)
	return cmp.Or(all[label{user: user, trial: trial}], all[label{user: user}], all[label{trial: trial}], all[label{}],
		&stream.Intervals{})
}

// readLabels reads the layout's files of intervals, if it has any.
func (l *listing) readLabels(used map[*source.File]bool) (intervals, error) {
	spec, lists, all := l.Layout.Labels, map[label][]stream.Interval{}, intervals{}
	if spec == nil {
		return all, nil
	}
	files, err := l.matching(spec.Files, used)
	for i := 0; i < len(files) && err == nil; i++ {
		calendar := &delimited.Calendar{Order: spec.Start.Order}
		err = l.scan(files[i].File, delimited.Layout{}, func(t *table) error { return l.readIntervals(t, files[i], calendar, lists) })
	}
	for key, list := range lists {
		all[key] = stream.NewIntervals(merged(list), spec.FromStart)
	}
	return all, err
}

func (l *listing) readIntervals(t *table, f namedFile, calendar *delimited.Calendar, lists map[label][]stream.Interval) error {
	spec := l.Layout.Labels
	startAt, endAt := t.find(spec.Start.Column), t.find(spec.End.Column)
	userAt, trialAt, activityAt := t.find(spec.User), t.find(spec.Trial), t.find(spec.Activity)
	if t.fault != nil {
		return t.fault
	}
	starts, startErr := appendStamps(nil, t.Table, startAt, spec.Start, calendar)
	ends, endErr := appendStamps(nil, t.Table, endAt, spec.End, calendar)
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
		if starts[row] == stream.NoStamp || ends[row] < starts[row] {
			return t.Errorf(row, "the interval lacks a time, or ends before it starts; correct it or remove it")
		}
		key := label{user: name(userAt, f.User), trial: name(trialAt, f.Trial)}
		lists[key] = append(lists[key], stream.Interval{
			Activity: l.spelled(t.Label(row, activityAt)), Start: starts[row], End: ends[row],
			File: f.String(), Line: t.Line(t.Before() + row),
		})
	}
	return nil
}

// merged joins the neighbours in time that touch and have one activity.
func merged(list []stream.Interval) (out []stream.Interval) {
	slices.SortStableFunc(list, func(a, b stream.Interval) int { return cmp.Compare(a.Start, b.Start) })
	for _, in := range list {
		if last := len(out) - 1; last >= 0 && out[last].Activity == in.Activity && out[last].End >= in.Start {
			out[last].End = max(out[last].End, in.End)
		} else if in.End > in.Start {
			out = append(out, in)
		}
	}
	return out
}
