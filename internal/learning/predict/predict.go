// Package predict labels raw recordings with a saved model: daghar predict.
package predict

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"time"

	"daghar/internal/ingest/record"
	"daghar/internal/ingest/timeline"
	"daghar/internal/learning/trained"
	"daghar/internal/numeric/vector"
	"daghar/internal/run/work"
	"daghar/internal/views/pipeline"
)

// A Job says what to label.
type Job struct {
	Model  *trained.Model
	Recipe *pipeline.Recipe // its reader, its `relabel` and its `up` count; the model replaces the rest
	Data   string
	Zone   *time.Location // of the clock and the days; nil for the one that the files state
	// FindRepeats looks for the samples that several files of a user hold, which takes one more reading of all files.
	FindRepeats bool
	Pool        *work.Pool
	Progress    work.Progress
}

// A Piece is a recording, or a part of a long one, with its labels.
type Piece struct {
	record.Piece
	Start   float64 // the seconds from its file's first row to its first sample
	Windows []Window
	// HasDates tells that some file of the job has dates for stamps, as far as that is known.
	HasDates bool
}

// A Window is a stretch of time with the model's label.
type Window struct {
	Start, End float64 // seconds from its file's first row
	Class      int     // an index of the model's classes
	Confidence float64
	Label      string // what the files say; "" if nothing
}

// sinceTrial gives the seconds from the first row of the piece's trial to a time of its file, by the stamps.
func (p Piece) sinceTrial(seconds float64) float64 { return p.Place.Start + p.sinceRecording(seconds) }

func (p Piece) sinceRecording(seconds float64) float64 {
	return seconds - p.Start + float64(p.Offset)/p.Rate
}

// clockAt gives the date and time of a time of the piece's file.
func (p Piece) clockAt(seconds float64) record.Moment {
	return p.Place.Clock.After(p.sinceRecording(seconds)).Moment()
}

// A Trial is the time that the rows of some pieces' files cover.
type Trial struct {
	timeline.Coverage
	Start float64 // the seconds from its file's first row to its own
}

// An Output takes the pieces in reading order.
type Output interface {
	Add(Piece) error
	// EndTrial is called after the last piece of each trial, and for a trial without any too.
	EndTrial(Trial) error
	// End is called after the last trial, unless there was a fault. It may add notes of its own to the outcome.
	End(ctx context.Context, outcome *pipeline.Outcome) error
}

// A run is the labelling of one job.
type run struct {
	Job
	outputs    []Output
	windows    int
	hasNonWear bool
}

// An event is a labelled piece, or the end of a trial.
type event struct {
	piece Piece
	trial *Trial
}

// Run labels all recordings. The outcome tells what became of the files' rows.
func Run(ctx context.Context, job Job, outputs ...Output) (outcome pipeline.Outcome, err error) {
	recipe, err := withModel(job.Recipe, job.Model)
	if err != nil {
		return outcome, err
	}
	classify, err := job.Model.Classifier(nil) // each stretch is one worker's task
	if err != nil {
		return outcome, err
	}
	r, clock, hasDates := &run{Job: job, outputs: outputs}, fileClock{}, false
	events := work.NewSequence(job.Pool, r.take)
	outcome, err = recipe.Scan(ctx, pipeline.Scan{
		Data: job.Data, View: viewOf(job.Model), Workers: job.Pool, FindRepeats: job.FindRepeats, ModelRate: job.Model.Rate,
		Opened: func(known bool) { hasDates = known },
		Visit: func(s pipeline.Stretch, done float64) error {
			job.Progress(done, fmt.Sprintf("%.1f hours labelled", float64(r.windows)*job.Model.Seconds/3600))
			s.Place.Clock = s.Place.Clock.In(job.Zone)
			p := Piece{Piece: s.Piece, Start: clock.place(s.Piece), HasDates: hasDates || s.Place.Clock.Dated}
			return events.Add(func() (e event, err error) {
				e.piece, err = label(ctx, job.Model, classify, s, p)
				return e, err
			})
		},
		Covered: func(covered timeline.Coverage) error {
			covered.Clock = covered.Clock.In(job.Zone)
			trial := &Trial{covered, clock.endTrial(covered)}
			return events.Add(func() (event, error) { return event{trial: trial}, nil })
		},
	})
	err = cmp.Or(job.Pool.Do(context.WithoutCancel(ctx), events.Wait), err)
	if err == nil && r.windows == 0 && !r.hasNonWear {
		err = fmt.Errorf("%s: no recording in it lasts the %v s of the model's window; `daghar audit` shows gaps that end "+
			"recordings", recipe.Path(job.Data), job.Model.Seconds)
	}
	for i := 0; i < len(outputs) && err == nil; i++ {
		err = outputs[i].End(ctx, &outcome)
	}
	return outcome, err
}

// take hands an event to all outputs.
func (r *run) take(e event) (err error) {
	if e.trial != nil {
		r.hasNonWear = r.hasNonWear || e.trial.NotWorn != nil
		for _, output := range r.outputs {
			err = cmp.Or(err, output.EndTrial(*e.trial))
		}
		return err
	}
	r.windows += len(e.piece.Windows)
	for _, output := range r.outputs {
		err = cmp.Or(err, output.Add(e.piece))
	}
	return err
}

// label fills in the windows of a piece.
func label(ctx context.Context, m *trained.Model, classify trained.Classifier, s pipeline.Stretch, p Piece) (Piece, error) {
	if len(s.Starts) == 0 {
		return p, nil
	}
	if err := checkRecording(m, s.Recording); err != nil {
		return p, err
	}
	samples, shape, err := s.Samples()
	if err = cmp.Or(err, checkShape(m, s.Recording, shape)); err != nil {
		return p, err
	}
	probabilities, err := classify(ctx, samples)
	if err != nil {
		return p, err
	}
	first := p.Start - float64(s.Offset)/s.Rate
	for i, start := range s.Starts {
		row := probabilities.Row(i)
		p.Windows = append(p.Windows, Window{
			Start: first + start, End: first + start + m.Seconds, Class: vector.ArgMax(row), Confidence: float64(slices.Max(row)),
			Label: s.Classes[i],
		})
	}
	return p, nil
}
