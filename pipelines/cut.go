package pipelines

import (
	"context"
	"fmt"
	"runtime"
	"slices"
	"strings"
	"sync"

	"daghar/internal/run/work"
	"daghar/readers"
)

// Workers bound how much work runs at once. Several jobs may share them.
type Workers = work.Pool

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

func (j Job) withDefaults() Job {
	if j.Workers == nil {
		j.Workers = NewWorkers(runtime.GOMAXPROCS(0))
	}
	if j.Progress == nil {
		j.Progress = func(float64) {}
	}
	return j
}

// An Index lists every window of a dataset, before the split and the balance.
type Index struct {
	Windows []Window       // in reading order
	Shapes  []Shape        // of each of the job's views; nil if there is no window
	Files   []readers.File // that were read
	Notes   []readers.Note // what was left out, added up by reason
}

// A Shape describes the windows of a view. The samples of one are Steps values of each channel in turn.
type Shape struct {
	Channels []string
	Units    []readers.Unit
	Steps    int
	Rate     float64
}

// Size is the number of values in a window.
func (s Shape) Size() int { return len(s.Channels) * s.Steps }

func (s Shape) matches(other Shape) bool {
	return s.Steps == other.Steps && slices.Equal(s.Channels, other.Channels) && slices.Equal(s.Units, other.Units)
}

func (s Shape) describe() string {
	channels := make([]string, len(s.Channels))
	for i, name := range s.Channels {
		channels[i] = fmt.Sprintf("%s in %s", name, s.Units[i])
	}
	return fmt.Sprintf("%d samples at %v Hz of %s", s.Steps, s.Rate, strings.Join(channels, ", "))
}

// Cut reads the raw data, runs the steps of the job's views and stores the samples of every window. Apart from the
// index, it holds only the recordings that are being worked on, unless the recipe joins them.
func (r *Recipe) Cut(ctx context.Context, job Job) (*Index, error) {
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

	progress, reading := job.Progress, 0.0
	if r.join != nil {
		reading = 0.6
		job.Progress = func(done float64) { progress(reading * done) }
	}
	f, err := r.feed(ctx, job, dataset, views)
	if err != nil {
		return nil, err
	}
	whole, done, first, tasks := &Index{}, 0, 0, f.tasks
	if job.Shards > 0 {
		first = f.tasks * (job.Shard - 1) / job.Shards
		tasks = f.tasks*job.Shard/job.Shards - first
	}
	err = work.Ordered(ctx, job.Workers, tasks, func(i int) (*Index, error) {
		part := &Index{}
		report, err := f.run(first+i, func(t track) error { return r.cutTrack(ctx, t, views, job.Store, part) })
		part.Files, part.Notes = report.Files, append(report.Notes, part.Notes...)
		return part, err
	}, func(part *Index) error {
		done++
		progress(reading + float64((1-reading)*float64(done)/float64(tasks)))
		return whole.Append(part, job.Views)
	})
	return whole, err
}

// CanShard reports whether the recipe's files can be divided between jobs.
func (r *Recipe) CanShard() bool { return r.join == nil }

// Append adds the index of the next shard, whose windows must have the same shapes. The views are those of its job.
func (x *Index) Append(other *Index, views []string) error {
	if x.Shapes == nil {
		x.Shapes = other.Shapes
	}
	for i, shape := range other.Shapes {
		if !shape.matches(x.Shapes[i]) {
			return fmt.Errorf("%s: gives %s windows of %s, but %s gives %s; make them equal with `resample`, "+
				"`convert_units` or `channels` in the recipe", other.Windows[0].Source, views[i], shape.describe(),
				x.Windows[0].Source, x.Shapes[i].describe())
		}
	}
	x.Windows, x.Files = append(x.Windows, other.Windows...), append(x.Files, other.Files...)
	(*tally)(&x.Notes).add(other.Notes...)
	return nil
}

var sampleBuffers = sync.Pool{New: func() any { return new([]float32) }}

// cutTrack stores the windows of a track and adds them to an index.
func (r *Recipe) cutTrack(
	ctx context.Context, t track, views []view, store func([]float32) (int64, error), index *Index,
) (err error) {
	windows, starts := r.slice.windows(t.source, r.labels, (*tally)(&index.Notes))
	if len(windows) == 0 {
		return nil
	}
	finished, shapes, size := make([]*readers.Recording, len(views)), make([]Shape, len(views)), 0
	for i, v := range views {
		if finished[i], err = v.finish(t.views[i]); err != nil {
			return err
		}
		if shapes[i], err = r.slice.shape(finished[i], v.name); err != nil {
			return err
		}
		size += shapes[i].Size()
	}

	const valuesAtOnce = 64 << 10
	buffer := sampleBuffers.Get().(*[]float32)
	defer sampleBuffers.Put(buffer)
	for first, n := 0, valuesAtOnce/size+1; first < len(windows) && ctx.Err() == nil; first += n {
		end, samples := min(first+n, len(windows)), (*buffer)[:0]
		for _, start := range starts[first:end] {
			for _, recording := range finished {
				if samples, err = r.slice.appendSamples(samples, recording, start); err != nil {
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

func (s slicing) shape(r *readers.Recording, view string) (Shape, error) {
	shape := Shape{Channels: channelNames(r), Steps: s.steps(r.Rate), Rate: r.Rate}
	for _, c := range r.Channels {
		shape.Units = append(shape.Units, c.Unit)
	}
	if shape.Steps < 1 || shape.Steps > maxSteps {
		return shape, stepFault(s.place, r, badLength, s.seconds, view, r.Rate, shape.Steps, maxSteps)
	}
	return shape, nil
}
