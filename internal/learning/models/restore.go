package models

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"sync"

	"daghar/internal/numeric/matrix"
	"daghar/internal/numeric/vector"
	"daghar/internal/run/work"
)

// The weights that a net reports are, in this order: with the option scale, each column's shift and then each column's factor;
// for each class, 1 if it occurred in training and 0 if not; and what nn.Net.Weights gives.

// A restoreFunc makes a predictor from weights that it may keep.
type restoreFunc func(t Task, weights []float32) (Predictor, error)

// These bound the memory that a model file can ask for. Some nets have equally many weights for windows of any size.
const maxSavedChannels, maxSavedColumns = 128, 1 << 16

var errTooFewWeights = errors.New("there are too few weights")

// CanSave says why the model cannot report its weights and be restored from them, or gives nil.
func (m Model) CanSave() error {
	switch {
	case m.restore == nil:
		return fmt.Errorf("%s cannot be saved; choose a net, such as bodynet or mlp2", m.Name)
	case m.isGrid:
		return fmt.Errorf("%s is a grid, which cannot be saved; search it with daghar evaluate, and give each option one value", m.Name)
	case m.Vote > 1:
		return fmt.Errorf("%s cannot be saved, since a saved model scores each window alone; remove the option vote", m.Name)
	}
	return nil
}

// Restore returns the predictor whose Fit gave these weights to Task.ReportWeights. Of the task it uses Classes, Channels,
// Columns and Pool. They and the weights may come from a file: what does not fit is an error.
//
// The predictor's scores are probabilities, which sum to 1 over the classes that occurred in training. Several goroutines
// may call it at once. It waits for the pool's workers, so give it a nil Pool if it is called from one of them.
func (m Model) Restore(t Task, weights []float32) (Predictor, error) {
	if err := m.CanSave(); err != nil {
		return nil, err
	}
	columns := len(t.Columns)
	switch {
	case t.Classes < 1 || columns < 1 || t.Channels < 0 || columns%max(t.Channels, 1) != 0:
		return nil, fmt.Errorf("%s: no net has %d classes and %d columns in %d channels", m.Name, t.Classes, columns, t.Channels)
	case t.Channels > maxSavedChannels || columns > maxSavedColumns:
		return nil, fmt.Errorf(
			"%s: a saved net takes at most %d channels and %d values a window; use fewer channels or shorter windows",
			m.Name, maxSavedChannels, maxSavedColumns)
	case slices.ContainsFunc(weights, func(w float32) bool { return !isFinite(float64(w)) }):
		return nil, fmt.Errorf("%s: a weight is not finite", m.Name)
	}
	predict, err := m.restore(t, slices.Clone(weights))
	if err != nil {
		return nil, fmt.Errorf("%s: %w", m.Name, err)
	}
	return func(ctx context.Context, x matrix.Matrix) (matrix.Matrix, error) {
		if x.Columns != columns {
			return matrix.Matrix{}, fmt.Errorf("%s needs %d values a window and gets %d", m.Name, columns, x.Columns)
		}
		return predict(ctx, x)
	}, nil
}

func isFinite(x float64) bool { return math.Abs(x) <= math.MaxFloat64 }

// finalWeights puts the marks of the classes in front of a trained net's weights, and reports them all.
func (t Task) finalWeights(ofNet []float32) []float32 {
	seen := make([]float32, t.Classes)
	for _, class := range t.Y {
		seen[class] = 1
	}
	if t.ReportWeights != nil {
		t.ReportWeights(slices.Concat(seen, ofNet))
	}
	return slices.Concat(seen, ofNet)
}

// A scoreFunc fills probs for a few rows, and returns a number that is finite if all their scores were. It has memory of its
// own, so one goroutine uses it at a time.
type scoreFunc func(probs, x matrix.Matrix) float64

// netPredictor scores blocks of rows in parallel. It calls load for each block that runs while all earlier scoreFuncs are busy.
func netPredictor(t Task, columns int, weights []float32, load func(weights []float32) (scoreFunc, error)) (Predictor, error) {
	if len(weights) < t.Classes {
		return nil, errTooFewWeights
	}
	pool, seen, weights := t.Pool, weights[:t.Classes], weights[t.Classes:]
	if !slices.Contains(seen, 1) || slices.ContainsFunc(seen, func(mark float32) bool { return mark != 0 && mark != 1 }) {
		return nil, errors.New("the weights do not say which classes were trained on")
	}
	first, err := load(weights)
	if err != nil {
		return nil, err
	}
	idle := &sync.Pool{New: func() any {
		score, _ := load(weights) // it has loaded once
		return score
	}}
	idle.Put(first)
	block := max(1, min(32, maxSavedColumns/columns))
	return func(ctx context.Context, x matrix.Matrix) (matrix.Matrix, error) {
		probs := matrix.New(x.Rows, len(seen))
		return probs, work.Each(ctx, pool, (x.Rows+block-1)/block, func(k int) error {
			score, from, to := idle.Get().(scoreFunc), k*block, min((k+1)*block, x.Rows)
			defer idle.Put(score)
			if !isFinite(score(probs.Slice(from, to), x.Slice(from, to))) {
				return errors.New("the net's scores are not finite; train it with a lower rate, or with the option scale=standard " +
					"if the values are huge")
			}
			for i := from; i < to; i++ {
				keepSeenClasses(probs.Row(i), seen)
			}
			return nil
		})
	}, nil
}

// keepSeenClasses shares all probability among the classes marked 1. A net has an output for every code.
func keepSeenClasses(probs, seen []float32) {
	vector.Mul(probs, probs, seen)
	if vector.Max(probs) == 0 {
		copy(probs, seen)
	}
	var sum float32
	for _, p := range probs {
		sum += p
	}
	for class := range probs {
		probs[class] /= sum
	}
}
