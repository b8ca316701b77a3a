package pipelines

import (
	"context"

	"daghar/internal/run/work"
	"daghar/internal/views/pipeline"
)

// Workers bound how much work runs at once. Several jobs may share them.
type Workers = work.Pool

// A Crew is the workers that [Workers.WithCrew] lends to one task.
type Crew = work.Crew

// NewWorkers gives n workers, and at least one.
func NewWorkers(n int) *Workers { return work.NewPool(n) }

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
	Progress      func(done float64) // from 0 to 1, in one call at a time; may be nil
}

// Cut reads the raw data, runs the steps of the job's views and stores the samples of every window. Apart from the
// index, it holds only the recordings that are being worked on.
func (r *Recipe) Cut(ctx context.Context, job Job) (*Index, error) {
	inner := pipeline.Job{
		Data: job.Data, Views: job.Views, Store: job.Store, Shard: job.Shard, Shards: job.Shards, Workers: job.Workers,
	}
	if job.Progress != nil {
		inner.Progress = func(done float64, _ string) { job.Progress(done) }
	}
	index, err := r.inner().Cut(ctx, inner)
	return indexOf(index), err
}
