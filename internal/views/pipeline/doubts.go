package pipeline

import (
	"fmt"
	"slices"

	"daghar/internal/ingest/note"
	"daghar/internal/names"
)

// clearedBy gives the keys of the users and the classes that have a window.
func (l labels) clearedBy(windows []Window) map[string]bool {
	cleared := map[string]bool{}
	for i, w := range windows {
		if i == 0 || w.Trial != windows[i-1].Trial {
			cleared[note.UserKey(w.User)], cleared[note.ClassKey(l.className(w.Activity))] = true, true
		}
	}
	return cleared
}

// settle gives a report's notes, with the doubts that neither a batch nor a window has cleared.
func (l labels) settle(report *note.Report, windows []Window) []note.Note {
	cleared := l.clearedBy(windows)
	return report.Settled(func(d note.Doubt) bool { return cleared[d.Key] })
}

// settleReading is settle for a reading that cuts no labelled windows, and so cannot doubt that a user has one.
func settleReading(report *note.Report) []note.Note {
	return report.Settled(func(d note.Doubt) bool { return d.Note.Kind == note.WindowlessUser })
}

// className gives that of a wanted activity.
func (l labels) className(activity string) string {
	if class, listed := l.class(activity); listed {
		return l.classes()[class]
	}
	return names.Fold(activity)
}

// spannedClasses doubts each class that a batch has a span of, until a window of it turns up.
type spannedClasses struct {
	seen   map[string]bool // by activity
	doubts []note.Doubt
}

// add leaves the public datasets alone, whose losses are known.
func (s *spannedClasses) add(r *Recipe, source chunk) {
	for _, span := range source.Spans {
		if r.reader.Layout == nil || s.seen[span.Activity] || !r.labels.wants(span.Activity) {
			continue
		}
		if s.seen == nil {
			s.seen = map[string]bool{}
		}
		s.seen[span.Activity] = true
		class := r.labels.className(span.Activity)
		windowless := note.Of(note.WindowlessClass, 1).About(class, fmt.Sprint(r.slice.seconds))
		s.doubts = append(s.doubts, note.Doubt{Key: note.ClassKey(class), Note: windowless})
	}
}

// noteUnused warns of the activities that the recipe lists and no window has. It passes over those of a class whose spans are
// too short, which has a note of its own.
func (l labels) noteUnused(unused []string, doubts []note.Doubt, windows []Window) note.Note {
	cleared, isDoubted := l.clearedBy(windows), map[string]bool{}
	for _, d := range doubts {
		isDoubted[d.Key] = !cleared[d.Key]
	}
	unused = slices.DeleteFunc(unused, func(activity string) bool { return isDoubted[note.ClassKey(l.className(activity))] })
	return note.Of(note.UnusedLabel, len(unused)).About(names.And(unused), "")
}
