// Package builder runs recipes and writes their views.
package builder

import (
	"context"
	"errors"
	"fmt"
	"os"
	"slices"
	"sync"
	"syscall"

	"daghar/internal/views/manifest"
	"daghar/internal/views/outdir"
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
	Root        string           // of its raw data
	Unchanged   bool             // the views were up to date, and were left alone
	ViewsDiffer bool             // a view that was not asked for holds other windows
	Err         error
}

// An order says what to write of a dataset, and where its windows come from.
type order struct {
	recipe *pipelines.Recipe
	views  []string
	format string
	root   string // of the raw data
	reads  string // what it reads: the raw data, or its parts
	// gather gives all windows. Its notes name files from the root.
	gather func(context.Context, task) (*pipelines.Index, *store, error)
}

func (o Options) orderOf(recipe *pipelines.Recipe) order {
	views, root := recipe.Views(), recipe.Path(o.Data)
	if o.View != "" {
		views = []string{o.View}
	}
	return order{recipe, views, o.Format, root, root, gatherRaw}
}

// Run builds each recipe's dataset. One that fails does not stop the others, and leaves its views as they were.
func Run(ctx context.Context, recipes []*pipelines.Recipe, options Options) ([]Result, error) {
	var orders []order
	for _, recipe := range recipes {
		orders = append(orders, options.orderOf(recipe))
	}
	return fill(ctx, orders, options)
}

func fill(ctx context.Context, orders []order, options Options) ([]Result, error) {
	out, err := outdir.Open(options.Out, options.Overwrite)
	if err != nil {
		return nil, err
	}
	// Two datasets are read at once, and others written meanwhile, so the workers stay busy while one waits for the disk.
	b := shared{options, out, pipelines.NewWorkers(options.Jobs)}
	results, turns := make([]Result, len(orders)), make(chan struct{}, min(options.Jobs, 2))
	var running sync.WaitGroup
	for i, o := range orders {
		turns <- struct{}{}
		running.Go(func() {
			t := task{b, o, b.out.Stage(o.recipe.Name()), sync.OnceFunc(func() { <-turns })}
			defer t.doneReading()
			results[i] = t.run(ctx)
		})
	}
	running.Wait()
	return results, out.Close()
}

type shared struct {
	Options
	out     *outdir.Dir
	workers *pipelines.Workers
}

// A task is the building of one dataset.
type task struct {
	shared
	order
	stage       outdir.Stage
	doneReading func() // lets the next task start
}

func (t task) run(ctx context.Context) (r Result) {
	inputs := t.inputStamp()
	if r.Entries, r.Unchanged = t.upToDate(t.Out, t.out.Manifest(), inputs); t.Force || !r.Unchanged {
		r.Entries, r.Unchanged, r.Err = t.rebuild(ctx)
		if r.Err = errors.Join(r.Err, t.stage.Close()); r.Err == nil {
			t.remember(inputs, r.Entries)
		}
	}
	if errors.Is(r.Err, syscall.ENOSPC) {
		r.Err = fmt.Errorf("%s: the disk that holds %s is full; make room, or name another folder with --out", t.recipe.Name(), t.Out)
	}
	r.Root, r.ViewsDiffer = t.root, t.out.Manifest().ViewsDiffer(t.recipe.Name())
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
	index, samples, err := t.gather(ctx, t)
	defer samples.close()
	if t.doneReading(); err != nil {
		return nil, err
	}
	return t.write(ctx, index, samples)
}

func gatherRaw(ctx context.Context, t task) (*pipelines.Index, *store, error) {
	file, err := os.Create(t.stage.File("samples"))
	if err != nil {
		return nil, &store{}, err
	}
	_ = os.Remove(file.Name()) // where an open file cannot lose its name, it goes with the stage
	index, _, err := t.cut(ctx, file, pipelines.Job{
		Data: t.Data, Workers: t.workers, Progress: func(done float64) { t.Progress(t.recipe.Name(), readingShare*done) },
	})
	return index, &store{[]*os.File{file}, []int64{0}}, err
}

// cut runs a job whose samples go to a file, and counts them.
func (o order) cut(ctx context.Context, file *os.File, job pipelines.Job) (index *pipelines.Index, values int64, err error) {
	samples := &spill{file: file}
	job.Views, job.Store = o.views, samples.store
	if index, err = o.recipe.Cut(ctx, job); err != nil {
		return nil, 0, err
	}
	for i, note := range index.Notes {
		index.Notes[i].File = below(o.root, note.File)
	}
	return index, samples.next.Load(), nil
}
