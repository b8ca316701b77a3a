package formats

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"daghar/internal/ingest/layout"
	"daghar/internal/ingest/note"
	"daghar/internal/ingest/stream"
)

// intervals are the labelled stretches of time of a dataset.
type intervals struct {
	lists   map[owner]*stream.Intervals
	byStars bool // each file of labels belongs to the recordings whose patterns' stars match the same
}

// An owner says whose some intervals are. What their files do not give is empty.
type owner struct{ user, trial, stars string }

func starsOf(n layout.Names) string { return strings.ToLower(strings.Join(n.Stars, "\x00")) }

// of gives the intervals that name a trial most exactly.
func (all intervals) of(t *stream.Trial, set fileSet) *stream.Intervals {
	user, trial, stars := plainName(t.User), plainName(t.Serial), ""
	if all.byStars {
		stars = starsOf(set.Names)
	}
	return cmp.Or(all.lists[owner{user, trial, stars}], all.lists[owner{user, "", stars}], all.lists[owner{"", trial, stars}],
		all.lists[owner{"", "", stars}], &stream.Intervals{})
}

// intervalsOf sorts the intervals by their owners, and raises a doubt for each, which the recording that it labels clears.
func (l *listing) intervalsOf(files []labelFile, sets []fileSet) intervals {
	stars, lists := map[string]bool{}, map[owner][]stream.Interval{}
	for _, set := range sets {
		stars[starsOf(set.Names)] = true
	}
	all := intervals{map[owner]*stream.Intervals{},
		!slices.ContainsFunc(files, func(f labelFile) bool { return !stars[starsOf(f.Names)] })}
	var order []owner
	for _, f := range files {
		for _, name := range f.order {
			key := owner{name.user, name.trial, ""}
			if all.byStars {
				key.stars = starsOf(f.Names)
			}
			if lists[key] == nil {
				order = append(order, key)
			}
			lists[key] = append(lists[key], f.lists[name]...)
		}
	}
	for _, key := range order {
		list, unmatched := l.merged(lists[key]), note.Of(note.UnmatchedLabel, 1)
		if key.user != "" {
			unmatched.Subject = ", of user " + key.user
		}
		for _, in := range list {
			l.report.Doubt(in.Key(), unmatched.At(in.File, in.Line))
		}
		all.lists[key] = stream.NewIntervals(list, l.Layout.Labels.FromStart)
		all.lists[key].Shifted = math.Abs(l.Layout.Labels.Shift) >= smallestOffset
	}
	return all
}

// smallestOffset is the fewest seconds by which two time zones differ. A smaller `shift` only sets two clocks right.
const smallestOffset = 900

// merged shifts the intervals, and joins the neighbours in time that touch and have one activity. If bad rows are skipped, an
// interval that reaches into the next one ends where that starts.
func (l *listing) merged(list []stream.Interval) (out []stream.Interval) {
	slices.SortStableFunc(list, func(a, b stream.Interval) int { return cmp.Compare(a.Start, b.Start) })
	shift := int64(math.Round(l.Layout.Labels.Shift * 1e9))
	if l.Layout.Labels.Start.Unit == layout.Row {
		shift /= 1e9
	}
	for _, in := range list {
		if in.Start += shift; in.End != stream.Forever {
			in.End += shift
		}
		switch last := len(out) - 1; {
		case in.End <= in.Start || in.Activity == "":
		case last >= 0 && out[last].Activity == in.Activity && out[last].End >= in.Start:
			out[last].End = max(out[last].End, in.End)
		case last >= 0 && l.Layout.Lenient && in.Start > out[last].Start && in.Start < out[last].End && in.End >= out[last].End:
			l.report.Add(note.Of(note.OverlappingLabel, 1).At(out[last].File, out[last].Line))
			out[last].End = in.Start
			fallthrough
		default:
			out = append(out, in)
		}
	}
	return out
}

// labelsByRow reads intervals as rows of a table, from their start up to their end.
func (s *session) labelsByRow(all *stream.Intervals, table *groupReader) *stream.Labels {
	labels, end := &stream.Labels{}, 0
	_ = table.readAll() // the trial's streams give its fault
	for _, in := range all.All() {
		if from, to := int(min(max(in.Start, int64(end)), int64(table.rows))), int(min(in.End, int64(table.rows))); from < to {
			if from > end {
				labels.Add(end, "")
			}
			labels.Add(from, in.Activity)
			s.report.Clear(in.Key())
			end = to
		}
	}
	labels.Add(end, "")
	return labels
}
