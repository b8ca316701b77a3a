package pipeline

import (
	"fmt"
	"slices"
	"strings"

	"daghar/internal/names"
	"daghar/readers"
)

// The starts of the keys of the doubts that a window clears.
const userKey, classKey = "user ", "class "

// settle adds to the notes the doubts that nothing has cleared, each key once. It takes linear time.
func settle(notes []readers.Note, doubts []readers.Doubt, cleared map[string]bool) noteSums {
	for _, d := range doubts {
		if d.Cleared {
			cleared[d.Key] = true
		}
	}
	notes, byReason := slices.Clone(notes), map[[2]string]int{}
	for i, n := range notes {
		byReason[[2]string{n.Unit, n.Reason}] = i
	}
	for _, d := range doubts {
		if cleared[d.Key] {
			continue
		}
		cleared[d.Key] = true
		reason := [2]string{d.Note.Unit, d.Note.Reason}
		if i, known := byReason[reason]; known {
			notes[i].Count += d.Note.Count
		} else {
			byReason[reason], notes = len(notes), append(notes, d.Note)
		}
	}
	return notes
}

// settleReading is settle for a reading that keeps no index, and so cannot doubt that a user has a window.
func settleReading(notes []readers.Note, doubts []readers.Doubt) noteSums {
	awaitsWindow := func(d readers.Doubt) bool { return strings.HasPrefix(d.Key, userKey) }
	return settle(notes, slices.DeleteFunc(doubts, awaitsWindow), map[string]bool{})
}

// clearedBy gives the keys of the users and the classes that have a window.
func (l labels) clearedBy(windows []Window) map[string]bool {
	cleared := map[string]bool{}
	for i, w := range windows {
		if i == 0 || w.Trial != windows[i-1].Trial {
			cleared[userKey+w.User], cleared[classKey+l.className(w.Activity)] = true, true
		}
	}
	return cleared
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
	doubts []readers.Doubt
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
		s.doubts = append(s.doubts, readers.Doubt{Key: classKey + class, Note: readers.Note{
			Count: 1, Unit: "class", Reason: "with no window: " + class,
			Remedy: fmt.Sprintf("its spans are too short for %v s, so try a shorter window with `seconds` under `slice`", r.slice.seconds),
		}})
	}
}

// lostClasses gives the keys of the doubts that no window has cleared. A class among them is reported as having spans and
// no window.
func lostClasses(doubts []readers.Doubt, cleared map[string]bool) map[string]bool {
	lost := map[string]bool{}
	for _, d := range doubts {
		lost[d.Key] = !cleared[d.Key]
	}
	return lost
}
