package verify

import (
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"daghar/internal/files/disk"
	"daghar/internal/run/work"
	"daghar/internal/views/manifest"
	"daghar/internal/views/view"
)

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// A testWindow is a row whose samples all have one value.
type testWindow struct {
	user  string
	class int
	value float32
}

// A testView is the dataset Walks in one view, as another program might write it.
type testView struct {
	view.Layout
	name  string
	parts map[string][]testWindow
}

func validView() *testView {
	return &testView{view.Layout{Channels: view.StandardChannels(), Steps: 2}, "baseline", map[string][]testWindow{
		"train": {{"ann", 0, 1}, {"ann", 2, 2}}, "validation": {{"bo", 0, 3}}, "test": {{"cy", 2, 4}},
	}}
}

// write puts the files under dir, and returns their entry for a manifest.
func (v *testView) write(t *testing.T, dir string) manifest.Entry {
	t.Helper()
	e := manifest.Entry{
		View: v.name, Dataset: "Walks", Channels: v.Channels, Units: make([]string, len(v.Channels)), Steps: v.Steps,
		Classes: view.StandardClassNames(),
	}
	for name, windows := range v.parts {
		content := view.Content{
			Layout: v.Layout, Len: len(windows),
			Read: func(first int, rows []view.Row, samples []float32) error {
				for k, w := range windows[first : first+len(rows)] {
					rows[k] = view.Row{User: w.user, Class: w.class, Window: first + k}
					copy(samples[k*v.Size():], slices.Repeat([]float32{w.value}, v.Size()))
				}
				return nil
			},
		}
		sum, err := disk.Write(filepath.Join(e.Dir(dir), name+".csv"), func(w io.Writer) error {
			return view.Write(t.Context(), work.NewPool(1), "csv", w, content)
		})
		check(t, err)
		part := manifest.Part{Name: name, File: name + ".csv", SHA256: sum, PerClass: make([]int, len(e.Classes))}
		for _, w := range windows {
			part.Users = append(part.Users, w.user)
			part.PerClass[w.class%len(e.Classes)]++
		}
		e.Parts = append(e.Parts, part)
	}
	return e
}

func writeManifest(t *testing.T, dir string, e manifest.Entry) {
	t.Helper()
	check(t, os.WriteFile(filepath.Join(dir, manifest.File), manifest.Manifest{}.With(e).Bytes(), 0o666))
}

func checked(t *testing.T, dir string) *Report {
	t.Helper()
	r, err := Check(t.Context(), work.NewPool(2), dir, nil)
	check(t, err)
	return r
}

func requireOnly(t *testing.T, messages []string, want string) {
	t.Helper()
	if len(messages) != 1 || !strings.Contains(messages[0], want) {
		t.Errorf("got %q, want one message with %q", messages, want)
	}
}

func TestAValidViewPassesWithOrWithoutAManifest(t *testing.T) {
	dir := t.TempDir()
	e := validView().write(t, dir)
	for _, hasManifest := range []bool{false, true} {
		r := checked(t, dir)
		if r.Err() != nil || len(r.Warnings) > 0 || r.HasManifest != hasManifest ||
			!slices.Equal(r.Datasets, []Dataset{{View: "baseline", Name: "Walks", Windows: 4, Sound: true}}) {
			t.Errorf("got %+v", r)
		}
		writeManifest(t, dir, e)
	}
}

func TestWhatLoadersCannotUseIsAFault(t *testing.T) {
	for want, spoil := range map[string]func(*testView){
		"test.csv: is missing":                         func(v *testView) { delete(v.parts, "test") },
		"test.csv: has no window":                      func(v *testView) { v.parts["test"] = nil },
		`test.csv:2: user "ann" is also in`:            func(v *testView) { v.parts["test"][0].user = "ann" },
		`test.csv:2: the user is "a/b"`:                func(v *testView) { v.parts["test"][0].user = "a/b" },
		"train.csv:3: the standard activity code is 6": func(v *testView) { v.parts["train"][1].class = 6 },
		"the standardized view has 60":                 func(v *testView) { v.name = "standardized" },
		"the column gyro-x-0 is missing":               func(v *testView) { v.Channels = v.Channels[:3] },
		`take the column "gyro-z-0" for a sample`:      func(v *testView) { slices.Reverse(v.Channels) },
	} {
		dir, v := t.TempDir(), validView()
		spoil(v)
		v.write(t, dir)
		if r := checked(t, dir); r.Err() == nil || !strings.Contains(r.Faults[0], want) || r.Datasets[0].Sound {
			t.Errorf("got %+v, want a fault with %q", r, want)
		}
	}
}

