package release

import (
	"archive/zip"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"daghar/internal/files/disk"
	"daghar/internal/run/work"
	"daghar/internal/views/manifest"
	"daghar/internal/views/verify"
)

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// newOptions copies the stored views of the made-up dataset Tiny, and names a folder that does not exist yet.
func newOptions(t *testing.T) Options {
	t.Helper()
	o := Options{Out: t.TempDir(), To: filepath.Join(t.TempDir(), "release"), Datasets: []string{"Tiny"}}
	check(t, os.CopyFS(o.Out, os.DirFS("../../../testdata/released/csv")))
	return o
}

func released(t *testing.T, o Options) disk.Sums {
	t.Helper()
	sums, err := Write(t.Context(), work.NewPool(2), o)
	check(t, err)
	return sums
}

func requireRefusal(t *testing.T, o Options, want string) {
	t.Helper()
	if _, err := Write(t.Context(), work.NewPool(2), o); err == nil || !strings.Contains(err.Error(), want) {
		t.Errorf("got %v, want an error with %q", err, want)
	}
}

func TestAReleaseUnpacksToValidViews(t *testing.T) {
	o := newOptions(t)
	sums := released(t, o)
	listed, err := disk.ReadSums(filepath.Join(o.To, disk.SumsFile))
	check(t, err)
	want := []string{cardFile, "baseline_view.zip", manifest.File, "standardized_view.zip"}
	if !slices.Equal(slices.Sorted(maps.Keys(sums)), want) || !maps.Equal(listed, sums) {
		t.Fatalf("got %v, and %v in the list", sums, listed)
	}
	for name, sum := range sums {
		if !disk.Holds(filepath.Join(o.To, name), sum) {
			t.Errorf("%s does not have its checksum", name)
		}
		if filepath.Ext(name) == ".zip" {
			files, err := zip.OpenReader(filepath.Join(o.To, name))
			check(t, err)
			check(t, os.CopyFS(o.To, files))
			check(t, files.Close())
		}
	}
	report, err := verify.Check(t.Context(), work.NewPool(2), o.To, nil)
	check(t, err)
	if report.Err() != nil || !report.HasManifest || len(report.Datasets) != 2 {
		t.Errorf("got %+v", report)
	}
}

func TestOnlyAReleaseIsReplaced(t *testing.T) {
	o := newOptions(t)
	want := released(t, o)
	if got := released(t, o); !maps.Equal(got, want) {
		t.Errorf("the second release has %v, and the first %v", got, want)
	}

	check(t, os.WriteFile(filepath.Join(o.To, cardFile), []byte("edited"), 0o666))
	requireRefusal(t, o, cardFile+": is not as daghar wrote it")
	o.Overwrite = true
	if released(t, o); !disk.Holds(filepath.Join(o.To, cardFile), want[cardFile]) {
		t.Error("the card was not replaced")
	}

	notes := filepath.Join(o.To, "notes.txt")
	check(t, os.WriteFile(notes, nil, 0o666))
	requireRefusal(t, o, "notes.txt: is no part of a release")
	if beside, _ := os.ReadDir(filepath.Dir(o.To)); !disk.Exists(notes) || len(beside) != 1 {
		t.Errorf("the notes are lost, or a stage is left among %v", beside)
	}
}

func TestFaultyViewsAreNotReleased(t *testing.T) {
	for want, spoil := range map[string]func(*Options){
		"holds no manifest.json":              func(o *Options) { o.Out = t.TempDir() },
		"the baseline view of UCI is missing": func(o *Options) { o.Datasets = []string{"Tiny", "UCI"} },
		"test.csv: has changed since it was built": func(o *Options) {
			check(t, os.Truncate(filepath.Join(o.Out, "baseline_view", "Tiny", "test.csv"), 2000))
		},
	} {
		o := newOptions(t)
		spoil(&o)
		if requireRefusal(t, o, want); disk.Exists(o.To) {
			t.Errorf("%s: the release was written all the same", want)
		}
	}
}

func TestTheCardHasCountsSignalsAndCredit(t *testing.T) {
	known := manifest.Entry{
		View: "standardized", Dataset: "MotionSense", Program: "1.2.3", Rate: 20, Steps: 60,
		Channels: []string{"accel-x", "skin"}, Units: []string{"g", ""}, Classes: []string{"sit", "stand", "a|b"},
		Parts: []manifest.Part{{Name: "train", Users: []string{"1", "2"}, Windows: 1200, PerClass: []int{600, 0, 600}}},
	}
	own := known
	own.Dataset = "Mine"
	card, err := dataCard(manifest.Manifest{}.With(known, own))
	check(t, err)
	for _, want := range []string{
		`| MotionSense | none: see its recipe in the manifest | 1,200 (2) | - | - | 0 sit, 2 a\|b | daghar 1.2.3 |`,
		"| standardized | MotionSense | 20 | 60 | accel-x in g, skin |",
		"| MotionSense | ODbL | M. Malekzadeh",
		"| Mine | not known to daghar |",
	} {
		if !strings.Contains(string(card), "\n"+want) {
			t.Errorf("no line starts with %q in\n%s", want, card)
		}
	}
}
