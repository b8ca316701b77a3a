package pipelines_test

import (
	"crypto/sha256"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"daghar/internal/datasets/catalog"
	"daghar/pipelines"
)

// edited parses MotionSense's recipe with one text replaced.
func edited(tb testing.TB, profile, old, replacement string) (*pipelines.Recipe, error) {
	tb.Helper()
	_, text, err := catalog.Recipe(profile, "MotionSense")
	if err != nil || !strings.Contains(string(text), old) {
		tb.Fatalf("the recipe has no %q: %v", old, err)
	}
	return pipelines.Parse("r.yaml", []byte(strings.Replace(string(text), old, replacement, 1)))
}

func runEdited(t *testing.T, profile, old, replacement string) *pipelines.View {
	t.Helper()
	recipe, err := edited(t, profile, old, replacement)
	if err != nil {
		t.Fatal(err)
	}
	view, err := recipe.Run(t.Context(), data, pipelines.Standardized)
	if err != nil {
		t.Fatal(err)
	}
	return view
}

func TestFaultsOfRecipes(t *testing.T) {
	for _, c := range [][3]string{
		{"overlap:", "overlpa:", `r.yaml:13: slice: unknown key "overlpa"; did you mean "overlap"?`},
		{"slice:", "slices:", `r.yaml:13: unknown key "slices"; did you mean "slice"?`},
		{"- resample", "- resampel", `r.yaml:11: views.standardized: unknown value "resampel"; did you mean "resample"?`},
		{"order: 3", "order: 3.7", `r.yaml:12: views.standardized.remove_gravity.order: found "3.7"; give a whole number`},
		{"cutoff: 0.3", "cutoff: 10", "r.yaml:12: views.standardized.remove_gravity.cutoff: 10 Hz is not below half the rate"},
		{"    - add_gravity\n", "    - remove_gravity: {cutoff: 25}\n", "r.yaml:7: views.baseline.remove_gravity.cutoff: 25 Hz"},
		{"rate: 20", "rate: fast", `r.yaml:11: views.standardized.resample.rate: found "fast"; give a number`},
		{"rate: 20", "rate: .nan", "give a number"},
		{"rate: 20, ", "", `r.yaml:11: views.standardized.resample: "rate" is missing`},
		{"rate: 20, method: spline", "rate: 3.14159, method: polyphase", "ratio of whole numbers"},
		{"overlap: 0", "overlap: 1", "r.yaml:13: slice.overlap"},
		{"overlap: 0", "overlap: 0.99", "less than a sample apart"},
		{"seconds: 3", "seconds: 0.01", "is 0 samples"},
		{"seconds: 3", "seconds: 5000", "give a window from 1 to 20000 samples"},
		{"stair up", "stairs up", `did you mean "stair up"?`},
		{"2: sit", "3: sit", `r.yaml:14: "3" is already given on line 14`},
		{"train: 70", "train: 71", "r.yaml:15: split: train, validation and test add up to 101"},
		{"name: motionsense", "name: motionsence", `r.yaml:4: reader: there is no reader "motionsence"; did you mean`},
		{"name: motionsense", "name: realworld", "has no position"},
		{"name: MotionSense", "name: ../x", `r.yaml:3: name: "../x" cannot name`},
		{"version: 1", "version: 2", "get a newer one"},
		{"balance: class", "", `"balance" is missing`},
		{"balance: class", "balance: [class]", "found a list; give class, none or published"},
		{"balance: class", "balance: class\n---\na: 1", "a second document"},
		{"  baseline:", "\tbaseline:", "r.yaml:6: not valid YAML"},
		{"balance: class", "balance: &a [*a]", "aliases"},
	} {
		if _, err := edited(t, "default", c[0], c[1]); err == nil || !strings.Contains(err.Error(), c[2]) {
			t.Errorf("%q: got %v, want %s", c[1], err, c[2])
		}
	}
}

func digest(view *pipelines.View) string {
	hash := sha256.New()
	for _, part := range view.Parts {
		for _, w := range part.Windows {
			fmt.Fprint(hash, part.Name, *w.Trial, w.Number, w.Class, view.Samples(w))
		}
	}
	return string(hash.Sum(nil))
}

