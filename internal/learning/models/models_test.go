package models

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"

	"daghar/internal/numeric/matrix"
	"daghar/internal/numeric/random"
	"daghar/internal/run/work"
)

func classical() []string {
	return []string{
		"knn", "svm", "svm:kernel=linear", "svm:kernel=poly:coef0=1", "svm:multiclass=ovr", "rf:trees=20", "tree", "logistic",
		"lda", "qda", "boost:trees=20", "boost:trees=20:lambda=1", "kwapisz", "catal", "kim", "knn:scale=minmax", "mlp2:epochs=5",
	}
}

// blobs gives rows of the classes 0, 1 and 3, which lie apart.
func blobs(rows int, seed uint64) Data {
	d, random := Data{matrix.New(rows, 8), make([]int, rows)}, rand.New(rand.NewPCG(seed, 0))
	for i := range rows {
		d.Y[i] = []int{0, 1, 3}[i%3]
		for j := range 7 { // the last column is constant
			d.X.Row(i)[j] = float32(random.NormFloat64())
		}
		d.X.Row(i)[d.Y[i]] += 5
	}
	return d
}

func taskOf(d Data, workers int) Task {
	return Task{Data: d, Classes: 5, Seed: random.Seed(1), Pool: work.NewPool(workers), Progress: func(float64, string) {},
		Columns: strings.Fields("a b c d e f g h"), ReportChoice: func(string) {}}
}

func scoresOf(t *testing.T, name string, task Task, x matrix.Matrix) matrix.Matrix {
	t.Helper()
	model, err := Parse(name)
	if err != nil {
		t.Fatal(err)
	}
	predict, err := model.Fit(t.Context(), task)
	if err != nil {
		t.Fatal(name, err)
	}
	scores, err := predict(t.Context(), x)
	if err != nil {
		t.Fatal(name, err)
	}
	return scores
}

func accuracyOf(scores matrix.Matrix, y []int) float64 { return Data{Y: y}.accuracy(scores) }

func TestModelsLearnWhateverTheWorkers(t *testing.T) {
	train, test := blobs(300, 1), blobs(300, 2)
	for _, name := range classical() {
		scores := scoresOf(t, name, taskOf(train, 1), test.X)
		if got := accuracyOf(scores, test.Y); got < 0.96 {
			t.Errorf("%s scores %.2f", name, got)
		}
		if !slices.Equal(scores.Data, scoresOf(t, name, taskOf(train, 3), test.X).Data) {
			t.Errorf("%s depends on the number of workers", name)
		}
	}
}

func TestShuffledLabelsScoreAtChance(t *testing.T) {
	all := blobs(1800, 3)
	rand.New(rand.NewPCG(4, 0)).Shuffle(len(all.Y), func(i, j int) { all.Y[i], all.Y[j] = all.Y[j], all.Y[i] })
	for _, name := range classical() {
		scores := scoresOf(t, name, taskOf(Data{all.X.Slice(0, 300), all.Y[:300]}, 2), all.X.Slice(300, 1800))
		if got := accuracyOf(scores, all.Y[300:]); math.Abs(got-1.0/3) > 0.04 { // over three standard errors
			t.Errorf("%s scores %.3f", name, got)
		}
	}
}

func TestOneRowIsEnough(t *testing.T) {
	one := blobs(3, 5).Pick([]int{2})
	for _, name := range classical() {
		if accuracyOf(scoresOf(t, name, taskOf(one, 1), blobs(2, 6).X), []int{3, 3}) != 1 {
			t.Errorf("%s predicts a class that it has not seen", name)
		}
	}
}

func TestBordersLieMidway(t *testing.T) {
	train, near := Data{matrix.Of([]float32{0, 1, 3, 4}, 4, 1), []int{0, 0, 1, 1}}, matrix.Of([]float32{1.99, 2.01}, 2, 1)
	for _, name := range []string{"knn:k=1", "svm", "svm:kernel=linear:c=100", "tree", "logistic", "lda", "qda", "boost"} {
		if accuracyOf(scoresOf(t, name, taskOf(train, 1), near), []int{0, 1}) != 1 {
			t.Errorf("%s puts its border elsewhere", name)
		}
	}
}

