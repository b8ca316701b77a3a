package pipelines

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"runtime"
	"slices"
	"sync"

	"daghar/internal/run/work"
	"daghar/readers"
)

// Workers bound how much work runs at once. Several jobs may share them.
type Workers = work.Pool

// A Crew is the workers that [Workers.WithCrew] lends to one task.
type Crew = work.Crew

// NewWorkers gives n workers, and at least one.
func NewWorkers(n int) *Workers { return work.NewPool(max(n, 1)) }

// A Job tells Cut where the data is and where the windows go.
type Job struct {
	Data  string   // the folder that the recipe's path lies under
	Views []string // at least one
	// Store keeps the samples of some windows and returns where they start, counted in values. A window's samples
	// are those of each view in turn. Calls are concurrent, and must copy what they keep.
	Store func(samples []float32) (at int64, err error)
	// Shard and Shards, if they are not 0, confine the job to one of so many shares of the files, counted from 1.
	Shard, Shards int
	Workers       *Workers           // nil for one on each processor
	Progress      func(done float64) // from 0 to 1; may be nil
}

func (j Job) check() error {
	switch {
	case len(j.Views) == 0:
		return errors.New("the job has no view; name one in Views")
	case (j.Shard != 0 || j.Shards != 0) && (j.Shard < 1 || j.Shard > j.Shards || j.Shards > work.MaxShards):
		return fmt.Errorf("there is no shard %d of %d; count from 1, up to %d", j.Shard, j.Shards, work.MaxShards)
	}
	return required(j.Store != nil, "the job's Store")
}

func (j Job) withDefaults() Job {
	if j.Workers == nil {
		j.Workers = NewWorkers(runtime.GOMAXPROCS(0))
	}
	if j.Progress == nil {
		j.Progress = func(float64) {}
	}
	return j
}

// Cut reads the raw data, runs the steps of the job's views and stores the samples of every window. Apart from the
// index, it holds only the recordings that are being worked on, unless the recipe joins them.
func (r *Recipe) Cut(ctx context.Context, job Job) (*Index, error) {
	if err := cmp.Or(r.check(), required(ctx != nil, "ctx"), job.check()); err != nil {
		return nil, err
	}
	job = job.withDefaults()
	views, err := r.viewsNamed(job.Views)
	if err != nil {
		return nil, err
	}
	if job.Shards > 0 && !r.CanShard() {
		return nil, fmt.Errorf("%s: its recipe joins recordings, so it cannot be sharded; build it whole", r.name)
	}
	var dataset *readers.Dataset
	if err := job.Workers.Do(ctx, func() (err error) { dataset, err = r.open(job.Data, false); return err }); err != nil {
		return nil, err
	}
	defer dataset.Close()

	f, err := r.tasks(ctx, job, dataset, views)
	if err != nil {
		return nil, err
	}
	whole, done, first, tasks := &Index{}, 0, 0, f.tasks
	if job.Shards > 0 {
		first = f.tasks * (job.Shard - 1) / job.Shards
		tasks = f.tasks*job.Shard/job.Shards - first
	}
	err = work.Ordered(ctx, job.Workers, tasks, func(i int) (*Index, error) {
		part, classes := &Index{}, spannedClasses{}
		report, err := f.run(first+i, func(t staged) error {
			classes.add(r, t.source)
			return r.cutRecording(ctx, t, views, job.Store, part)
		})
		part.Doubts, part.Calibrations = slices.Concat(report.Doubts, classes.doubts), report.Calibrations
		part.Files, part.Notes = report.Files, append(report.Notes, part.Notes...)
		return part, err
	}, func(part *Index) error {
		done++
		job.Progress(f.done + float64((1-f.done)*float64(done)/float64(tasks)))
		return whole.Append(part, job.Views)
	})
	return whole, err
}

var sampleBuffers = sync.Pool{New: func() any { return new([]float32) }}

// cutRecording stores the windows of a recording and adds them to an index.
func (r *Recipe) cutRecording(
	ctx context.Context, t staged, views []view, store func([]float32) (int64, error), index *Index,
) (err error) {
	windows, starts := r.slice.windows(t.source, r.labels, (*noteSums)(&index.Notes))
	if len(windows) == 0 {
		return nil
	}
	sources, shapes, size := make([]windowSource, len(views)), make([]Shape, len(views)), 0
	for i, v := range views {
		if sources[i], err = r.slice.sourceOf(v, t.views[i]); err != nil {
			return err
		}
		shapes[i], size = sources[i].Shape, size+sources[i].Size()
	}

	const valuesAtOnce = 64 << 10
	buffer := sampleBuffers.Get().(*[]float32)
	defer sampleBuffers.Put(buffer)
	for first, n := 0, valuesAtOnce/size+1; first < len(windows) && ctx.Err() == nil; first += n {
		end, samples := min(first+n, len(windows)), (*buffer)[:0]
		for _, start := range starts[first:end] {
			for _, source := range sources {
				if samples, err = source.appendWindow(samples, start); err != nil {
					return err
				}
			}
		}
		*buffer = samples
		at, err := store(samples)
		if err != nil {
			return err
		}
		for k := range windows[first:end] {
			windows[first+k].At = at + int64(k*size)
		}
	}
	if err := ctx.Err(); err != nil {
		return err
	}
	return index.Append(&Index{Windows: windows, Shapes: shapes}, viewNames(views))
}
