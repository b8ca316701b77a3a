package evaluate

import (
	"fmt"
	"slices"
	"testing"

	"daghar/internal/learning/loader"
	"daghar/internal/numeric/random"
	"daghar/internal/views/manifest"
	"daghar/internal/views/view"
)

// madeUp has nine users in each dataset, with two trials of two activities, of five windows each.
func madeUp(seed uint64, datasets ...string) splitter {
	d := splitter{Data: &loader.Data{}, folds: 4, part: "test", seed: random.Seed(seed)}
	for _, dataset := range datasets {
		d.Entries = append(d.Entries, manifest.Entry{Dataset: dataset})
		for i := range 9 * 20 {
			row := view.Row{User: fmt.Sprint(i / 20), Activity: fmt.Sprint(i / 10 % 2), Class: i / 10 % 2, Serial: fmt.Sprint(i / 5 % 2)}
			row.Window = i % 5
			d.rows = append(d.rows, len(d.Windows))
			d.Windows = append(d.Windows, loader.Window{Row: row, Dataset: dataset, Part: view.Parts()[i/60]})
		}
	}
	return d
}

func TestNothingIsOnTwoSides(t *testing.T) {
	dataset := func(w loader.Window) string { return w.Dataset }
	user := func(w loader.Window) string { return w.Dataset + w.User }
	trial := func(w loader.Window) string { return user(w) + w.Activity + w.Serial }
	window := func(w loader.Window) string { return fmt.Sprint(trial(w), w.Window) }
	for _, c := range []struct {
		protocol     string
		apart        func(loader.Window) string
		folds, tests int
	}{
		{"holdout", user, 1, 60}, {"lodo", dataset, 3, 180}, {"cross", user, 3, 540}, {"loso", user, 9, 180},
		{"user-folds", user, 4, 180}, {"trial-folds", trial, 4, 180}, {"window-folds", window, 4, 180},
		{"sncv", window, 4, 180}, {"fncv", window, 4, 108}, {"ltcv", trial, 4, 180}, {"snls", user, 9, 180}, {"snls10", user, 9, 180},
	} {
		for seed := range uint64(10) {
			p, _ := ProtocolNamed(c.protocol)
			d := madeUp(seed, []string{"A", "B", "C"}[:map[bool]int{false: 1, true: 3}[p.allDatasets]]...)
			folds, err := p.split(d)
			tests := 0
			for _, f := range folds {
				f = f.withValidation(d.Data, d.seed)
				for _, test := range f.tests {
					tests += len(test.rows)
					requireApart(t, c.protocol, d, c.apart, slices.Concat(f.train, f.validation), test.rows)
				}
				requireApart(t, c.protocol, d, window, f.train, f.validation)
			}
			if err != nil || len(folds) != c.folds || tests != c.tests {
				t.Fatalf("%s: %d folds score %d windows: %v", c.protocol, len(folds), tests, err)
			}
		}
	}
}

func TestAllPartsScoresNoWindowThatWasLearnt(t *testing.T) {
	d := madeUp(1, "A", "B", "C")
	d.part = AllParts
	for _, p := range protocols() {
		if (p.CheckPart(AllParts) == nil) != (p.Name == "lodo" || p.Name == "cross") {
			t.Errorf("%s: got %v", p.Name, p.CheckPart(AllParts))
		}
	}
	for name, want := range map[string]int{"lodo": 3 * 180, "cross": 3 * (60 + 2*180)} {
		p, _ := ProtocolNamed(name)
		folds, err := p.split(d)
		scored := 0
		for _, f := range folds {
			for _, test := range f.tests {
				scored += len(test.rows)
				requireApart(t, name, d, func(w loader.Window) string { return w.Dataset + w.User }, slices.Concat(f.train, f.validation),
					test.rows)
			}
		}
		if err != nil || scored != want {
			t.Errorf("%s scores %d windows, and not %d: %v", name, scored, want, err)
		}
	}
}

func requireApart(t *testing.T, protocol string, d splitter, name func(loader.Window) string, one, other []int) {
	t.Helper()
	seen := map[string]bool{}
	for _, row := range one {
		seen[name(d.Windows[row])] = true
	}
	if len(one) == 0 || len(other) == 0 || slices.ContainsFunc(other, func(row int) bool { return seen[name(d.Windows[row])] }) {
		t.Fatalf("%s: the sides of %d and %d windows are empty or not apart", protocol, len(one), len(other))
	}
}

func TestVoteStaysWithinATrial(t *testing.T) {
	d := madeUp(1, "A")
	for i := range d.Windows {
		d.Windows[i].Index = i
	}
	rows, predicted := []int{2, 0, 1, 3, 4, 5, 6, 7}, []int{0, 0, 1, 0, 1, 0, 1, 1} // the second trial starts at 5
	if got := majorityVote(d.Data, rows, predicted, 3); !slices.Equal(got, []int{0, 0, 0, 0, 1, 0, 1, 1}) {
		t.Errorf("got %v", got)
	}
}