func TestEveryEditChangesTheView(t *testing.T) {
	for profile, edits := range map[string][][2]string{
		"default": {
			{"", ""}, {"standardized:\n    - add_gravity", "standardized:"}, {"accel: m/s2", "accel: g"},
			{"gyro: rad/s", "gyro: deg/s"}, {"rate: 20", "rate: 25"}, {"spline", "polyphase"}, {"order: 3", "order: 4"},
			{"cutoff: 0.3", "cutoff: 0.2"}, {"cutoff: 0.3", "cutoff: 0.3, joined: true"}, {"seconds: 3", "seconds: 2.56"},
			{"overlap: 0", "overlap: 0.5"}, {"2: sit", "2: stand"}, {"70, validation: 20", "60, validation: 30"},
			{"seed: 42", "seed: 7"}, {"balance: class", "balance: none"}, {"slice:", "channels: [gyro-z]\nslice:"},
			{"{2: sit, 3: stand, 4: walk, 1: stair up, 0: stair down, 5: run}", "keep"},
		},
		"published": {
			{"", ""}, {", published: true", ""}, {"joined: true", "joined: false"}, {"seed: 42", "seed: 1"},
			{"pick: published", "pick: first"}, {"balance: published", "balance: class"},
			{"slice:", "join: {by: [user, activity]}\nslice:"}, {"slice:", "join: {by: [user, activity], order: text}\nslice:"},
		},
	} {
		seen := map[string]string{}
		for _, edit := range edits {
			sum := digest(runEdited(t, profile, edit[0], edit[1]))
			if other, same := seen[sum]; same {
				t.Errorf("%s: %q gives the same view as %q", profile, edit[1], other)
			}
			seen[sum] = edit[1]
		}
	}
}

func TestOverlappingWindowsShareSamples(t *testing.T) {
	recipe, err := edited(t, "default", "overlap: 0", "overlap: 0.5")
	if err == nil {
		recipe, err = recipe.With("balance: none")
	}
	if err != nil {
		t.Fatal(err)
	}
	view, err := recipe.Run(t.Context(), data, pipelines.Baseline)
	if err != nil {
		t.Fatal(err)
	}
	a, b := view.Parts[0].Windows[0], view.Parts[0].Windows[1]
	if b.Row != 75 || b.Number != 1 || !slices.Equal(view.Samples(a)[75:150], view.Samples(b)[:75]) {
		t.Errorf("window %d starts at row %d, and not halfway through the first", b.Number, b.Row)
	}
}

func TestUnitsAreConverted(t *testing.T) {
	si, other := runEdited(t, "default", "", ""), runEdited(t, "default", "m/s2, gyro: rad/s", "g, gyro: deg/s")
	a, b := si.Samples(si.Parts[0].Windows[0]), other.Samples(other.Parts[0].Windows[0])
	for i, factor := range map[int]float64{10: 9.80665, 190: math.Pi / 180} {
		if got := float64(a[i] / b[i]); math.Abs(got/factor-1) > 1e-6 {
			t.Errorf("value %d differs by a factor of %v, want %v", i, got, factor)
		}
	}
}

// FuzzRecipe checks that whatever parses can be written out and read back the same.
func FuzzRecipe(f *testing.F) {
	known, _ := catalog.Load()
	for _, profile := range []string{"default", "published"} {
		for _, dataset := range known.Core() {
			_, text, _ := catalog.Recipe(profile, dataset)
			f.Add(text)
		}
	}
	f.Fuzz(func(t *testing.T, text []byte) {
		recipe, err := pipelines.Parse("r.yaml", text)
		if err != nil {
			return
		}
		first, _ := recipe.MarshalJSON()
		again, err := pipelines.Parse("r.json", first)
		if err != nil {
			t.Fatalf("%s: %v", first, err)
		}
		if second, _ := again.MarshalJSON(); string(first) != string(second) {
			t.Fatalf("%s came back as %s", first, second)
		}
	})
}
