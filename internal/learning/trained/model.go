// Package trained trains a net on whole views, keeps it in a file, and classifies new windows with it.
package trained

import (
	"context"
	"fmt"

	"daghar/internal/learning/features"
	"daghar/internal/learning/loader"
	"daghar/internal/learning/models"
	"daghar/internal/numeric/matrix"
	"daghar/internal/run/work"
	"daghar/internal/views/pipeline"
)

// A Model is a trained net, with all that is needed to make its input from raw recordings.
type Model struct {
	Program  string   `json:"program_version"` // of the daghar that trained it
	Net      string   `json:"net"`             // with its options, as --model takes it
	Domain   string   `json:"domain"`
	Seed     uint32   `json:"seed"`
	View     string   `json:"view"`
	Classes  []string `json:"classes"`  // the name of each column of the probabilities
	Channels []string `json:"channels"` // in the order of a window's samples
	Units    []string `json:"units"`    // of each channel, after the steps
	Rate     float64  `json:"rate"`     // in hertz, after the steps
	Seconds  float64  `json:"seconds"`  // of a window
	Samples  int      `json:"samples"`  // of each channel in a window
	// Gravity tells that the windows include gravity. No step can give it to a recording that never had it.
	Gravity bool `json:"gravity"`
	// Steps turn a raw recording into the model's input. Each is stored as one step of a recipe's view, in YAML's flow syntax. The
	// oriented view's turning of each window is not among them.
	Steps    []pipeline.Step `json:"steps"`
	Datasets []Credit        `json:"datasets"` // that it was trained on

	weights []float32
}

// Input gives what a recipe must make of raw recordings for the model.
func (m *Model) Input() *pipeline.Input {
	return &pipeline.Input{Steps: m.Steps, Channels: m.Channels, Seconds: m.Seconds}
}

// A Credit names a training dataset and its authors. The citation and the licence are empty unless it is a public dataset.
type Credit struct {
	Name     string `json:"name"`
	Citation string `json:"citation"`
	Licence  string `json:"licence"`
	Users    int    `json:"users"`
	Windows  int    `json:"windows"`
}

// A Classifier gives a row for each window, with the probability of each class. The samples are whole windows, each channel
// after channel, as a view holds them. Several goroutines may call it at once.
type Classifier func(ctx context.Context, samples []float32) (probabilities matrix.Matrix, err error)

// Classifier returns the model's classifier. That waits for the pool's workers, so give nil if one of them is to call it.
func (m *Model) Classifier(pool *work.Pool) (Classifier, error) {
	if err := m.check(); err != nil {
		return nil, err
	}
	net, err := models.Parse(m.Net)
	if err != nil {
		return nil, err
	}
	set, err := features.Named(m.Domain)
	if err != nil {
		return nil, err
	}
	shape := features.Shape{Channels: m.Channels, Steps: m.Samples, Rate: m.Rate}
	task, err := loader.NewTask(set, shape, len(m.Classes), pool)
	if err != nil {
		return nil, err
	}
	predict, err := net.Restore(task, m.weights)
	if err != nil {
		return nil, err
	}
	size := len(shape.Channels) * shape.Steps
	return func(ctx context.Context, samples []float32) (matrix.Matrix, error) {
		if len(samples)%size != 0 {
			return matrix.Matrix{}, fmt.Errorf("%d samples are not whole windows of %d", len(samples), size)
		}
		x, err := set.Extract(ctx, pool, shape, matrix.Of(samples, len(samples)/size, size))
		if err != nil {
			return matrix.Matrix{}, err
		}
		return predict(ctx, x)
	}, nil
}