func TestAManifestPermitsOtherChannels(t *testing.T) {
	dir, v := t.TempDir(), validView()
	v.Channels = []string{"back-x"}
	writeManifest(t, dir, v.write(t, dir))
	if r := checked(t, dir); r.Err() != nil || !r.Datasets[0].Sound {
		t.Errorf("got %+v", r)
	}
}

func TestADifferenceFromTheManifestIsAFault(t *testing.T) {
	for want, spoil := range map[string]func(dir string, e manifest.Entry){
		"test.csv: has changed since it was built": func(dir string, _ manifest.Entry) {
			v := validView()
			v.parts["test"][0].value++
			v.write(t, dir)
		},
		"test.csv: is in the manifest, and is missing": func(dir string, e manifest.Entry) {
			check(t, os.Remove(filepath.Join(e.Dir(dir), "test.csv")))
		},
		"Walks: is in the manifest, and its files are missing": func(dir string, e manifest.Entry) {
			check(t, os.RemoveAll(e.Dir(dir)))
		},
		"has other users or counts": func(_ string, e manifest.Entry) { e.Parts[0].PerClass[1]++ },
		"notes.txt: is no dataset's folder": func(dir string, _ manifest.Entry) {
			check(t, os.WriteFile(filepath.Join(dir, "baseline_view", "notes.txt"), nil, 0o666))
		},
	} {
		dir := t.TempDir()
		e := validView().write(t, dir)
		spoil(dir, e)
		writeManifest(t, dir, e)
		requireOnly(t, checked(t, dir).Faults, want)
	}
}

func TestBothViewsMustHoldTheSameWindows(t *testing.T) {
	dir, v := t.TempDir(), validView()
	v.write(t, dir)
	v.name, v.Steps = "standardized", view.StandardSteps
	v.write(t, dir)
	check(t, checked(t, dir).Err())
	v.parts["test"][0].class = 1
	v.write(t, dir)
	requireOnly(t, checked(t, dir).Faults, "holds other windows than")
}

func TestLeaksAreWarnings(t *testing.T) {
	for want, duplicate := range map[string]testWindow{
		"both train and test hold the same 1 window of user ann and of user cy": {"cy", 0, 1},
		"both stand and walk label the same 1 window of user cy;":               {"cy", 1, 4},
	} {
		dir, v := t.TempDir(), validView()
		v.parts["test"] = append(v.parts["test"], duplicate)
		v.write(t, dir)
		r := checked(t, dir)
		check(t, r.Err())
		requireOnly(t, r.Warnings, want)
	}
}

func TestAgainstCountsWindowsAndFindsTheLargestDifference(t *testing.T) {
	here, there, v := t.TempDir(), t.TempDir(), validView()
	e := v.write(t, here)
	v.parts["train"][1].value += 0.25
	v.parts["test"] = []testWindow{{"di", 2, 4}, {"di", 2, 5}}
	v.write(t, there)
	want := Difference{
		View: "baseline", Dataset: "Walks", Shared: 3, Here: 1, There: 2, Largest: 0.25,
		At: filepath.Join(e.Dir(here), "train.csv") + ", row 2, accel-x-0",
	}
	for tolerance, faults := range map[float64]int{0.25: 1, 0.2: 2} {
		var r Report
		got, err := r.Against(t.Context(), work.NewPool(2), here, there, tolerance)
		if err != nil || !slices.Equal(got, []Difference{want}) || len(r.Faults) != faults {
			t.Errorf("tolerance %v: got %+v, %v and %q", tolerance, got, err, r.Faults)
		}
	}
}

func TestErrShowsTenFaults(t *testing.T) {
	r := Report{Faults: slices.Repeat([]string{"fault"}, 12)}
	if got := fmt.Sprint(r.Err()); got != strings.Repeat("fault\n", 10)+"and 2 more" {
		t.Errorf("got %q", got)
	}
}
