package pipelines

import (
	"context"

	"daghar/internal/ingest/record"
	"daghar/internal/views/pipeline"
	"daghar/readers"
)

// Recordings calls emit with each recording of the raw data under the folder data, in reading order, after the
// steps of a view. With the view "", they are as the reader gives them. The notes tell what the reader left out.
func (r *Recipe) Recordings(
	ctx context.Context, data, view string, emit func(*readers.Recording) error,
) ([]readers.Note, error) {
	var take func(record.Piece) error
	if emit != nil {
		take = func(p record.Piece) error { return emit(p.Recording) }
	}
	notes, err := r.inner().Recordings(ctx, data, view, take)
	return notesOf(notes), err
}

// An Inspection is what a recipe would find in its raw data.
type Inspection struct {
	Windows []Window // before the split and the balance, with no samples
	Classes []string // the name of each code
	Notes   []readers.Note
	Faults  []error // of the batches that could not be read
}

// Inspect reads the raw data for an audit: it runs no step, shows observe what the files hold, and goes on past a file
// that cannot be read. Calls of observe are concurrent. The workers and observe may be nil.
func (r *Recipe) Inspect(ctx context.Context, data string, workers *Workers, observe func(*readers.Trace)) (*Inspection, error) {
	found, err := r.inner().Inspect(ctx, data, workers, observe)
	if found == nil {
		return nil, err
	}
	return &Inspection{convert(found.Windows, windowOf), found.Classes, notesOf(found.Notes), found.Faults}, err
}

// A Stretch is a recording, or a part of a long one, with the windows that start in it.
type Stretch struct {
	Batch     int
	Recording *readers.Recording // as it was read
	Starts    []float64          // of each window, in seconds from the first sample of the whole recording
	Classes   []string           // the recipe's class of the activity that fills most of each window, or ""

	inner pipeline.Stretch
}

// Samples runs the view's steps, and gives the values of each window in turn. It may be called from any goroutine.
func (s Stretch) Samples() ([]float32, Shape, error) { return s.inner.Samples() }

// Scan calls visit with all recordings under the folder data, in reading order. Their windows run from the start of a recording
// to its end, whatever the activities, and are neither split nor balanced. Done is the share of the files that has been read.
func (r *Recipe) Scan(
	ctx context.Context, data, view string, visit func(s Stretch, done float64) error,
) (notes []readers.Note, err error) {
	scan := pipeline.Scan{Data: data, View: view}
	if visit != nil {
		scan.Visit = func(s pipeline.Stretch, done float64) error {
			return visit(Stretch{s.Batch, s.Recording, s.Starts, s.Classes, s}, done)
		}
	}
	outcome, err := r.inner().Scan(ctx, scan)
	return notesOf(outcome.Notes), err
}
