// Package models holds the classifiers. They see rows of numbers and their classes, and know nothing of views or files.
package models

import (
	"context"
	"fmt"
	"maps"
	"slices"
	"strings"

	"daghar/internal/names"
	"daghar/internal/numeric/matrix"
	"daghar/internal/numeric/random"
	"daghar/internal/numeric/vector"
	"daghar/internal/run/work"
)

// A modelType is one row of the table of models. Its configure function reads the options and returns the fitFunc.
type modelType struct {
	name string
	Traits
	configure func(*options) fitFunc
}

// Traits are what a caller must know of a model.
type Traits struct {
	Random    bool   // its result depends on the seed
	Validates bool   // it uses Task.Validation
	Domain    string // the features that the method is defined on; "" if it takes any
	Rotates   bool   // it needs Task.Rotated
	Vote      int    // the number of adjacent windows in a majority vote; 0 or 1 for none
}

func modelTypes() []modelType {
	return append([]modelType{
		{"knn", Traits{}, newKNN},
		{"svm", Traits{}, newSVM},
		{"rf", Traits{Random: true}, newForest},
		{"tree", Traits{Random: true}, newTree},
		{"logistic", Traits{}, newLogistic},
		{"lda", Traits{}, newLDA},
		{"qda", Traits{}, newQDA},
		{"boost", Traits{}, newBoost},
		{"kwapisz", Traits{Random: true, Domain: "kwapisz"}, newPerceptron},
		{"catal", Traits{Random: true, Domain: "kwapisz"}, newCatal},
		{"kim", Traits{Random: true, Domain: "kim"}, newBagging},
	}, netTypes()...)
}

// Names lists the models.
func Names() (all []string) {
	for _, k := range modelTypes() {
		all = append(all, k.name)
	}
	return all
}

// Data holds rows of features, X, and the class of each, Y.
type Data struct {
	X matrix.Matrix
	Y []int
}

// Pick returns a copy of the given rows.
func (d Data) Pick(rows []int) Data {
	picked := Data{d.X.Pick(rows), make([]int, len(rows))}
	for k, i := range rows {
		picked.Y[k] = d.Y[i]
	}
	return picked
}

// accuracy gives the share of the rows whose highest score is that of their class.
func (d Data) accuracy(scores matrix.Matrix) float64 {
	right := 0
	for i, class := range d.Y {
		if vector.ArgMax(scores.Row(i)) == class {
			right++
		}
	}
	return float64(right) / float64(len(d.Y))
}

// A Task is what a model learns from.
type Task struct {
	Data         // at least one row
	Validation   Data
	Classes      int               // the number of class codes; not all need occur in Y
	Channels     int               // the number of channels if a row is a signal, and 0 otherwise
	Columns      []string          // the names of the columns of X
	ReportChoice func(what string) // receives the options or columns that a search chose
	// ReportWeights, if not nil, receives all that Model.Restore needs, once, at the end of a Fit of a model that CanSave.
	ReportWeights func(weights []float32)
	// Vote gives the classes of the validation rows after a majority vote of n, and ReportVote receives the n that won.
	// Only a grid of the option vote calls them.
	Vote       func(predicted []int, n int) []int
	ReportVote func(n int)
	// Rotated returns X computed from randomly rotated windows. A model sees it only with the option rotate.
	Rotated  func(context.Context, random.Key) (matrix.Matrix, error)
	Seed     random.Key
	Pool     *work.Pool
	Progress work.Progress
}

// byClass lists the rows of each class.
func (t Task) byClass() [][]int {
	rows := make([][]int, t.Classes)
	for i, class := range t.Y {
		rows[class] = append(rows[class], i)
	}
	return rows
}

// A Predictor returns a score for each class for each row of x. The highest score wins, and the first of equal ones.
type Predictor func(ctx context.Context, x matrix.Matrix) (scores matrix.Matrix, err error)

// Classes gives the class of each row.
func (p Predictor) Classes(ctx context.Context, x matrix.Matrix) ([]int, error) {
	scores, err := p(ctx, x)
	classes := make([]int, scores.Rows)
	for i := range classes {
		classes[i] = vector.ArgMax(scores.Row(i))
	}
	return classes, err
}

// blockPredictor returns a predictor that calls score on blocks of rows in parallel.
func (t Task) blockPredictor(score func(scores, x matrix.Matrix)) Predictor {
	pool, classes := t.Pool, t.Classes
	return func(ctx context.Context, x matrix.Matrix) (matrix.Matrix, error) {
		scores := matrix.New(x.Rows, classes)
		return scores, work.Ranges(ctx, pool, x.Rows, 96, func(from, to int) { score(scores.Slice(from, to), x.Slice(from, to)) })
	}
}

type fitFunc func(context.Context, Task) (Predictor, error)

// A Model is a type of model with its options set, ready to be fitted.
type Model struct {
	Traits
	Name  string                            // as it was typed
	Fit   fitFunc                           // equal tasks give equal results, whatever the number of workers
	check func(channels, columns int) error // may be nil
	doubt doubtFunc                         // may be nil

	restore restoreFunc // nil if the model is not a net
	isGrid  bool
}

// Parse reads a name with its options, as in "rf:trees=80:min-split=10". Values with slashes make a grid to search.
func Parse(text string) (Model, error) {
	name, _, _ := strings.Cut(text, ":")
	i := names.Index(Names(), name)
	if i < 0 {
		return Model{}, fmt.Errorf("there is no model %q; %s", name, names.Hint(name, Names()))
	}
	points, err := expandGrid(text)
	if err != nil {
		return Model{}, err
	}
	var candidates []Model
	seen, used := map[string]bool{}, map[string]bool{}
	for _, point := range points {
		o := parseOptions(point)
		m := modelTypes()[i].model(o)
		if err := o.validate(); err != nil {
			return m, err
		}
		for key := range o.given {
			used[key] = used[key] || !slices.Contains(o.ignored, key)
		}
		if m.Name = o.canonicalName(); !seen[m.Name] {
			seen[m.Name], candidates = true, append(candidates, m)
		}
	}
	grid := parseOptions(text).given
	for _, key := range slices.Sorted(maps.Keys(grid)) {
		if strings.Contains(grid[key], "/") && !used[key] {
			return Model{}, fmt.Errorf("%s: with the other options, %s makes no difference; remove its grid", name, key)
		}
	}
	m := gridSearch(candidates)
	m.Name = text
	return m, nil
}

// model builds a Model from the type's own options and from those that every model has.
func (k modelType) model(o *options) Model {
	o.traits = k.Traits
	own := k.configure(o)
	m := Model{Fit: withRotation(o, withSelection(o, withScaling(o, own))), check: o.check}
	m.Traits, m.doubt, m.restore = o.traits, o.doubt, o.restore
	if m.Vote = o.int("vote", 1, 1, 99); m.Vote%2 == 0 {
		o.reject("vote", "an odd number")
	}
	return m
}

// Check reports before training whether the model accepts rows of this many columns. Channels is as in Task.
func (m Model) Check(channels, columns int) error {
	if m.check == nil {
		return nil
	}
	return m.check(channels, columns)
}
