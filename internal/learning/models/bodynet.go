package models

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"daghar/internal/learning/nn"
	"daghar/internal/numeric/matrix"
	"daghar/internal/numeric/random"
	"daghar/internal/numeric/vector"
	"daghar/internal/run/work"
)

// A bodyNet is the mean of a few nets for windows in the body's frame: x forward, y to the left and z up. Its settings were
// chosen on the validation parts of datasets that were left out of training.
type bodyNet struct {
	schedule
	nets int
}

func newBodyNet(o *options) fitFunc {
	const nets = 2 // model files that do not name the option rely on this default
	b := bodyNet{nets: o.int("nets", nets, 1, 100), schedule: schedule{
		epochs: o.int("epochs", 60, 1, 1e6), batch: o.int("batch", 64, 1, 100_000), rate: o.float("rate", 0.004, 1e-9, 1),
	}}
	if scale, given := o.given["scale"]; given && scale != "none" {
		o.err = errors.New("bodynet scales each window itself; remove the option scale")
	}
	o.check = checkBodySize
	o.restore = b.restore
	return b.fit
}

func (b bodyNet) fit(ctx context.Context, t Task) (Predictor, error) {
	shape, err := bodyShapeOf(t)
	if err != nil {
		return nil, err
	}
	var weights []float32
	for k := range b.nets {
		one := t
		one.Seed = t.Seed.Text("net").Int(int64(k))
		one.Progress = func(done float64, status string) {
			t.Progress((float64(k)+done)/float64(b.nets), fmt.Sprintf("net %d of %d, %s", k+1, b.nets, status))
		}
		net, err := b.train(ctx, one, shape)
		if err != nil {
			return nil, err
		}
		weights = append(weights, net.Weights()...)
	}
	return b.restore(t, t.finalWeights(weights))
}

// train fits one net to varied excerpts of the windows. It uses no validation rows: those of the training datasets say little
// about another dataset.
func (b bodyNet) train(ctx context.Context, t Task, shape bodyShape) (*nn.Net, error) {
	const smoothing, decay, rising = 0.1, 0.05, 0.2 // rising is the share of the steps in which the rate rises
	excerpt := shape.excerpt()
	net, err := nn.New(nn.BodyNet(), excerpt.inputs(), excerpt.steps, t.Classes, t.Seed)
	if err != nil {
		return nil, err
	}
	net.Smoothing = smoothing
	steps := float64(b.epochs) * float64((len(t.Y)+b.batch-1)/b.batch)
	rule := nn.AdamW(func(step int) float64 {
		done := float64(step) / (steps + 1)
		return b.rate * min(done/rising, (1-done)/(1-rising))
	}, decay)
	run := &training{schedule: b.schedule, Task: t, net: net, step: net.Optimizer(rule), started: time.Now()}
	inputs := matrix.New(min(b.batch, len(t.Y)), excerpt.inputs()*excerpt.steps)
	run.prepare = func(crew *work.Crew, x matrix.Matrix, seed random.Key) matrix.Matrix {
		crew.Split(x.Rows, func(from, to int) {
			varied := make([]float32, excerpt.size())
			for i := from; i < to; i++ {
				shape.augment(varied, x.Row(i), seed.Int(int64(i)).Stream())
				excerpt.fillInputs(inputs.Row(i), varied)
			}
		})
		return inputs.Slice(0, x.Rows)
	}
	for epoch := 1; epoch <= b.epochs && err == nil; epoch++ {
		err = run.epoch(ctx, epoch)
	}
	return net, err
}

func (b bodyNet) restore(t Task, weights []float32) (Predictor, error) {
	shape, err := bodyShapeOf(t)
	if err != nil {
		return nil, err
	}
	return netPredictor(t, shape.size(), weights, func(weights []float32) (scoreFunc, error) {
		if len(weights) == 0 || len(weights)%b.nets != 0 {
			return nil, fmt.Errorf("%d weights are not those of %d equal nets", len(weights), b.nets)
		}
		scorer := &bodyScorer{bodyShape: shape}
		for own := range slices.Chunk(weights, len(weights)/b.nets) {
			net, err := nn.Load(nn.BodyNet(), shape.inputs(), shape.steps, t.Classes, own)
			if err != nil {
				return nil, err
			}
			scorer.nets = append(scorer.nets, net)
		}
		return scorer.score, nil
	})
}

// A bodyScorer sums its nets' probabilities over the ways of facing and mirroring. The frame of a window fixes neither.
type bodyScorer struct {
	bodyShape
	nets   []*nn.Net
	memory matrix.Matrix // for the inputs
}

func (s *bodyScorer) score(sums, x matrix.Matrix) (loss float64) {
	if s.memory.Rows < x.Rows {
		s.memory = matrix.New(x.Rows, s.inputs()*s.steps)
	}
	inputs, probs, classes := s.memory.Slice(0, x.Rows), matrix.New(x.Rows, sums.Columns), make([]int, x.Rows)
	for i := range x.Rows {
		s.fillInputs(inputs.Row(i), x.Row(i))
	}
	for _, axis := range []int{forward, left, forward, left} { // each mirror adds to the last, which visits all four ways
		for i := range x.Rows {
			s.mirrorInputs(inputs.Row(i), axis)
		}
		for _, net := range s.nets {
			loss += net.Probabilities(&work.Crew{}, probs, inputs, classes)
			vector.Add(sums.Data[:len(probs.Data)], sums.Data, probs.Data)
		}
	}
	return loss
}
