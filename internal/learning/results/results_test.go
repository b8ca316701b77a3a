package results

import (
	"math"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"
)

func rowOf(run, correct int) Row {
	c := Confusion{[]string{"sit", `a "b", c`}, [][]int{{correct, 10 - correct}, {0, 10}}}
	cell := Cell{"standardized", "time", "holdout", "svm:c=10", "=A", "=A"}
	return Row{Key: Key{Cell: cell, Run: run, Fold: "1", Seed: 42, Views: "ab"}, Scores: c.Scores(), Confusion: c}
}

func TestScores(t *testing.T) {
	got := Confusion{[]string{"a", "b", "c"}, [][]int{{3, 0, 1}, {1, 1, 0}, {0, 0, 0}}}.Scores()
	want := Scores{6, 4.0 / 6, (0.75 + 2.0/3) / 3, 0.625, []float64{0.75, 1, 0}, []float64{0.75, 0.5, 0},
		[]float64{0.75, 2.0 / 3, 0}}
	if diff := cmp.Diff(want, got, cmpopts.EquateApprox(0, 1e-12)); diff != "" {
		t.Error(diff)
	}
}

func TestIntervalIsStudents(t *testing.T) {
	s := Summarize([]Row{rowOf(1, 6), rowOf(2, 8), rowOf(3, 10)}, 0.95)[0]
	if math.Abs(s.Accuracy-0.9) > 1e-12 || math.Abs(s.Interval-4.302653*0.1/math.Sqrt(3)) > 1e-6 {
		t.Errorf("got %v ± %v", s.Accuracy, s.Interval)
	}
}

func written(t testing.TB, rows ...Row) []byte {
	t.Helper()
	path := filepath.Join(t.TempDir(), "results.csv")
	file, err := Open(path)
	if err != nil {
		t.Fatal(err)
	}
	file.Rows = rows
	if err := file.Close(); err != nil {
		t.Fatal(err)
	}
	text, _ := os.ReadFile(path)
	return text
}

func TestACutFileKeepsItsWholeRows(t *testing.T) {
	rows := []Row{rowOf(1, 6), unequalUsers(2)}
	text := written(t, rows...)
	for n := len(written(t, rows[0])); n <= len(text); n++ {
		want := rows[:1+min(max(n-len(text)+2, 0), 1)] // only the line end may be missing
		if got, err := parse("f", text[:n]); err != nil || !cmp.Equal(want, got) {
			t.Fatalf("cut at %d of %d: %v: %s", n, len(text), err, cmp.Diff(want, got))
		}
	}
}

func FuzzParse(f *testing.F) {
	f.Add(written(f, rowOf(1, 6), rowOf(2, 8)))
	f.Add(written(f, unequalUsers(1)))
	f.Fuzz(func(t *testing.T, text []byte) {
		rows, _ := parse("f", text)
		summaries := Summarize(MergeClasses(rows, map[string]string{"run": "walk"}), 0.95)
		if tables := Tables(summaries, summaries); (len(tables) == 0) != (len(rows) == 0) ||
			slices.ContainsFunc(tables, func(t Table) bool { return t.Rows == nil }) {
			t.Errorf("%d rows give %v", len(rows), tables)
		}
	})
}

// SciPy's ttest_ind, with unequal variances, gives a p of 0.0865 for these.
func TestEquivalence(t *testing.T) {
	a := Summary{Accuracy: 0.9, accuracies: []float64{0.8, 0.9, 1}}
	b := Summary{Accuracy: 0.72, accuracies: []float64{0.7, 0.72, 0.74, 0.72}}
	if a.Equivalent(b, 0.91) || !a.Equivalent(b, 0.92) {
		t.Error("the verdict changes elsewhere")
	}
}

func TestEqualFoldsGetTheIntervalOfAllTheirWindows(t *testing.T) {
	other := rowOf(1, 10)
	other.Fold = "2"
	if got := Summarize([]Row{rowOf(1, 10), other, rowOf(2, 10)}, 0.95)[0].Interval; math.Abs(got-0.0606) > 1e-4 { // of 40 in 40
		t.Errorf("got %v", got)
	}
}
