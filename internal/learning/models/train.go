package models

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"
	"time"

	"daghar/internal/learning/nn"
	"daghar/internal/numeric/matrix"
	"daghar/internal/numeric/random"
	"daghar/internal/run/work"
)

// A schedule says how a net is trained.
type schedule struct {
	optimizer     string
	rate          float64
	epochs, batch int
	patience      int     // stop after this many epochs with no lower validation loss; 0 for no validation
	keep          string  // which epoch's weights are scored, where there is validation
	targetLoss    float64 // stop when the training loss is this low
}

func readSchedule(o *options, defaults schedule) schedule {
	others := slices.DeleteFunc([]string{"adam", "sgd", "adadelta"}, func(name string) bool { return name == defaults.optimizer })
	s := schedule{
		optimizer: o.choice("optimizer", append([]string{defaults.optimizer}, others...)...),
		epochs:    o.int("epochs", defaults.epochs, 1, 1e6), batch: o.int("batch", defaults.batch, 1, 100_000),
		patience: o.int("patience", defaults.patience, 0, 1e6), targetLoss: o.float("until-loss", defaults.targetLoss, 0, 100),
	}
	s.rate = o.float("rate", map[string]float64{"adam": 1e-3, "sgd": 1e-3, "adadelta": 1}[s.optimizer], 1e-9, 1e30)
	s.keep, o.traits.Validates = o.choice("keep", "accuracy", "loss", "last"), s.patience > 0
	if s.patience == 0 {
		o.ignored = append(o.ignored, "keep")
	}
	return s
}

func (s schedule) rule() nn.UpdateRule {
	return map[string]func(float64) nn.UpdateRule{"adam": nn.Adam, "sgd": nn.SGD, "adadelta": nn.Adadelta}[s.optimizer](s.rate)
}

// A trainer fits a net.
type trainer struct {
	schedule
	layers nn.Layer
}

// fit gives the net's probabilities as they are, with zeros for the classes that it has not seen.
func (s trainer) fit(ctx context.Context, t Task) (Predictor, error) {
	run, err := s.train(ctx, t)
	if err != nil {
		return nil, err
	}
	return func(ctx context.Context, x matrix.Matrix) (matrix.Matrix, error) {
		probs, _, err := run.predict(ctx, Data{X: x})
		return probs, err
	}, nil
}

// fitSavable returns the predictor that its weights restore, so that a saved net cannot differ from the trained one.
func (s trainer) fitSavable(ctx context.Context, t Task) (Predictor, error) {
	run, err := s.train(ctx, t)
	if err != nil {
		return nil, err
	}
	return s.restore(t, t.X.Columns, t.finalWeights(run.net.Weights()))
}

func (s trainer) restore(t Task, columns int, weights []float32) (Predictor, error) {
	channels := max(t.Channels, 1)
	return netPredictor(t, columns, weights, func(weights []float32) (scoreFunc, error) {
		net, err := nn.Load(s.layers, channels, columns/channels, t.Classes, weights)
		return func(probs, x matrix.Matrix) float64 {
			return net.Probabilities(&work.Crew{}, probs, x, make([]int, x.Rows))
		}, err
	})
}

// train stops early by the validation loss, but by default keeps the epoch with the best validation accuracy. A few
// confidently wrong windows can put the lowest loss in the very first epoch.
func (s trainer) train(ctx context.Context, t Task) (*training, error) {
	channels := max(t.Channels, 1)
	net, err := nn.New(s.layers, channels, t.X.Columns/channels, t.Classes, t.Seed)
	if err != nil {
		return nil, err
	}
	run := &training{schedule: s.schedule, Task: t, net: net, step: net.Optimizer(s.rule()), started: time.Now(), loss: math.NaN()}
	minLoss, minLossEpoch, best, restore := math.Inf(1), 0, math.Inf(-1), func() {}
	for epoch := 1; epoch <= s.epochs && !(run.loss <= s.targetLoss); epoch++ {
		if err := run.epoch(ctx, epoch); err != nil {
			return nil, err
		}
		if s.patience == 0 || t.Validation.Y == nil {
			continue
		}
		probs, loss, err := run.predict(ctx, t.Validation)
		if err != nil {
			return nil, err
		}
		score := map[string]float64{"accuracy": t.Validation.accuracy(probs), "loss": -loss, "last": 0}[s.keep]
		if score >= best {
			best, restore = score, net.Save()
		}
		if loss < minLoss {
			minLoss, minLossEpoch = loss, epoch
		} else if epoch-minLossEpoch >= s.patience {
			break
		}
	}
	restore()
	return run, nil
}

