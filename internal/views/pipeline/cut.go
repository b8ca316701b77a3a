package pipeline

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"runtime"
	"sync"

	"daghar/internal/run/work"
)

// A Job tells Cut where the data is and where the windows go.
type Job struct {
	Data  string   // the folder that the recipe's path lies under
	Views []string // at least one
	// Store keeps the samples of some windows and returns where they start, counted in values. A window's samples
	// are those of each view in turn. Calls are concurrent, and must copy what they keep.
	Store func(samples []float32) (at int64, err error)
	// Shard and Shards, if they are not 0, confine the job to one of so many shares of the files, counted from 1.
	Shard, Shards int
	Workers       *work.Pool    // nil for one on each processor
	Progress      work.Progress // is called once at a time; may be nil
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
		j.Workers = work.NewPool(runtime.GOMAXPROCS(0))
	}
	if j.Progress == nil {
		j.Progress = func(float64, string) {}
	}
	return j
}

// Cut reads the raw data, runs the steps of the job's views and stores the samples of every window. Apart from the
// index, it holds only the recordings that are being worked on.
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
	options := r.readingOfUsed(job.Workers)
	options.AllOrNothing = true
	dataset, err := r.open(ctx, job.Data, options)
	if err != nil {
		return nil, err
	}
	defer dataset.Close()

	f, err := r.acrossRecordings(ctx, job, r.tasks(ctx, dataset, views), views)
	defer f.close()
	if err != nil {
		return nil, err
	}
	whole, first, tasks := &Index{}, 0, f.tasks
	if job.Shards > 0 {
		first = f.tasks * (job.Shard - 1) / job.Shards
		tasks = f.tasks*job.Shard/job.Shards - first
	}
	var mu sync.Mutex
	var ended, shown float64 // in tasks
	progress := func(end float64) {
		mu.Lock()
		defer mu.Unlock()
		ended += end
		running := min(float64(job.Workers.Size()), float64(tasks)-ended)
		shown = max(shown, ended+float64(running*dataset.Progress()*(1-end)))
		job.Progress(f.done+float64((1-f.done)*shown/float64(tasks)), "")
	}
	err = work.Ordered(ctx, job.Workers, tasks, func(i int) (*Index, error) {
		return r.indexTask(job, f.task(first+i), func(t staged) (*Index, error) {
			if t.source.Continues {
				progress(0)
			}
			return r.cutRecording(ctx, t, views, job.Store)
		})
	}, func(part *Index) error {
		progress(1)
		return whole.Append(part, job.Views)
	})

	dataset.FillSums(whole.Files)
	return whole, err
}

// indexTask joins the indices that cut gives of a task's recordings. Idle workers cut those that the task has read.
func (r *Recipe) indexTask(job Job, run task, cut func(staged) (*Index, error)) (*Index, error) {
	index, classes := &Index{}, spannedClasses{}
	chunks := work.NewSequence(job.Workers, func(next *Index) error { return index.Append(next, job.Views) })
	report, err := run(func(t staged) error {
		classes.add(r, t.source)
		return chunks.Add(func() (*Index, error) { return cut(t) })
	})
	err = cmp.Or(chunks.Wait(), err)
	if err != nil {
		return nil, err
	}
	report.Append(&index.Report)
	report.Doubts = append(report.Doubts, classes.doubts...)
	index.Report = *report
	return index, nil
}

var sampleBuffers = sync.Pool{New: func() any { return new([]float32) }}

// cutRecording stores the windows of a recording and gives their index.
func (r *Recipe) cutRecording(
	ctx context.Context, t staged, views []view, store func([]float32) (int64, error),
) (_ *Index, err error) {
	index := &Index{}
	windows, starts := r.windows(t.source, &index.Report)
	if len(windows) == 0 {
		return index, nil
	}
	sources, shapes, size := make([]windowSource, len(views)), make([]Shape, len(views)), 0
	for i, v := range views {
		if sources[i], err = r.slice.sourceOf(v, t.views[i]); err != nil {
			return nil, err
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
					return nil, err
				}
			}
		}
		*buffer = samples
		at, err := store(samples)
		if err != nil {
			return nil, err
		}
		for k := range windows[first:end] {
			windows[first+k].At = at + int64(k*size)
		}
	}
	index.Windows, index.Shapes = windows, shapes
	return index, ctx.Err()
}
