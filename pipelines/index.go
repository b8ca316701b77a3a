package pipelines

import (
	"math"
	"slices"

	"daghar/internal/ingest/note"
	"daghar/internal/views/pipeline"
	"daghar/readers"
)

// An Index lists every window of a dataset, before the split and the balance.
type Index struct {
	Windows []Window        // in reading order
	Shapes  []Shape         // of each of the job's views; nil if there is no window
	Files   []readers.File  // that were read
	Notes   []readers.Note  // what was left out, added up by reason
	Doubts  []readers.Doubt // in reading order; Select makes notes of those that hold

	Calibrations []readers.Calibration
}

// A Shape describes the windows of a view: their Channels, Units, Steps and Rate. The samples of one are Steps values of each
// channel in turn.
type Shape = pipeline.Shape

// A Trial says whose stretch of signal a window comes from: its User, Serial, Activity, Position and Source. The windows of one
// span share it.
type Trial = pipeline.Trial

// A Window is a stretch of time. It is the same in every view, and its user, serial, activity and number name it.
type Window struct {
	*Trial
	Row    int   // the first source row at or after its start, from 0
	Number int   // counts from 0 through the windows of a user, serial and activity; set by Select
	Class  int   // its standard activity code; set by Select
	At     int64 // where its samples were stored, counted in values
}

// Append adds the index of the next shard, whose windows must have the same shapes. The views are those of its job.
func (x *Index) Append(other *Index, views []string) error {
	// One window is enough to name the index in a message.
	whole, next := x.summary(1), other.summary(math.MaxInt)
	if err := whole.Append(next, views); err != nil {
		return err
	}
	x.Shapes, x.Notes = whole.Shapes, notesOf(whole.Notes)
	x.Windows, x.Files = append(x.Windows, other.Windows...), append(x.Files, other.Files...)
	x.Doubts, x.Calibrations = append(x.Doubts, other.Doubts...), append(x.Calibrations, other.Calibrations...)
	return nil
}

// summary gives the index's shapes and notes in the inner types, with up to so many of its windows.
func (x *Index) summary(windows int) *pipeline.Index {
	if x == nil {
		return nil
	}
	inner := &pipeline.Index{Shapes: x.Shapes, Windows: convert(x.Windows[:min(len(x.Windows), windows)], Window.inner)}
	inner.Notes = convert(x.Notes, innerNote)
	return inner
}

// withDoubts is summary with the doubts too, which is all that a draw needs.
func (x *Index) withDoubts(windows int) *pipeline.Index {
	inner := x.summary(windows)
	if inner != nil {
		inner.Doubts = convert(x.Doubts, func(d readers.Doubt) note.Doubt {
			return note.Doubt{Key: d.Key, Note: innerNote(d.Note), Cleared: d.Cleared}
		})
	}
	return inner
}

func indexOf(inner *pipeline.Index) *Index {
	if inner == nil {
		return nil
	}
	return &Index{
		Windows: convert(inner.Windows, windowOf), Shapes: inner.Shapes, Files: inner.Files, Notes: notesOf(inner.Notes),
		Calibrations: inner.Calibrations,
		Doubts: convert(inner.Doubts, func(d note.Doubt) readers.Doubt {
			return readers.Doubt{Key: d.Key, Note: readers.Note(d.Note.InWords()), Cleared: d.Cleared}
		}),
	}
}

func windowOf(w pipeline.Window) Window { return Window{w.Trial, w.Row, w.Number, w.Class, w.At} }

func (w Window) inner() pipeline.Window {
	return pipeline.Window{Trial: w.Trial, Row: w.Row, Number: w.Number, Class: w.Class, At: w.At}
}

func notesOf(notes []note.Note) []readers.Note {
	return convert(note.Summary(notes), func(w note.Words) readers.Note { return readers.Note(w) })
}

func innerNote(n readers.Note) note.Note { return note.FromWords(note.Words(n)) }

// convert gives nil for an empty list.
func convert[From, To any](list []From, each func(From) To) (converted []To) {
	converted = slices.Grow(converted, len(list))
	for _, item := range list {
		converted = append(converted, each(item))
	}
	return converted
}
