package pipeline

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"daghar/internal/files/source"
	"daghar/internal/files/spill"
	"daghar/internal/ingest"
	"daghar/internal/ingest/note"
	"daghar/internal/ingest/record"
	"daghar/internal/names"
	"daghar/internal/run/work"
)

// A staged recording is one as it was read, and as each view has it after its early steps.
type staged struct {
	source chunk
	views  []*record.Recording
}

// A taskList gives the recordings of a dataset in tasks that can run at once.
type taskList struct {
	tasks int
	done  float64 // the share of all work that comes before them
	run   func(i int, emit func(staged) error) (*note.Report, error)
	spill *spill.File // holds recordings that wait to be joined; may be nil
}

// A task emits some recordings, and reports on their files.
type task func(emit func(staged) error) (*note.Report, error)

func (f taskList) task(i int) task {
	return func(emit func(staged) error) (*note.Report, error) { return f.run(i, emit) }
}

func (f taskList) close() {
	if f.spill != nil {
		f.spill.Close()
	}
}

// viewsNamed finds views in the recipe.
func (r *Recipe) viewsNamed(wanted []string) ([]view, error) {
	views := make([]view, len(wanted))
	for i, name := range wanted {
		switch at := slices.Index(r.Views(), name); {
		case at >= 0:
			views[i] = r.views[at]
		case name != Oriented:
			return nil, fmt.Errorf("the recipe of %s has no %s view; add it under `views`, or ask for %s",
				r.name, name, names.Or(r.Views()))
		case r.oriented == nil:
			return nil, fmt.Errorf("the recipe of %s has no standardized view to make the oriented one from; "+
				"add it under `views`, or use `extends: standard`", r.name)
		case r.oriented.joined != nil:
			return nil, fmt.Errorf("the recipe of %s removes gravity from joined recordings, which blurs the way up; "+
				"build the oriented view from the default profile, or remove `joined`", r.name)
		default:
			views[i] = *r.oriented
		}
	}
	return views, nil
}

// reading gives the options with which all of the raw data is read. The workers may be nil.
func (r *Recipe) reading(workers *work.Pool) ingest.Options {
	options := r.reader
	options.Workers, options.LateSums = workers, &source.LateSums{}
	return options
}

// readingOfUsed is reading, but lets the format leave out what the recipe does not use.
func (r *Recipe) readingOfUsed(workers *work.Pool) ingest.Options {
	options := r.reading(workers)
	if !r.needsWholeDataset() {
		options.Wanted = r.labels.wants
	}
	return options
}

// open opens the raw data under the folder data, on one of the options' workers.
func (r *Recipe) open(ctx context.Context, data string, options ingest.Options) (dataset *ingest.Dataset, err error) {
	err = options.Workers.Do(ctx, func() (err error) {
		dataset, err = ingest.Open(ctx, r.Path(data), options)
		return err
	})
	return dataset, err
}

// tasks makes a task of each batch of a dataset.
func (r *Recipe) tasks(ctx context.Context, dataset *ingest.Dataset, views []view) taskList {
	return taskList{tasks: dataset.Batches(), run: func(i int, emit func(staged) error) (*note.Report, error) {
		return dataset.Read(ctx, i, ingest.Sink{Piece: r.newChunker(func(source chunk) (err error) {
			s := staged{source, make([]*record.Recording, len(views))}
			for k, v := range views {
				if s.views[k], err = v.begin(source.Recording); err != nil {
					return err
				}
			}
			return emit(s)
		}).add})
	}}
}

// Recordings calls emit with each recording of the raw data under the folder data, in reading order, after the
// steps of a view. With the view "", they are as the reader gives them. The notes tell what the reader left out.
func (r *Recipe) Recordings(ctx context.Context, data, view string, emit func(record.Piece) error) ([]note.Note, error) {
	if err := cmp.Or(r.check(), required(ctx != nil, "ctx"), required(emit != nil, "emit")); err != nil {
		return nil, err
	}
	if view == Oriented {
		return nil, errors.New("the oriented view turns each window by itself, so it has no recordings; ask for standardized")
	}
	views, err := r.viewsNamed(slices.DeleteFunc([]string{view}, func(name string) bool { return name == "" }))
	if err != nil {
		return nil, err
	}
	dataset, err := r.open(ctx, data, r.reading(nil))
	if err != nil {
		return nil, err
	}
	defer dataset.Close()
	f := r.tasks(ctx, dataset, views)
	if len(views) > 0 {
		f, err = r.acrossRecordings(ctx, Job{}.withDefaults(), f, views)
	}
	defer f.close()
	var whole note.Report
	for i := 0; i < f.tasks && err == nil; i++ {
		var report *note.Report
		report, err = f.run(i, func(t staged) (err error) {
			out := t.source.Recording
			if len(views) > 0 {
				out, err = views[0].finish(t.views[0])
			}
			if err = cmp.Or(err, ctx.Err()); err != nil {
				return err
			}
			return emit(record.Piece{Recording: t.source.own(out), Place: t.source.place})
		})
		whole.Append(report)
	}
	if err != nil {
		return whole.Notes, err // the batches that were not read might have cleared the doubts
	}
	return settleReading(&whole), nil
}
