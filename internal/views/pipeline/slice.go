package pipeline

import (
	"math"

	"daghar/internal/files/strictyaml"
	"daghar/internal/ingest/note"
	"daghar/internal/ingest/record"
	"daghar/internal/numeric/dsp"
)

// maxSteps is the most samples that a window may have of each channel.
const maxSteps = 20_000

// A Trial says whose stretch of signal a window comes from. The windows of one span share it.
type Trial struct {
	User     string
	Serial   string
	Activity string // the source's own code
	Position string // empty unless the dataset has several
	Source   string // the file, as folder/name
}

// A Window is a stretch of time. It is the same in every view, and its user, serial, activity and number name it.
type Window struct {
	*Trial
	Row    int           // the first source row at or after its start, from 0
	Number int           // counts from 0 through the windows of a user, serial and activity; set by Select
	Class  int           // its standard activity code; set by Select
	At     int64         // where its samples were stored, counted in values
	Clock  record.Moment // at its start, if the recipe asks for it
}

// slicing cuts spans into windows.
type slicing struct {
	seconds  float64
	hop      float64 // seconds from one window's start to the next
	trim     float64 // seconds that are left out at each end of a span
	strict   bool    // a window must end before its span does
	majority bool    // windows run on across spans, and take the activity that fills most of them
	place    string  // in the recipe
}

const badLength = "%v s at the %s view's %v Hz is %d samples; give a window from 1 to %d samples"

func readSlicing(v strictyaml.Value, views []view) slicing {
	if !v.Present() {
		return slicing{}
	}
	m := v.Map("seconds", "overlap", "trim", "last", "label")
	seconds, overlap := m.Need("seconds", "3").Float(3, 0.001, 86400), m.Get("overlap").Float(0, 0, 0.999)
	s := slicing{seconds: seconds, hop: seconds * (1 - overlap), place: m.Place()}
	s.trim, s.strict = m.Get("trim").Float(0, 0, 86400), m.Get("last").OneOf("keep", "keep", "drop") == "drop"
	s.majority = m.Get("label").OneOf("span", "span", "majority") == "majority"
	for _, view := range views {
		switch steps := s.steps(view.rate); {
		case view.rate == 0:
		case steps < 1 || steps > maxSteps:
			m.Get("seconds").Faultf(badLength, seconds, view.name, view.rate, steps, maxSteps)
		case dsp.Floor(s.hop, view.rate) < 1:
			m.Get("overlap").Faultf("windows would start less than a sample apart in the %s view; lower it", view.name)
		}
	}
	return s
}

// steps is the number of samples in a window.
func (s slicing) steps(rate float64) int { return dsp.Floor(s.seconds, rate) }

// leftovers are the kinds of the notes about what lies in no window of a span or of a recording.
type leftovers struct{ tooShort, rest note.Kind }

var (
	ofSpan      = leftovers{note.ShortSpan, note.RestOfSpan}
	ofRecording = leftovers{note.ShortRecording, note.RestOfRecording}
)

// windows gives the windows of the wanted spans of a chunk with their start times, and notes what is left.
func (r *Recipe) windows(b chunk, lost *note.Report) (windows []Window, starts []float64) {
	if r.slice.majority {
		windows, starts = r.slice.windowsByMajority(b, r.labels, lost)
	} else {
		windows, starts = r.slice.windowsOfSpans(b, r.labels, lost)
	}
	for i := 0; i < len(windows) && r.clock; i++ {
		windows[i].Clock = b.place.Clock.After(b.before() + starts[i]).Moment()
	}
	if r.clock && !b.place.Clock.Dated && b.Offset == 0 {
		lost.Add(note.Of(note.Undated, 1).At(b.place.File, 0))
	}
	return windows, starts
}

