package pipelines

import (
	"math"
	"slices"

	"daghar/internal/dsp"
	"daghar/internal/strictyaml"
	"daghar/readers"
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
	Row    int   // the first source row at or after its start, from 0
	Number int   // counts from 0 through the windows of a user, serial and activity; set by Select
	Class  int   // its standard activity code; set by Select
	At     int64 // where its samples were stored, counted in values
}

// slicing cuts spans into windows.
type slicing struct {
	seconds float64
	hop     float64 // seconds from one window's start to the next
	place   string  // in the recipe
}

const badLength = "%v s at the %s view's %v Hz is %d samples; give a window from 1 to %d samples"

func readSlicing(v strictyaml.Value, views []view) slicing {
	if !v.Present() {
		return slicing{}
	}
	m := v.Map("seconds", "overlap")
	seconds, overlap := m.Need("seconds", "3").Float(3, 0.001, 86400), m.Get("overlap").Float(0, 0, 0.999)
	s := slicing{seconds: seconds, hop: seconds * (1 - overlap), place: m.Place()}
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

// The losses of slicing.
var (
	unlistedRows = readers.Note{Unit: "row", Reason: "of activities that the recipe does not use"}
	outsideSpans = readers.Note{Unit: "row", Reason: "outside any labelled span"}
	leftOverRows = readers.Note{Unit: "row", Reason: "after the last whole window of a span"}
	tooShort     = readers.Note{Unit: "span", Reason: "too short for a window"}
)

// windows gives the windows of the wanted spans of r with their start times, and counts what is left.
func (s slicing) windows(r *readers.Recording, l labels, lost *tally) (windows []Window, starts []float64) {
	rows := func(seconds float64) int { return max(int(math.Round(seconds*r.Rate)), 0) }
	outside := r.Len()
	for _, span := range r.Spans {
		length := span.End - span.Start
		outside -= rows(length)
		n := int(math.Floor((length-s.seconds)/s.hop+dsp.Slack)) + 1
		switch {
		case !l.wants(span.Activity):
			lost.count(unlistedRows, rows(length))
		case n < 1:
			lost.count(tooShort, 1)
		default:
			trial := &Trial{r.User, r.Serial, span.Activity, r.Position, r.Source}
			windows, starts = slices.Grow(windows, n), slices.Grow(starts, n)
			for k := range n {
				start := span.Start + float64(float64(k)*s.hop)
				windows, starts = append(windows, Window{Trial: trial, Row: r.Origin.Row(start)}), append(starts, start)
			}
			lost.count(leftOverRows, rows(span.End-starts[len(starts)-1]-s.seconds))
		}
	}
	lost.count(outsideSpans, outside)
	return windows, starts
}

// appendSamples appends one window of r to dst, channel after channel.
func (s slicing) appendSamples(dst []float32, r *readers.Recording, start float64) ([]float32, error) {
	steps := s.steps(r.Rate)
	first := min(dsp.Ceil(start, r.Rate), r.Len()-steps) // the slack in rounding may put the last window a sample late
	if first < 0 {
		return nil, stepFault(s.place, r, "%d samples are too few for a window of %d; shorten it", r.Len(), steps)
	}
	for _, c := range r.Channels {
		dst = slices.Grow(dst, steps)[:len(dst)+steps]
		out := dst[len(dst)-steps:]
		for i, x := range c.Values[first : first+steps] {
			if !(math.Abs(x) <= math.MaxFloat32) {
				return nil, stepFault(s.place, r, "%s reaches %v near row %d, which no 32-bit float holds; "+
					"correct the values there", c.Name, x, r.Origin.Row(start))
			}
			out[i] = float32(x)
		}
	}
	return dst, nil
}

// number counts the windows of each user, serial and activity in their order.
func number(windows []Window) {
	next := map[Trial]int{}
	for i, w := range windows {
		key := Trial{User: w.User, Serial: w.Serial, Activity: w.Activity}
		windows[i].Number = next[key]
		next[key]++
	}
}
