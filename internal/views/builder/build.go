// Package builder runs recipes and writes their views, in one process or as shards that are merged afterwards.
package builder

import (
	"context"
	"errors"
	"fmt"
	"os"
	"slices"
	"syscall"

	"daghar/internal/files/temporary"
	"daghar/internal/ingest/note"
	"daghar/internal/run/work"
	"daghar/internal/views/manifest"
	"daghar/internal/views/outdir"
	"daghar/internal/views/pipeline"
)

// Options say what to build from what.
type Options struct {
	Data, Out string
	View      string // "" builds every view that a recipe declares
	Format    string
	Force     bool // build even what is up to date
	Overwrite bool // replace files that the program did not write
	Jobs      int
	Progress  func(dataset string) work.Progress
	Warn      func(message string) // may be nil
}

// A Result is the outcome of building one dataset.
type Result struct {
	Entries          []manifest.Entry // one for each view that was asked for
	Root             string           // the path of its raw data
	pipeline.Outcome                  // with the files named from Root
	Unchanged        bool             // the views were up to date, and were left alone
	ViewsDiffer      bool             // a view that was not asked for holds other windows
	Err              error
}

// A buildPlan says which views of a dataset to write, and where its windows come from.
type buildPlan struct {
	recipe    *pipeline.Recipe
	views     []string
	format    string
	root      string // the path of the raw data
	inputPath string // the raw data or, in a merge, the folder of parts; a change below it forces a rebuild
	// loadWindows gives all windows. File names in its notes are relative to root.
	loadWindows func(context.Context, task) (windowStore, error)
}

func (o Options) planFor(recipe *pipeline.Recipe) buildPlan {
	views, root := recipe.Views(), recipe.Path(o.Data)
	if o.View != "" {
		views = []string{o.View}
	}
	return buildPlan{recipe, views, o.Format, root, root, loadRawWindows}
}

// Run builds each recipe's dataset. One that fails does not stop the others, and leaves its views as they were.
func Run(ctx context.Context, recipes []*pipeline.Recipe, options Options) ([]Result, error) {
	var plans []buildPlan
	for _, recipe := range recipes {
		plans = append(plans, options.planFor(recipe))
	}
	return buildAll(ctx, plans, options)
}

func buildAll(ctx context.Context, plans []buildPlan, options Options) ([]Result, error) {
	out, err := outdir.Open(options.Out, options.Overwrite)
	if err != nil {
		return nil, err
	}
	if warning := out.LockWarning(); warning != "" && options.Warn != nil {
		options.Warn(warning)
	}
	// Datasets overlap, so the workers read one while another waits for the disk or has too few files for them. Each holds its
	// index in memory and its samples on the disk, so only a few are under way.
	const mostDatasetsAtOnce = 4
	state, results := runState{options, out, work.NewPool(options.Jobs)}, make([]Result, len(plans))
	atOnce := min(state.workers.Size()+1, mostDatasetsAtOnce)
	// After an interruption every task still starts, so that every result holds entries or an error.
	err = work.Overlap(context.WithoutCancel(ctx), atOnce, len(plans), func(_ context.Context, i int) error {
		name := plans[i].recipe.Name()
		results[i] = task{state, plans[i], out.Stage(name), options.Progress(name)}.run(ctx)
		return nil
	})
	return results, errors.Join(err, out.Close())
}

type runState struct {
	Options
	out     *outdir.Dir
	workers *work.Pool
}

// A task is the building of one dataset.
type task struct {
	runState
	buildPlan
	stage    outdir.Stage
	progress work.Progress
}

// readingProgress reports how much of the reading is done, as a share of the whole task.
func (t task) readingProgress(done float64, status string) { t.progress(readingShare*done, status) }

func (t task) run(ctx context.Context) (r Result) {
	var inputs string
	r.Err = t.workers.Do(ctx, func() error {
		inputs = t.inputKey()
		r.Entries, r.Outcome, r.Unchanged = t.upToDate(t.Out, t.out.Manifest(), inputs)
		return nil
	})
	if r.Err == nil && (t.Force || !r.Unchanged) {
		r = t.rebuild(ctx)
		if r.Err = errors.Join(r.Err, t.stage.Close()); r.Err == nil {
			t.saveCache(inputs, r)
		}
	}
	if errors.Is(r.Err, syscall.ENOSPC) {
		r.Err = fmt.Errorf("%s: the disk that holds %s is full; make room, or name another folder with --out", t.recipe.Name(), t.Out)
	}
	r.Root, r.ViewsDiffer = t.root, t.out.Manifest().ViewsDiffer(t.recipe.Name())
	return r
}

// rebuild writes the views to the stage, and moves into place those that differ from what is there.
func (t task) rebuild(ctx context.Context) Result {
	entries, outcome, err := t.writeToStage(ctx)
	if err != nil {
		return Result{Err: err}
	}
	var changed []manifest.Entry
	err = t.workers.Do(ctx, func() error {
		changed = slices.DeleteFunc(slices.Clone(entries), func(e manifest.Entry) bool {
			old, _ := t.out.Manifest().Find(e.View, e.Dataset)
			return !t.Force && old.Equal(e) && t.out.Holds(e)
		})
		return ctx.Err()
	})
	if err != nil || len(changed) == 0 {
		return Result{Entries: entries, Outcome: outcome, Unchanged: true, Err: err}
	}
	return Result{Entries: entries, Outcome: outcome, Err: t.stage.Commit(changed)}
}

func (t task) writeToStage(ctx context.Context) ([]manifest.Entry, pipeline.Outcome, error) {
	if err := os.MkdirAll(t.stage.File(), 0o777); err != nil {
		return nil, pipeline.Outcome{}, err
	}
	store, err := t.loadWindows(ctx, t)
	if err != nil {
		return nil, pipeline.Outcome{}, err
	}
	defer store.samples.Close()
	return t.write(ctx, store)
}

func loadRawWindows(ctx context.Context, t task) (windowStore, error) {
	file, err := temporary.Scratch(t.stage.File())
	if err != nil {
		return windowStore{}, err
	}
	index, _, err := t.cut(ctx, file.File, pipeline.Job{
		Data: t.Data, Workers: t.workers, Progress: t.readingProgress,
	})
	if err != nil {
		return windowStore{}, errors.Join(err, file.Close())
	}
	each := func(yield func(pipeline.Window) bool) error {
		slices.Values(index.Windows)(yield)
		return nil
	}
	return windowStore{index, each, file.File}, nil
}

// cut slices the raw data into windows and spills their samples to a file. It also returns the number of values spilled.
func (p buildPlan) cut(ctx context.Context, file *os.File, job pipeline.Job) (index *pipeline.Index, values int64, err error) {
	samples := &spillWriter{file: file}
	job.Views, job.Store = p.views, samples.store
	if index, err = p.recipe.Cut(ctx, job); err != nil {
		return nil, 0, err
	}
	index.Rename(note.Below(p.root))
	return index, samples.next.Load(), nil
}
