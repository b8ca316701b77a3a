package learn

import (
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"daghar/internal/matrix"
	"daghar/internal/random"
	"daghar/internal/work"
)

func classical() []string {
	return []string{
		"knn", "svm", "svm:kernel=linear", "svm:kernel=poly:coef0=1", "svm:multiclass=ovr", "rf:trees=20", "tree", "logistic",
		"lda", "qda", "boost:trees=20", "boost:trees=20:lambda=1",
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
	return Task{Data: d, Classes: 5, Seed: random.Seed(1), Pool: work.NewPool(workers), Progress: func(float64, string) {}}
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

func accuracyOf(scores matrix.Matrix, y []int) (share float64) {
	for i, class := range y {
		if matrix.ArgMax(scores.Row(i)) == class {
			share += 1 / float64(len(y))
		}
	}
	return share
}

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
		"svn":             `did you mean "svm"?`,
		"rf:tres=3":       `did you mean "trees"?`,
		"svm:c=nan":       "give a number from",
		"svm:kernel=sine": "rbf, linear or poly",
		"knn:k=1:k=2":     "given twice",
		"knn:k":           "give a whole number",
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
		if model, err := Parse(text); err == nil && (model.Name != text || model.fit == nil) {
			t.Errorf("got %+v", model)
		}
	})
}
