package outdir

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"daghar/internal/files/disk"
	"daghar/internal/views/manifest"
	"daghar/internal/views/pipeline"
)

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func open(t *testing.T, out string) *Dir {
	t.Helper()
	d, err := Open(out, false)
	check(t, err)
	return d
}

// staged writes both views of a dataset to its stage.
func staged(t *testing.T, s Stage, content string) (entries []manifest.Entry) {
	t.Helper()
	for _, name := range []string{"baseline", "standardized"} {
		sum, err := disk.WriteBytes(s.File(name, "train.csv"), []byte(content))
		check(t, err)
		parts := []manifest.Part{{Name: "train", File: "train.csv", SHA256: sum}}
		entries = append(entries, manifest.Entry{View: name, Dataset: s.dataset, Program: content, Parts: parts})
	}
	return entries
}

func TestTheNextBuildMendsAStoppedCommit(t *testing.T) {
	swap := func(s Stage, name string) error { return disk.Swap(s.File(name), s.target(name), s.File(name+".old")) }
	for want, steps := range map[string]func(Stage) error{
		"old old": func(s Stage) error { return os.Rename(s.target("baseline"), s.File("baseline.old")) },
		"new old": func(s Stage) error { return swap(s, "baseline") },
		"new new": func(s Stage) error { check(t, swap(s, "baseline")); return swap(s, "standardized") },
	} {
		out := t.TempDir()
		s := open(t, out).Stage("Walks")
		check(t, s.Commit(staged(t, s, "old")))
		_, err := disk.WriteBytes(s.File(manifest.File), s.Manifest().With(staged(t, s, "new")...).Bytes())
		check(t, err)
		check(t, steps(s))
		check(t, s.Dir.Close())

		d := open(t, out)
		m, err := manifest.Load(out)
		check(t, err)
		a, b := m.Entries[0], m.Entries[1]
		if got := a.Program + " " + b.Program; got != want || !d.Holds(a) || !d.Holds(b) || disk.Exists(s.File()) {
			t.Errorf("got %s, want %s, whole and with no stage left", got, want)
		}
		check(t, d.Close())
	}
}

func TestOneBuildAtATime(t *testing.T) {
	out := t.TempDir()
	first := open(t, out)
	if _, err := Open(out, false); err == nil || !strings.Contains(err.Error(), "another daghar") {
		t.Errorf("got %v", err)
	}
	check(t, first.Close())
	if !disk.Exists(filepath.Join(out, ".daghar", "lock")) {
		t.Error("the test needs a lock file that was left behind")
	}
	check(t, open(t, out).Close())
}

func TestABuildMayNotReplaceItsInputs(t *testing.T) {
	recipe, err := pipeline.Builtin("default", "UCI")
	check(t, err)
	for _, name := range []string{"baseline_view/UCI/train.csv", manifest.File} {
		out, recipes := t.TempDir(), []*pipeline.Recipe{recipe}
		_, err := disk.WriteBytes(filepath.Join(out, name), []byte("t,x,y,z\n"))
		check(t, err)
		check(t, CheckInputs(out, recipes, []string{t.TempDir()}))
		if err := CheckInputs(out, recipes, []string{out}); err == nil || !strings.Contains(err.Error(), "is an input") {
			t.Errorf("%s: got %v", name, err)
		}
	}
}
