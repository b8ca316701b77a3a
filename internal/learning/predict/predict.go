// Package predict labels raw recordings with a saved model: daghar predict.
package predict

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"time"

	"daghar/internal/learning/trained"
	"daghar/internal/numeric/vector"
	"daghar/internal/run/work"
	"daghar/pipelines"
	"daghar/readers"
)

// A Job says what to label.
type Job struct {
	Model  *trained.Model
	Recipe *pipelines.Recipe // its reader, its `relabel` and its `up` count; the model replaces the rest
	Data   string
	Pool   *work.Pool
	// Progress is given the share of the files that has been read, and the seconds that have been labelled.
	Progress func(done, seconds float64)
}

// A Piece is a recording, or a part of a long one, with its labels. Its times are seconds from its file's first sample.
type Piece struct {
	File      int // counts the files from 1, as two may have one name
	Recording *readers.Recording
	Start     float64   // of Recording
	Zero      time.Time // when the file's first sample was taken; zero if its clock tells no date
	Windows   []Window
}

// A Window is a stretch of time with the model's label.
type Window struct {
	Start, End float64
	Class      int // an index of the model's classes
	Confidence float64
	Label      string // what the files say; "" if nothing
}

// An Output takes the pieces in reading order.
type Output interface {
	Add(Piece) error
	// End is called after the last piece, unless there was a fault.
	End() error
}

// Run labels all recordings. The notes tell what was left out.
func Run(ctx context.Context, job Job, outputs ...Output) (notes []readers.Note, err error) {
	recipe, err := withModel(job.Recipe, job.Model)
	if err != nil {
		return nil, err
	}
	classify, err := job.Model.Classifier(nil) // each stretch is one worker's task
	if err != nil {
		return nil, err
	}
	windows, slow, clock := 0, 0, fileClock{}
	pieces := work.NewSequence(job.Pool, func(p Piece) (err error) {
		if windows += len(p.Windows); p.Recording.Rate < 0.9*job.Model.Rate {
			slow += len(p.Windows)
		}
		for _, output := range outputs {
			err = cmp.Or(err, output.Add(p))
		}
		return err
	})
	err = job.Pool.Do(ctx, func() (err error) {
		notes, err = recipe.Scan(ctx, job.Data, viewOf(job.Model), func(s pipelines.Stretch, done float64) error {
			job.Progress(done, float64(windows)*job.Model.Seconds)
			p := clock.place(s)
			return pieces.Add(func() (Piece, error) { return label(ctx, job.Model, classify, s, p) })
		})
		return cmp.Or(pieces.Wait(), err)
	})
	if err == nil && windows == 0 {
		err = fmt.Errorf("%s: no recording in it lasts the %v s of the model's window; `daghar audit` shows gaps that end "+
			"recordings", recipe.Path(job.Data), job.Model.Seconds)
	}
	for i := 0; i < len(outputs) && err == nil; i++ {
		err = outputs[i].End()
	}
	if slow > 0 {
		notes = append(notes, readers.Note{
			Count: slow, Unit: "window", Reason: fmt.Sprintf("sampled more slowly than the model's %v Hz", job.Model.Rate), Kept: true,
			Remedy: "they lack the quick movements that it has learned from, so trust their labels less",
		})
	}
	return notes, err
}

// label fills in the windows of a piece.
func label(ctx context.Context, m *trained.Model, classify trained.Classifier, s pipelines.Stretch, p Piece) (Piece, error) {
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
	first := p.Start - float64(s.Recording.Offset)/s.Recording.Rate
	for i, start := range s.Starts {
		row := probabilities.Row(i)
		p.Windows = append(p.Windows, Window{
			Start: first + start, End: first + start + m.Seconds, Class: vector.ArgMax(row), Confidence: float64(slices.Max(row)),
			Label: s.Classes[i],
		})
	}
	return p, nil
}
