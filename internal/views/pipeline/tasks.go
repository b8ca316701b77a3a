package pipeline

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"daghar/internal/files/spill"
	"daghar/internal/names"
	"daghar/readers"
)

// A staged recording is one as it was read, and as each view has it after its early steps.
type staged struct {
	source chunk
	views  []*readers.Recording
}

// A taskList gives the recordings of a dataset in tasks that can run at once.
type taskList struct {
	tasks int
	done  float64 // the share of all work that comes before them
	run   func(i int, emit func(staged) error) (readers.Report, error)
	spill *spill.File // holds recordings that wait to be joined; may be nil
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

// open opens the raw data. Unless all is true, the reader may leave out what the recipe does not use. The workers may be nil.
func (r *Recipe) open(data string, all bool, workers *Workers) (*readers.Dataset, error) {
	options := r.reader
	if options.Workers, options.LateSums = workers, true; !all && !r.needsWholeDataset() {
		options.Wanted = r.labels.wants
	}
	return readers.Open(r.Path(data), options)
}

// tasks makes a task of each batch of a dataset.
func (r *Recipe) tasks(ctx context.Context, job Job, dataset *readers.Dataset, views []view) (taskList, error) {
	each := taskList{tasks: dataset.Batches(), run: func(i int, emit func(staged) error) (readers.Report, error) {
		return dataset.ReadBatch(i, r.newChunker(func(source chunk) (err error) {
			s := staged{source, make([]*readers.Recording, len(views))}
			for k, v := range views {
				if s.views[k], err = runSteps(v.steps[:v.early], source.Recording); err != nil {
					return err
				}
			}
			return emit(s)
		}).add)
	}}
	return r.acrossRecordings(ctx, job, each, views)
}

// finish runs the remaining steps of a view.
func (v view) finish(r *readers.Recording) (*readers.Recording, error) {
	return runSteps(v.steps[v.early:], r)
}

// Recordings calls emit with each recording of the raw data under the folder data, in reading order, after the
// steps of a view. With the view "", they are as the reader gives them. The notes tell what the reader left out.
func (r *Recipe) Recordings(
	ctx context.Context, data, view string, emit func(*readers.Recording) error,
) ([]readers.Note, error) {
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
	dataset, err := r.open(data, true, nil)
	if err != nil {
		return nil, err
	}
	defer dataset.Close()
	f, err := r.tasks(ctx, Job{}.withDefaults(), dataset, views)
	defer f.close()
	var lost noteSums
	var doubts []readers.Doubt
	for i := 0; i < f.tasks && err == nil; i++ {
		var report readers.Report
		report, err = f.run(i, func(t staged) (err error) {
			out := t.source.Recording
			if len(views) > 0 {
				out, err = views[0].finish(t.views[0])
			}
			switch {
			case err != nil:
				return err
			case ctx.Err() != nil:
				return ctx.Err()
			}
			return emit(t.source.own(out))
		})
		lost.add(report.Notes...)
		doubts = append(doubts, report.Doubts...)
	}
	if err != nil {
		return lost, err // the batches that were not read might have cleared the doubts
	}
	return settleReading(lost, doubts), nil
}