func (s slicing) windowsOfSpans(b chunk, l labels, lost *note.Report) (windows []Window, starts []float64) {
	whole := record.Span{End: b.Seconds()}
	outside, labelledTo := b.noteOf(note.UnlabelledSamples, whole), 0.0
	outside.Ranges = nil
	addOutside := func(until float64) {
		if between := (record.Span{Start: labelledTo, End: until}); b.rows(between) > 0 {
			outside.Ranges = append(outside.Ranges, b.noteOf(outside.Kind, between).Ranges...)
		}
	}
	for _, span := range b.Spans {
		addOutside(span.Start)
		outside.Count, labelledTo = outside.Count-b.rows(span), span.End
		if !l.wants(span.Activity) {
			lost.Add(b.noteOf(note.UnlistedSamples, span))
			continue
		}
		trial := b.trial(span.Activity)
		for _, start := range s.starts(b, span, ofSpan, lost) {
			windows, starts = append(windows, Window{Trial: trial, Row: b.Origin.Row(start)}), append(starts, start)
		}
	}
	addOutside(whole.End)
	lost.Add(outside)
	return windows, starts
}

// noteOf starts a note of the samples of a span that the chunk is responsible for.
func (b chunk) noteOf(kind note.Kind, span record.Span) note.Note {
	return b.note(kind, b.rows(span), max(span.Start, b.from), min(span.End, b.to))
}

func (b chunk) trial(activity string) *Trial {
	return &Trial{b.User, b.Serial, activity, b.Position, b.Source}
}

// rows counts the samples of a span that the chunk is responsible for.
func (b chunk) rows(span record.Span) int {
	return max(int(math.Round((min(span.End, b.to)-max(span.Start, b.from))*b.Rate)), 0)
}

// starts gives the times of those windows of a span that the chunk is responsible for. The chunk in which the span ends counts
// what is left of it.
func (s slicing) starts(b chunk, span record.Span, kinds leftovers, lost *note.Report) (starts []float64) {
	first, end, slack := span.Start+s.trim, span.End-s.trim, dsp.Slack
	if s.strict {
		slack = -slack
	}
	n := math.Floor((end-first-s.seconds)/s.hop+slack) + 1
	before := func(seconds float64) int { return int(max(min(math.Ceil((seconds-first)/s.hop-dsp.Slack), n), 0)) }
	for k := before(b.from); k < before(b.to); k++ {
		starts = append(starts, first+float64(float64(k)*s.hop))
	}
	switch {
	case span.End <= b.from+1e-7 && b.from > 0 || span.End > b.to+1e-7:
	case n < 1:
		lost.Add(b.note(kinds.tooShort, 1, span.Start, span.End))
	default:
		lastStart := first + float64((n-1)*s.hop)
		lost.Add(b.note(note.TrimmedSamples, int(math.Round(2*s.trim*b.Rate)), end, span.End))
		lost.Add(b.note(kinds.rest, int(math.Round((end-lastStart-s.seconds)*b.Rate)), lastStart+s.seconds, end))
	}
	return starts
}

func (s slicing) windowsByMajority(b chunk, l labels, lost *note.Report) (windows []Window, starts []float64) {
	spans, trial := b.Spans, &Trial{}
	for _, start := range s.starts(b, record.Span{Start: -b.before(), End: b.Seconds()}, ofSpan, lost) {
		for len(spans) > 0 && spans[0].End <= start {
			spans = spans[1:]
		}
		activity := mainActivity(spans, start, start+s.seconds)
		if activity == "" || !l.wants(activity) {
			lost.Add(b.note(note.UnlistedWindow, 1, start, start+s.hop))
			continue
		}
		if trial.Activity != activity {
			trial = b.trial(activity)
		}
		windows, starts = append(windows, Window{Trial: trial, Row: b.Origin.Row(start)}), append(starts, start)
	}
	return windows, starts
}

// mainActivity gives the activity that fills most of a time, or "" if more of it has none. A tie goes to the earliest.
func mainActivity(spans []record.Span, from, to float64) (best string) {
	filled, unlabelled := map[string]float64{}, to-from
	var order []string
	for i := 0; i < len(spans) && spans[i].Start < to; i++ {
		seconds := max(min(spans[i].End, to)-max(spans[i].Start, from), 0)
		filled[spans[i].Activity] += seconds
		unlabelled, order = unlabelled-seconds, append(order, spans[i].Activity)
	}
	filled[""] = unlabelled - 2e-7
	for _, activity := range order {
		if filled[activity] > filled[best]+1e-7 {
			best = activity
		}
	}
	return best
}
