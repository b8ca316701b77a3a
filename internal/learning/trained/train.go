package trained

import (
	"context"
	"fmt"
	"slices"

	"daghar/internal/datasets/catalog"
	"daghar/internal/learning/features"
	"daghar/internal/learning/loader"
	"daghar/internal/learning/models"
	"daghar/internal/numeric/matrix"
	"daghar/internal/numeric/random"
	"daghar/internal/run/memory"
	"daghar/internal/run/work"
	"daghar/internal/version"
	"daghar/internal/views/view"
)

// A Request asks for one net, trained on all parts of some datasets.
type Request struct {
	Out      string
	View     string
	Datasets []string // nil for all
	Channels []string // name prefixes; nil for the default channels
	Net      models.Model
	Domain   features.Set
	Seed     uint32

	Pool     *work.Pool
	Warn     func(message string)
	Progress work.Progress
}

// Train trains the net. It finds every fault of the input before it starts.
func Train(ctx context.Context, r Request) (*Model, error) {
	if err := r.Net.CanSave(); err != nil {
		return nil, err
	}
	data, err := r.load(ctx)
	if err != nil {
		return nil, err
	}
	dropAbsentClasses(data)
	m, err := r.describe(ctx, data)
	if err != nil {
		return nil, err
	}
	task, err := loader.NewTask(r.Domain, data.Shape, len(data.Classes), r.Pool)
	if err == nil {
		err = data.Check(r.Net, r.Domain, task)
	}
	if err != nil {
		return nil, err
	}
	x, err := r.Domain.Extract(ctx, r.Pool, data.Shape, data.Samples)
	if err != nil {
		return nil, err
	}
	train, validation := r.divide(data)
	if task = data.Fill(task, r.Domain, x, train, validation); !r.Net.Rotates {
		data.Samples = matrix.Matrix{} // the task has its own rows
	}
	task.Seed, task.Progress = random.Seed(uint64(r.Seed)).Text("train"), r.Progress
	task.ReportChoice, task.ReportWeights = func(string) {}, func(weights []float32) { m.weights = weights }
	if _, err := r.Net.Fit(ctx, task); err != nil {
		return nil, fmt.Errorf("%s: %w", r.Net.Name, err)
	}
	return m, nil
}

func (r Request) load(ctx context.Context) (*loader.Data, error) {
	folders, m, err := loader.Find(r.Out, r.View, r.Datasets)
	if err != nil {
		return nil, err
	}
	data, err := loader.Open(ctx, r.Pool, folders, m, r.Channels)
	if err != nil {
		return nil, err
	}
	warning, err := data.Need([]features.Set{r.Domain}, 1).Check(memory.Measure())
	if warning != "" {
		r.Warn(warning)
	}
	if err == nil {
		err = data.Read(ctx, r.Pool, true)
	}
	if err != nil {
		return nil, err
	}
	for _, change := range data.Changes {
		r.Warn(change)
	}
	if data.ChannelWarning != "" {
		r.Warn(data.ChannelWarning)
	}
	seen := map[string]bool{}
	for _, e := range m.Entries {
		isUsed := slices.ContainsFunc(folders, func(d view.Dataset) bool { return d.Name == e.Dataset })
		if r.Datasets == nil && !isUsed && !seen[e.Dataset] {
			r.Warn(fmt.Sprintf("%s has no %s view, and is left out; build it with --view %[2]s", e.Dataset, r.View))
		}
		seen[e.Dataset] = true
	}
	return data, nil
}

// dropAbsentClasses numbers the classes that occur from 0, in their order.
func dropAbsentClasses(data *loader.Data) {
	occurs, codes := make([]bool, len(data.Classes)), make([]int, len(data.Classes))
	for _, w := range data.Windows {
		occurs[w.Class] = true
	}
	var kept []string
	for old, name := range data.Classes {
		if occurs[old] {
			codes[old], kept = len(kept), append(kept, name)
		}
	}
	for i, w := range data.Windows {
		data.Windows[i].Class = codes[w.Class]
	}
	data.Classes = kept
}

// describe gives the model without its weights.
func (r Request) describe(ctx context.Context, data *loader.Data) (*Model, error) {
	if len(data.Classes) < 2 {
		return nil, fmt.Errorf("all windows are of the class %q; train on data with two classes or more", data.Classes[0])
	}
	m := &Model{Program: version.Program, Net: r.Net.Name, Domain: r.Domain.Name, Seed: r.Seed, View: r.View, Classes: data.Classes}
	if err := m.describeInput(ctx, r, data); err != nil {
		return nil, err
	}
	if err := m.check(); err != nil {
		return nil, fmt.Errorf("the model could not be saved: %w; change the recipes, --channels or --model", err)
	}
	if err := m.Input().CheckView(m.View); err != nil {
		return nil, fmt.Errorf("predict could not use the model: %w to turn a new recording; name all three with --channels, "+
			"or train on the standardized view", err)
	}
	known, err := catalog.Load()
	for _, e := range data.Entries {
		source, _ := known.SourceOf(e.Dataset)
		rows, users := data.Where(func(w loader.Window) bool { return w.Dataset == e.Dataset }), map[string]bool{}
		for _, row := range rows {
			users[data.Windows[row].User] = true
		}
		m.Datasets = append(m.Datasets, Credit{e.Dataset, source.Citation, source.Licence, len(users), len(rows)})
	}
	return m, err
}

// divide keeps the validation parts apart if the net uses them, but not their windows of a class that no other part has.
func (r Request) divide(data *loader.Data) (train, validation []int) {
	elsewhere := make([]bool, len(data.Classes))
	for _, w := range data.Windows {
		elsewhere[w.Class] = elsewhere[w.Class] || w.Part != "validation"
	}
	for i, w := range data.Windows {
		if r.Net.Validates && w.Part == "validation" && elsewhere[w.Class] {
			validation = append(validation, i)
		} else {
			train = append(train, i)
		}
	}
	if r.Net.Validates && validation == nil {
		r.Warn("there is no validation part, so the net trains for all its epochs and keeps the last")
	}
	return train, validation
}
