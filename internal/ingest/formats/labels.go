package formats

import (
	"regexp"
	"slices"

	"daghar/internal/files/delimited"
	"daghar/internal/files/source"
	"daghar/internal/ingest/layout"
	"daghar/internal/ingest/note"
	"daghar/internal/ingest/stream"
)

// A labelFile is the intervals of one file, by the user and the trial that its columns or its path give.
type labelFile struct {
	namedFile
	lists map[label][]stream.Interval
	order []label
}

// readLabels reads the layout's files of intervals, if it has any.
func (l *listing) readLabels(used map[*source.File]bool) (all []labelFile, err error) {
	if l.Layout.Labels == nil {
		return nil, nil
	}
	files, err := l.matching(l.Layout.Labels.Files, used)
	for i := 0; i < len(files) && err == nil; i++ {
		l.Layout.Complete(&files[i].Names, files[i].Path)
		r := &labelReader{session: &l.session, labelFile: labelFile{namedFile: files[i], lists: map[label][]stream.Interval{}}}
		r.calendar.Order, r.open = l.Layout.Labels.Start.Order, map[label]int{}
		if fault := l.scan(r.File, delimited.Layout{Lenient: l.Layout.Lenient}, r.read); fault != nil {
			err = l.skipFault(note.UnreadableFile, r.File, fault)
		} else {
			all = append(all, r.labelFile)
		}
	}
	return all, err
}

type labelReader struct {
	*session
	labelFile
	calendar delimited.Calendar
	open     map[label]int // the index of an interval that waits for its end
}

func (r *labelReader) read(t *table) (err error) {
	spec := r.Layout.Labels
	startAt, endAt, eventAt := t.find(spec.Start.Column), t.find(spec.End.Column), t.find(spec.Event)
	userAt, trialAt, activityAt := t.find(spec.User), t.find(spec.Trial), t.find(spec.Activity)
	if t.fault != nil {
		return t.fault
	}
	starts, err := appendStamps(nil, t.Table, startAt, spec.Start, &r.calendar)
	endCalendar := delimited.Calendar{Order: r.calendar.Order} // so that the zones are those of the starts
	ends := slices.Repeat([]int64{stream.Forever}, t.Len())
	if endAt >= 0 && err == nil {
		ends, err = appendStamps(nil, t.Table, endAt, spec.End, &endCalendar)
		r.calendar.Order = endCalendar.Order
	}
	for row := 0; row < t.Len() && err == nil; row++ {
		text := func(column int, fromPath string) string {
			if column < 0 {
				return fromPath
			}
			return t.Label(row, column)
		}
		in := stream.Interval{
			Activity: r.spelled(t.Label(row, activityAt)), Start: starts[row], End: ends[row], File: r.String(),
			Line: t.Line(t.Before() + row),
		}
		if zone, _ := r.calendar.ZoneAt(t.Before() + row); spec.Start.Unit == layout.Date {
			in.Spelled, in.Zoned = true, zone.Stated
			if zone.HasOffset {
				in.Offset = &zone.Seconds
			}
		}
		switch faulty := in.Start == stream.NoStamp || in.End < in.Start; {
		case faulty && r.Layout.Lenient:
			r.report.Add(note.Of(note.FaultyLabel, 1).At(in.File, in.Line))
		case faulty:
			err = t.Errorf(row, "the interval lacks a time, or ends before it starts; correct it or remove it")
		case !r.add(label{user: plainName(text(userAt, r.User)), trial: plainName(text(trialAt, r.Trial))}, in, text(eventAt, "")):
			err = t.Errorf(row, "%.40q is no event; use start or stop", text(eventAt, ""))
		}
	}
	return err
}

var startEvent, stopEvent, pointEvent = regexp.MustCompile(`(?i)^(start|begin|on$|onset)`),
	regexp.MustCompile(`(?i)^(stop|end|off|finish)`), regexp.MustCompile(`(?i)^point`)

// IsEvent reports whether a cell says that an activity starts or stops.
func IsEvent(text string) bool { return startEvent.MatchString(text) || stopEvent.MatchString(text) }

// add takes a row. One with no end of its own is ended by the next row or, among events, by the stop of its activity.
// It reports false for an unknown event.
func (r *labelReader) add(owner label, in stream.Interval, event string) bool {
	spec, waits := r.Layout.Labels, owner
	if spec.Event.Given() {
		if waits.activity = in.Activity; !IsEvent(event) {
			return pointEvent.MatchString(event) // which has no length
		}
	}
	if i, isOpen := r.open[waits]; isOpen {
		r.lists[owner][i].End = in.Start
		delete(r.open, waits)
	}
	if stopEvent.MatchString(event) {
		return true
	}
	if !spec.End.Column.Given() {
		r.open[waits] = len(r.lists[owner])
	}
	if r.lists[owner] == nil {
		r.order = append(r.order, owner)
	}
	r.lists[owner] = append(r.lists[owner], in)
	return true
}
