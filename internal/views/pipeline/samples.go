package pipeline

import (
	"slices"

	"daghar/internal/ingest/record"
	"daghar/internal/numeric/dsp"
)

// A windowSource gives the samples of windows of one recording in one view.
type windowSource struct {
	Shape
	recording *record.Recording // after all steps
	turner    *turner           // nil unless the view is oriented
	place     string            // of the slicing in the recipe
}

// sourceOf runs the remaining steps of a view on a recording.
func (s slicing) sourceOf(v view, staged *record.Recording) (w windowSource, err error) {
	if w.recording, err = v.finish(staged); err == nil && v.orientation != nil {
		w.turner, w.recording, err = v.orientation.turnerOf(w.recording)
	}
	if err != nil {
		return w, err
	}
	r := w.recording
	w.Shape, w.place = Shape{Channels: channelNames(r), Steps: s.steps(r.Rate), Rate: r.Rate}, s.place
	for _, c := range r.Channels {
		w.Units = append(w.Units, c.Unit)
	}
	if w.Steps < 1 || w.Steps > maxSteps {
		return w, stepFault(s.place, r, badLength, s.seconds, v.name, r.Rate, w.Steps, maxSteps)
	}
	return w, nil
}

// appendWindow appends the window that starts at a time to dst, channel after channel.
func (w windowSource) appendWindow(dst []float32, start float64) ([]float32, error) {
	const tooLarge = " near row %d, which no 32-bit float holds; correct the values there"
	r := w.recording
	first := min(dsp.Ceil(start, r.Rate), r.Len()-w.Steps) // the slack in rounding may put the last window a sample late
	if first < 0 {
		return nil, stepFault(w.place, r, "%d samples are too few for a window of %d; shorten it", r.Len(), w.Steps)
	}
	dst = slices.Grow(dst, w.Size())[:len(dst)+w.Size()]
	window := dst[len(dst)-w.Size():]
	for k, c := range r.Channels {
		if n := dsp.Narrow(window[k*w.Steps:], c.Values[first:first+w.Steps]); n < w.Steps {
			return nil, stepFault(w.place, r, "%s reaches %v"+tooLarge, c.Name, c.Values[first+n], r.Origin.Row(start))
		}
	}
	if w.turner != nil && !w.turner.turn(window, first, w.Steps) {
		return nil, stepFault(w.place, r, "turning gives a value"+tooLarge, r.Origin.Row(start))
	}
	return dst, nil
}
