package pipeline

import (
	"cmp"
	"context"
	"fmt"

	"daghar/internal/ingest"
	"daghar/internal/ingest/note"
	"daghar/internal/ingest/record"
	"daghar/internal/ingest/timeline"
	"daghar/internal/run/work"
)

// A Stretch is a recording, or a part of a long one, with the windows that start in it.
type Stretch struct {
	Batch        int
	record.Piece           // as it was read
	Starts       []float64 // of each window, in seconds from the first sample of the whole recording
	Classes      []string  // the recipe's class of the activity that fills most of each window, or ""

	samples func() ([]float32, Shape, error)
}

// Samples runs the view's steps, and gives the values of each window in turn. It may be called from any goroutine.
func (s Stretch) Samples() ([]float32, Shape, error) {
	if s.samples == nil {
		return nil, Shape{}, required(false, "the stretch")
	}
	return s.samples()
}

// A Scan says what Recipe.Scan reads, and whom it tells. Only Visit must be given.
type Scan struct {
	Data, View  string
	Workers     *work.Pool // of which the scan holds one while it calls the functions
	FindRepeats bool       // as in ingest.Options
	ModelRate   float64    // as in timeline.Job
	// Opened is told first whether some file's stamps are known to be dates.
	Opened func(hasDates bool)
	// Visit takes the recordings in reading order. Done is the share of the files that has been read.
	Visit func(s Stretch, done float64) error
	// Covered follows each trial's last stretch.
	Covered func(timeline.Coverage) error
}

// Scan visits all recordings. Their windows run from the start of a recording to its end, whatever the activities, and are
// neither split nor balanced.
func (r *Recipe) Scan(ctx context.Context, scan Scan) (Outcome, error) {
	if err := cmp.Or(r.check(), required(ctx != nil, "ctx"), required(scan.Visit != nil, "visit")); err != nil {
		return Outcome{}, err
	}
	views, err := r.viewsNamed([]string{scan.View})
	if err != nil {
		return Outcome{}, err
	} else if views[0].joined != nil {
		return Outcome{}, fmt.Errorf("the recipe of %s filters joined recordings, so it cannot take them one by one; remove `joined`",
			r.name)
	}
	options := r.reading(scan.Workers)
	options.FindRepeats, options.ModelRate = scan.FindRepeats, scan.ModelRate
	dataset, err := r.open(ctx, scan.Data, options)
	if err != nil {
		return Outcome{}, err
	}
	defer dataset.Close()
	if scan.Opened != nil {
		scan.Opened(dataset.HasDates())
	}
	var whole note.Report
	var users []Window // one for each user who has any
	for i := 0; i < dataset.Batches() && err == nil; i++ {
		var lost note.Report
		chunks := r.newChunker(func(source chunk) error {
			s := r.stretchOf(source, views[0], &lost)
			s.Batch = i
			if s.Starts != nil && (users == nil || users[len(users)-1].User != source.User) {
				users = append(users, Window{Trial: source.trial("")})
			}
			return cmp.Or(ctx.Err(), scan.Visit(s, (float64(i)+dataset.Progress())/float64(dataset.Batches())))
		})
		err = scan.Workers.Do(ctx, func() error {
			report, err := dataset.Read(ctx, i, ingest.Sink{Piece: chunks.add, Covered: scan.Covered})
			whole.Append(report)
			return err
		})
		whole.Append(&lost)
	}
	if err != nil {
		return Outcome{whole.Notes, whole.Tallies}, err
	}
	return Outcome{append(r.labels.settle(&whole, users), lookAlikes(users)), whole.Tallies}, nil
}

func (r *Recipe) stretchOf(source chunk, v view, lost *note.Report) Stretch {
	whole := record.Span{Start: -source.before(), End: source.Seconds()}
	starts := r.slice.starts(source, whole, ofRecording, lost)
	s, spans := Stretch{Piece: record.Piece{Recording: source.own(source.Recording), Place: source.place}}, source.Spans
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