// A training is the state of a net while it is trained.
type training struct {
	schedule
	Task
	net     *nn.Net
	step    func(*work.Crew)
	started time.Time
	loss    float64 // the mean of the last epoch
	// prepare, if not nil, turns a batch's rows into the net's input. Each batch of each epoch has its own seed.
	prepare func(crew *work.Crew, x matrix.Matrix, seed random.Key) matrix.Matrix
}

// inBatches calls task for each batch of the n rows. It releases its workers every 100 ms, so that other jobs get a turn.
func (r *training) inBatches(ctx context.Context, n int, task func(crew *work.Crew, from, to int) error) (err error) {
	for from := 0; from < n && err == nil; {
		stopped := r.Pool.WithCrew(ctx, func(crew *work.Crew) {
			for since := time.Now(); from < n && err == nil && time.Since(since) < 100*time.Millisecond; from += r.batch {
				err = task(crew, from, min(from+r.batch, n))
			}
		})
		err = cmp.Or(stopped, err)
	}
	return err
}

const notFinite = "the loss is not finite; lower the option rate, or add the option scale=standard if the values are huge"

func (r *training) epoch(ctx context.Context, number int) (err error) {
	seed := r.Seed.Text("epoch").Int(int64(number))
	if r.Rotated != nil && number > 1 {
		if r.X, err = r.Rotated(ctx, seed.Text("rotate")); err != nil {
			return err
		}
	}
	order, sum := seed.Stream().Perm(len(r.Y)), 0.0
	err = r.inBatches(ctx, len(order), func(crew *work.Crew, from, to int) error {
		batch := r.Pick(order[from:to])
		if r.prepare != nil {
			batch.X = r.prepare(crew, batch.X, seed.Int(int64(from)))
		}
		if sum += r.net.Gradients(crew, batch.X, batch.Y); math.IsNaN(sum) || math.IsInf(sum, 0) {
			return fmt.Errorf("in epoch %d, %s", number, notFinite)
		}
		r.step(crew)
		done := (float64(number-1) + float64(to)/float64(len(order))) / float64(r.epochs)
		left := time.Duration(time.Since(r.started).Seconds()*(1-done)/done) * time.Second
		r.Progress(done, fmt.Sprintf("epoch %d of %d, loss %.3f, up to %v left", number, r.epochs, sum/float64(to), left))
		return nil
	})
	r.loss = sum / float64(len(order))
	return err
}

// predict returns the class probabilities of the rows, and their summed loss if d has classes.
func (r *training) predict(ctx context.Context, d Data) (probs matrix.Matrix, loss float64, err error) {
	probs, y := matrix.New(d.X.Rows, r.Classes), d.Y
	if y == nil {
		y = make([]int, d.X.Rows)
	}
	err = r.inBatches(ctx, d.X.Rows, func(crew *work.Crew, from, to int) error {
		if loss += r.net.Probabilities(crew, probs.Slice(from, to), d.X.Slice(from, to), y[from:to]); math.IsNaN(loss) ||
			math.IsInf(loss, 0) {
			return fmt.Errorf("after training, %s", notFinite)
		}
		return nil
	})
	for class, rows := range r.byClass() { // a net has an output for every code, even one absent from training
		for i := 0; i < probs.Rows && rows == nil; i++ {
			probs.Row(i)[class] = 0
		}
	}
	return probs, loss, err
}
