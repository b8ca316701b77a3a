package pipelines

import (
	"context"
	"sync"
)

// A View is one view of a dataset, held in memory.
type View struct {
	Selection
	Shape
	samples []float32
}

// Samples gives the values of one of the view's windows: Steps values of each channel in turn. It gives nil for a window
// that lies outside the view.
func (v *View) Samples(w Window) []float32 {
	end := w.At + int64(v.Size())
	if w.At < 0 || end < w.At || end > int64(len(v.samples)) {
		return nil
	}
	return v.samples[w.At:end:end]
}

// Run makes a view from the raw data under the folder data.
func (r *Recipe) Run(ctx context.Context, data, view string) (*View, error) {
	var mu sync.Mutex
	var all []float32
	index, err := r.Cut(ctx, Job{Data: data, Views: []string{view}, Store: func(samples []float32) (int64, error) {
		mu.Lock()
		defer mu.Unlock()
		all = append(all, samples...)
		return int64(len(all) - len(samples)), nil
	}})
	if err != nil {
		return nil, err
	}
	selection, err := r.Select(index)
	if err != nil {
		return nil, err
	}
	return &View{Selection: *selection, Shape: index.Shapes[0], samples: all}, nil
}
