package pipeline

import (
	"cmp"
	"context"
	"fmt"

	"daghar/readers"
)

// A Stretch is a recording, or a part of a long one, with the windows that start in it.
type Stretch struct {
	Batch     int
	Recording *readers.Recording // as it was read
	Starts    []float64          // of each window, in seconds from the first sample of the whole recording
	Classes   []string           // the recipe's class of the activity that fills most of each window, or ""

	samples func() ([]float32, Shape, error)
}

// Samples runs the view's steps, and gives the values of each window in turn. It may be called from any goroutine.
func (s Stretch) Samples() ([]float32, Shape, error) {
	if s.samples == nil {
		return nil, Shape{}, required(false, "the stretch")
	}
	return s.samples()
}

// Scan calls visit with all recordings under the folder data, in reading order. Their windows run from the start of a recording
// to its end, whatever the activities, and are neither split nor balanced. Done is the share of the files that has been read.
func (r *Recipe) Scan(
	ctx context.Context, data, view string, visit func(s Stretch, done float64) error,
) (notes []readers.Note, err error) {
	if err := cmp.Or(r.check(), required(ctx != nil, "ctx"), required(visit != nil, "visit")); err != nil {
		return nil, err
	}
	views, err := r.viewsNamed([]string{view})
	if err != nil {
		return nil, err
	} else if views[0].joined != nil {
		return nil, fmt.Errorf("the recipe of %s filters joined recordings, so it cannot take them one by one; remove `joined`", r.name)
	}
	dataset, err := r.open(data, true, nil)
	if err != nil {
		return nil, err
	}
	defer dataset.Close()
	var lost noteSums
	var doubts []readers.Doubt
	for i := range dataset.Batches() {
		report, err := dataset.ReadBatch(i, r.newChunker(func(source chunk) error {
			s := r.stretchOf(source, views[0], &lost)
			s.Batch = i
			return cmp.Or(ctx.Err(), visit(s, (float64(i)+dataset.Progress())/float64(dataset.Batches())))
		}).add)
		if lost.add(report.Notes...); err != nil {
			return lost, err
		}
		doubts = append(doubts, report.Doubts...)
	}
	return settleReading(lost, doubts), nil
}

var (
	rowsAtEnd      = readers.Note{Unit: "row", Reason: "after the last whole window of a recording"}
	shortRecording = readers.Note{
		Unit: "recording", Reason: "too short for a window", Remedy: "`daghar audit` shows the gaps that end recordings",
	}
)

func (r *Recipe) stretchOf(source chunk, v view, lost *noteSums) Stretch {
	var left noteSums
	starts := r.slice.starts(source, readers.Span{Start: -source.before(), End: source.Seconds()}, &left)
	for _, note := range left {
		if note.Reason == tooShort.Reason {
			lost.count(shortRecording, note.Count)
		} else {
			lost.count(rowsAtEnd, note.Count)
		}
	}
	s, spans := Stretch{Recording: source.own(source.Recording)}, source.Spans
	for _, start := range starts {
		for len(spans) > 0 && spans[0].End <= start {
			spans = spans[1:]
		}
		class := ""
		if activity := mainActivity(spans, start, start+r.slice.seconds); activity != "" && r.labels.wants(activity) {
			class = r.labels.className(activity)
		}
		s.Starts, s.Classes = append(s.Starts, source.before()+start), append(s.Classes, class)
	}
	s.samples = func() (samples []float32, _ Shape, err error) {
		if starts == nil {
			return nil, Shape{}, nil
		}
		windows, err := r.slice.sourceOf(v, source.Recording)
		samples = make([]float32, 0, len(starts)*windows.Size())
		for i := 0; i < len(starts) && err == nil; i++ {
			samples, err = windows.appendWindow(samples, starts[i])
		}
		return samples, windows.Shape, err
	}
	return s
}
