// Package build runs recipes and writes their views.
package build

import (
	"context"
	"errors"
	"slices"
	"sync"

	"daghar/internal/outdir"
	"daghar/internal/view"
	"daghar/pipelines"
	"daghar/readers"
)

// Options say what to build from what.
type Options struct {
	Data, Out string
	View      string // "" for all that each recipe has
	Jobs      int
	Progress  func(dataset string, done float64) // from 0 to 1; calls may be concurrent
}

// A Result tells how one dataset fared.
type Result struct {
	Dataset string
	Views   []string
	Parts   []Part
	Notes   []readers.Note
	Err     error
}

// A Part is one side of a split.
type Part struct {
	Name    string
	Windows int
	Users   []string
}

// Run builds each recipe's dataset. One that fails does not stop the others, and leaves its views as they were.
func Run(ctx context.Context, recipes []*pipelines.Recipe, options Options) []Result {
	// A second dataset keeps the workers busy while the first does what cannot be shared.
	b := builder{options, pipelines.NewWorkers(options.Jobs)}
	results, turns := make([]Result, len(recipes)), make(chan struct{}, min(options.Jobs, 2))
	var running sync.WaitGroup
	for i, recipe := range recipes {
		turns <- struct{}{}
		running.Go(func() {
			defer func() { <-turns }()
			results[i].Dataset = recipe.Name()
			results[i].Err = b.dataset(ctx, recipe, &results[i])
		})
	}
	running.Wait()
	return results
}

type builder struct {
	Options
	workers *pipelines.Workers
}

func (b builder) dataset(ctx context.Context, recipe *pipelines.Recipe, result *Result) (err error) {
	const reading = 0.7 // of the work
	if result.Views = []string{b.View}; b.View == "" {
		result.Views = recipe.Views()
	}
	stage, err := outdir.NewStage(b.Out, recipe.Name())
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, stage.Close()) }()
	samples := &spill{}
	if samples.file, err = stage.Create("samples"); err != nil {
		return err
	}
	defer samples.file.Close()

	index, err := recipe.Cut(ctx, pipelines.Job{
		Data: b.Data, Views: result.Views, Store: samples.store, Workers: b.workers,
		Progress: func(done float64) { b.Progress(recipe.Name(), reading*done) },
	})
	if err != nil {
		return err
	}
	selection, err := recipe.Select(index)
	if err != nil {
		return err
	}
	offset := 0
	for i, shape := range index.Shapes {
		for _, part := range selection.Parts {
			file, err := stage.Create(result.Views[i] + "/" + part.Name + ".csv")
			if err != nil {
				return err
			}
			err = view.WriteCSV(ctx, b.workers, file, contentOf(part.Windows, shape, samples, offset))
			if err = errors.Join(err, file.Close()); err != nil {
				return err
			}
		}
		offset += shape.Size()
		b.Progress(recipe.Name(), reading+(1-reading)*float64(i+1)/float64(len(index.Shapes)))
	}
	result.Notes = selection.Notes
	for _, part := range selection.Parts {
		result.Parts = append(result.Parts, Part{part.Name, len(part.Windows), part.Users})
	}
	return stage.Commit(result.Views)
}

// contentOf gives the windows in one view, whose samples lie at an offset within those stored for each window.
func contentOf(windows []pipelines.Window, shape pipelines.Shape, samples *spill, offset int) view.Content {
	hasPosition := slices.ContainsFunc(windows, func(w pipelines.Window) bool { return w.Position != "" })
	return view.Content{
		Layout: view.Layout{Channels: shape.Channels, Steps: shape.Steps, HasPosition: hasPosition},
		Len:    len(windows),
		Row: func(i int) view.Row {
			w := windows[i]
			return view.Row{
				Activity: w.Activity, User: w.User, Serial: w.Serial, Source: w.Source,
				Index: w.Row, Window: w.Number, Class: w.Class, Position: w.Position,
			}
		},
		Samples: func(dst []float32, i int) error { return samples.load(dst, windows[i].At+int64(offset)) },
	}
}
