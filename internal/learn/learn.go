// Package learn holds the models. One knows rows of numbers and their classes, and nothing of views.
package learn

import (
	"context"
	"fmt"
	"strings"

	"daghar/internal/matrix"
	"daghar/internal/names"
	"daghar/internal/random"
	"daghar/internal/work"
)

// A kind is one row of the table of models. Its function reads the options.
type kind struct {
	name string
	Traits
	read func(*options) fit
}

// Traits are what a caller must know of a model.
type Traits struct {
	Random    bool   // its result depends on the seed
	Validates bool   // it uses Task.Validation
	Domain    string // the features that the method is defined on; "" if it takes any
}

func kinds() []kind {
	return []kind{
		{"knn", Traits{}, readKNN},
		{"svm", Traits{}, readSVM},
		{"rf", Traits{Random: true}, readForest},
		{"tree", Traits{Random: true}, readTree},
		{"logistic", Traits{}, readLogistic},
		{"lda", Traits{}, readLDA},
		{"qda", Traits{}, readQDA},
		{"boost", Traits{}, readBoost},
	}
}

// Names lists the models.
func Names() (all []string) {
	for _, k := range kinds() {
		all = append(all, k.name)
	}
	return all
}

// Data is rows with their classes.
type Data struct {
	X matrix.Matrix
	Y []int
}

// Pick copies some rows.
func (d Data) Pick(rows []int) Data {
	picked := Data{d.X.Pick(rows), make([]int, len(rows))}
	for k, i := range rows {
		picked.Y[k] = d.Y[i]
	}
	return picked
}

// A Task is what a model learns from.
type Task struct {
	Data       // at least one row
	Validation Data
	Classes    int      // the codes lie below it; not all need occur
	Channels   []string // if a row is a window, channel after channel; else nil
	Seed       random.Key
	Pool       *work.Pool
	Progress   func(done float64, status string) // may be called concurrently
}

// byClass lists the rows of each class.
func (t Task) byClass() [][]int {
	rows := make([][]int, t.Classes)
	for i, class := range t.Y {
		rows[class] = append(rows[class], i)
	}
	return rows
}

// A Predictor gives each row of x a score for each class. The first of the highest wins.
type Predictor func(ctx context.Context, x matrix.Matrix) (scores matrix.Matrix, err error)

// Classes gives the class of each row.
func (p Predictor) Classes(ctx context.Context, x matrix.Matrix) ([]int, error) {
	scores, err := p(ctx, x)
	classes := make([]int, scores.Rows)
	for i := range classes {
		classes[i] = matrix.ArgMax(scores.Row(i))
	}
	return classes, err
}

// inBlocks makes a predictor of a function that scores a few rows, and may run beside itself.
func (t Task) inBlocks(score func(scores, x matrix.Matrix)) Predictor {
	pool, classes := t.Pool, t.Classes
	return func(ctx context.Context, x matrix.Matrix) (matrix.Matrix, error) {
		scores := matrix.New(x.Rows, classes)
		return scores, work.Ranges(ctx, pool, x.Rows, 96, func(from, to int) { score(scores.Slice(from, to), x.Slice(from, to)) })
	}
}

type fit func(context.Context, Task) (Predictor, error)

// A Model is a kind of model with its options.
type Model struct {
	Traits
	Name string // as it was typed
	fit  fit
}

// Parse reads a name with its options, as in "rf:trees=80:min-split=10".
func Parse(text string) (Model, error) {
	name, _, _ := strings.Cut(text, ":")
	i := names.Index(Names(), name)
	if i < 0 {
		return Model{}, fmt.Errorf("there is no model %q; %s", name, names.Hint(name, Names()))
	}
	o := parseOptions(text)
	m := Model{kinds()[i].Traits, text, kinds()[i].read(o)}
	return m, o.fault()
}

// Fit learns from a task. Equal tasks give equal results, whatever their pools.
func (m Model) Fit(ctx context.Context, t Task) (Predictor, error) { return m.fit(ctx, t) }
