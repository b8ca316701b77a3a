package pipelines

import (
	"context"
	"fmt"
	"slices"

	"daghar/internal/names"
	"daghar/readers"
)

// A track is a recording on its way: as it was read, and as each view has it after its early steps.
type track struct {
	source block
	views  []*readers.Recording
}

// A feed gives the tracks of a dataset in tasks that can run at once.
type feed struct {
	tasks int
	run   func(i int, emit func(track) error) (readers.Report, error)
}

// viewsNamed finds views in the recipe.
func (r *Recipe) viewsNamed(wanted []string) ([]view, error) {
	views := make([]view, len(wanted))
	for i, name := range wanted {
		at := slices.Index(r.Views(), name)
		if at < 0 {
			return nil, fmt.Errorf("the recipe of %s has no %s view; add it under `views`, or ask for %s",
				r.name, name, names.Or(r.Views()))
		}
		views[i] = r.views[at]
	}
	return views, nil
}

// isJoined reports whether a recording's result depends on the others, so that none may be skipped. It asks all
// views, so that a view has the same losses whether it is built alone or not.
func (r *Recipe) isJoined() bool {
	return r.join != nil || slices.ContainsFunc(r.views, func(v view) bool { return v.joined != nil })
}

// open opens the raw data. Unless all is true, the reader may leave out what the recipe does not use.
func (r *Recipe) open(data string, all bool) (*readers.Dataset, error) {
	options := r.reader
	if !all && !r.isJoined() {
		options.Wanted = r.labels.wants
	}
	return readers.Open(r.Path(data), options)
}

func (r *Recipe) feed(ctx context.Context, job Job, dataset *readers.Dataset, views []view) (feed, error) {
	streaming := feed{dataset.Batches(), func(i int, emit func(track) error) (readers.Report, error) {
		return r.readBlocks(dataset, i, func(source block) (err error) {
			t := track{source, make([]*readers.Recording, len(views))}
			for k, v := range views {
				if t.views[k], err = runSteps(v.steps[:v.early], source.Recording); err != nil {
					return err
				}
			}
			return emit(t)
		})
	}}
	if !r.isJoined() || len(views) == 0 {
		return streaming, nil
	}
	filtered := streaming.filtered(views, r.reader.Position, job.Workers.Size())
	if r.join == nil {
		return filtered, nil
	}
	return filtered.joined(ctx, job, r.join)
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
	views, err := r.viewsNamed(slices.DeleteFunc([]string{view}, func(name string) bool { return name == "" }))
	if err != nil {
		return nil, err
	}
	dataset, err := r.open(data, true)
	if err != nil {
		return nil, err
	}
	defer dataset.Close()
	f, err := r.feed(ctx, Job{}.withDefaults(), dataset, views)
	var lost tally
	for i := 0; i < f.tasks && err == nil; i++ {
		var report readers.Report
		report, err = f.run(i, func(t track) (err error) {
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
	}
	return lost, err
}
