// Package build runs recipes and writes their views.
package build

import (
	"context"
	"errors"
	"fmt"
	"os"
	"slices"
	"sync"
	"syscall"

	"daghar/internal/manifest"
	"daghar/internal/outdir"
	"daghar/pipelines"
)

// Options say what to build from what.
type Options struct {
	Data, Out string
	View      string // "" for all that each recipe has
	Format    string
	Force     bool // build even what is up to date
	Overwrite bool // replace files that the program did not write
	Jobs      int
	Progress  func(dataset string, done float64) // from 0 to 1; calls may be concurrent
}

// A Result tells how one dataset fared.
type Result struct {
	Entries     []manifest.Entry // one for each view that was asked for
	Unchanged   bool             // the views were up to date, and were left alone
	ViewsDiffer bool             // a view that was not asked for holds other windows
	Err         error
}

// Run builds each recipe's dataset. One that fails does not stop the others, and leaves its views as they were.
func Run(ctx context.Context, recipes []*pipelines.Recipe, options Options) ([]Result, error) {
	out, err := outdir.Open(options.Out, options.Overwrite)
	if err != nil {
		return nil, err
	}
	// Two datasets are read at once, and others written meanwhile, so the workers stay busy while one waits for the disk.
	b := builder{options, out, pipelines.NewWorkers(options.Jobs)}
	results, turns := make([]Result, len(recipes)), make(chan struct{}, min(options.Jobs, 2))
	var running sync.WaitGroup
	for i, recipe := range recipes {
		turns <- struct{}{}
		running.Go(func() {
			t := task{b, recipe, []string{b.View}, b.out.Stage(recipe.Name()), sync.OnceFunc(func() { <-turns })}
			defer t.doneReading()
			results[i] = t.run(ctx)
		})
	}
	running.Wait()
	return results, out.Close()
}

type builder struct {
	Options
	out     *outdir.Dir
	workers *pipelines.Workers
}

// A task is the building of one dataset.
type task struct {
	builder
	recipe      *pipelines.Recipe
	views       []string
	stage       outdir.Stage
	doneReading func() // lets the next task start
}

func (t task) run(ctx context.Context) (r Result) {
	if t.View == "" {
		t.views = t.recipe.Views()
	}
	inputs := t.inputStamp()
	if r.Entries, r.Unchanged = t.upToDate(inputs); !r.Unchanged {
		r.Entries, r.Unchanged, r.Err = t.rebuild(ctx)
		if r.Err = errors.Join(r.Err, t.stage.Close()); r.Err == nil {
			t.remember(inputs, r.Entries)
		}
	}
	if errors.Is(r.Err, syscall.ENOSPC) {
		r.Err = fmt.Errorf("%s: the disk that holds %s is full; make room, or name another folder with --out", t.recipe.Name(), t.Out)
	}
	r.ViewsDiffer = t.out.Manifest().ViewsDiffer(t.recipe.Name())
	return r
}

// rebuild writes the views to the stage, and moves into place those that differ from what is there.
func (t task) rebuild(ctx context.Context) (entries []manifest.Entry, unchanged bool, err error) {
	if entries, err = t.produce(ctx); err != nil {
		return nil, false, err
	}
	changed := slices.DeleteFunc(slices.Clone(entries), func(e manifest.Entry) bool {
		old, _ := t.out.Manifest().Find(e.View, e.Dataset)
		return !t.Force && old.Equal(e) && t.out.Holds(e)
	})
	if err := ctx.Err(); err != nil || len(changed) == 0 {
		return entries, true, err
	}
	return entries, false, t.stage.Commit(changed)
}

func (t task) produce(ctx context.Context) (entries []manifest.Entry, err error) {
	if err := os.MkdirAll(t.stage.File(), 0o777); err != nil {
		return nil, err
	}
	samples := &spill{}
	if samples.file, err = os.Create(t.stage.File("samples")); err != nil {
		return nil, err
	}
	defer samples.file.Close()
	_ = os.Remove(samples.file.Name()) // where an open file cannot lose its name, it goes with the stage
	index, err := t.recipe.Cut(ctx, pipelines.Job{
		Data: t.Data, Views: t.views, Store: samples.store, Workers: t.workers,
		Progress: func(done float64) { t.Progress(t.recipe.Name(), readingShare*done) },
	})
	if t.doneReading(); err != nil {
		return nil, err
	}
	return t.write(ctx, index, samples)
}