func TestWrongOptions(t *testing.T) {
	for text, want := range map[string]string{
		"svn":                  `did you mean "svm"?`,
		"rf:tres=3":            `did you mean "trees"?`,
		"svm:c=nan":            "give a number from",
		"svm:kernel=sine":      "rbf, linear or poly",
		"knn:k=1:k=2":          "given twice",
		"knn:vote=2":           "an odd number",
		"svm:c=1/x":            "give a number from",
		"convnet:select=3":     "needs all of its columns",
		"bodynet:scale=minmax": "remove the option scale",
		"knn:k":                "give a whole number",
	} {
		if _, err := Parse(text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", text, err, want)
		}
	}
}

func FuzzParse(f *testing.F) {
	for _, name := range classical() {
		f.Add(name)
	}
	f.Fuzz(func(t *testing.T, text string) {
		if model, err := Parse(text); err == nil && (model.Name != text || model.Fit == nil) {
			t.Errorf("got %+v", model)
		}
	})
}

func TestSearchesUseTheValidationRows(t *testing.T) {
	task, test := taskOf(blobs(300, 1), 3), blobs(300, 2)
	task.Validation = blobs(150, 7)
	for name, want := range map[string][2]float64{
		"svm:gamma=100": {0.3, 0.4}, "svm:kernel=rbf:gamma=100/0.1/1000": {0.97, 1}, "lda:select=1": {0.6,
			0.72}, "qda:select=9": {0.97, 1},
	} {
		if got := accuracyOf(scoresOf(t, name, task, test.X), test.Y); got < want[0] || got > want[1]+1e-9 {
			t.Errorf("%s scores %.2f, want %v", name, got, want)
		}
	}
}

func TestScalingSeesOnlyTheTrainingRows(t *testing.T) {
	s := minMaxScaling(matrix.Of([]float32{2, 5, 4, 5}, 2, 2))
	if got := s.apply(matrix.Of([]float32{3, 5, 8, 6}, 2, 2)).Data; !slices.Equal(got, []float32{0.5, 0, 3, 1}) {
		t.Errorf("got %v", got)
	}
}

// The validation rows have the wrong classes, so that their loss is least after the first epoch.
func TestANetKeepsItsBestEpoch(t *testing.T) {
	task, epochs := taskOf(blobs(90, 1), 1), map[string]bool{}
	task.Validation = Data{task.X, append(slices.Clone(task.Y[1:]), 0)}
	task.Data = blobs(600, 2)
	first := scoresOf(t, "mlp2:epochs=1", task, task.X)
	task.Progress = func(_ float64, status string) { epochs[strings.Fields(status)[1]] = true }
	if !slices.Equal(first.Data, scoresOf(t, "mlp2:patience=3:keep=loss", task, task.X).Data) || len(epochs) != 4 {
		t.Errorf("it gave other weights, after %d epochs", len(epochs))
	}
}

func TestAnUntrainedNetKeepsToTheClassesThatItSaw(t *testing.T) {
	scores := scoresOf(t, "mlp2:epochs=1:rate=1e-9", taskOf(blobs(3, 1).Pick([]int{2}), 1), blobs(30, 2).X)
	if got := accuracyOf(scores, slices.Repeat([]int{3}, 30)); got != 1 {
		t.Errorf("it scores %v", got)
	}
}

func TestModelsWaitForAWorkerUntilTheyAreCancelled(t *testing.T) {
	task := taskOf(blobs(30, 1), 1)
	for _, name := range append(classical(), "knn:scale=standard") {
		model, err := Parse(name)
		if err != nil {
			t.Fatal(err)
		}
		ctx, cancel := context.WithTimeout(t.Context(), time.Millisecond)
		err = task.Pool.Do(t.Context(), func() error { // this holds the only worker
			_, err := model.Fit(ctx, task)
			return err
		})
		cancel()
		if !errors.Is(err, context.DeadlineExceeded) {
			t.Errorf("%s: got %v", name, err)
		}
	}
}
