package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestVerifyNamesEachFault(t *testing.T) {
	const train, test = "standardized_view/UCI/train.csv", "standardized_view/UCI/test.csv"
	sound := built(t, "UCI")
	text, tests := readFile(t, sound, train), readFile(t, sound, test)
	lines := strings.SplitAfter(text, "\n")
	for _, c := range []struct {
		file, content, want string
		needsManifest       bool
	}{
		{train, strings.Replace(text, ",0.", ",1.", 1), "train.csv: has changed", true},
		{train, strings.Join(lines[:9], ""), "train.csv: has changed", true},
		{train, lines[0] + lines[1][:99], "train.csv:2: wrong number of fields", false},
		{train, lines[0] + "nan," + strings.SplitN(lines[1], ",", 2)[1], "train.csv:2: accel-x-0 is no finite", false},
		{train, strings.Replace(text, "window", "accel-x-mean", 1), `the column "accel-x-mean" for a sample`, false},
		{test, tests + lines[1], "is also in", false},
		{"standardized_view/.DS_Store", "", ".DS_Store: is no dataset's folder", false},
	} {
		out := copyOf(t, sound, ".")
		writeFile(t, c.content, out, c.file)
		exits(t, exitFailed, c.want, "verify", out)
		if check(t, os.Remove(filepath.Join(out, "manifest.json"))); !c.needsManifest {
			exits(t, exitFailed, c.want, "verify", out)
		}
	}
	succeeds(t, "verify", "--out", sound)
	check(t, os.Remove(filepath.Join(sound, "manifest.json")))
	exits(t, exitDone, "There is no manifest", "verify", sound)
	exits(t, exitFailed, "holds no view", "verify", t.TempDir())
}

func TestViewsWithDifferentWindows(t *testing.T) {
	out := built(t, "UCI")
	exits(t, exitDone, "different windows", "build", "UCI", "--data", unpacked, "--out", out, "--view", "baseline", "--seed", "9")
	exits(t, exitFailed, "holds other windows", "verify", out)
	check(t, os.Remove(filepath.Join(out, "manifest.json")))
	exits(t, exitFailed, "holds other windows", "verify", out)
}

func TestAgainst(t *testing.T) {
	out := built(t, "UCI")
	for _, format := range []string{"parquet", "npz"} {
		succeeds(t, "verify", built(t, "UCI", "--format", format), "--against", out, "--tolerance", "0")
	}
	recipe := strings.Replace(succeeds(t, "recipe", "UCI").stdout, "cutoff: 0.3", "cutoff: 0.5", 1)
	exits(t, exitFailed, "differs by", "verify", out, "--against", built(t, "--recipe", writeFile(t, recipe, t.TempDir(), "r.yaml")))
	exits(t, exitFailed, "are only here", "verify", out, "--against", built(t, "UCI", "--seed", "1"))
}

func TestADatasetOutsideTheContractIsSoundIfItAgreesWithTheManifest(t *testing.T) {
	out := t.TempDir()
	exits(t, exitDone, "loaders will not read it", "build", "UCI", "--data", unpacked, "--out", out, "--split", "100/0/0")
	succeeds(t, "verify", out)
}

func TestAUserMayLoseAllWindowsToTheBalance(t *testing.T) {
	s := study{"a/sit.csv": walk(150, 50), "a/walk.csv": walk(1500, 49), "b/walk.csv": walk(150, 48), "c/walk.csv": walk(150, 47)}
	succeeds(t, "verify", s.builds(t, exitDone, "2 (3)", "{walk: walk}", "{walk: walk, sit: sit}"))
}

func TestLeaksAreWarnings(t *testing.T) {
	out := built(t, "WISDM", "--profile", "published", "--view", "baseline")
	exits(t, exitDone, "both walk and run label the same", "verify", out)
	exits(t, exitFailed, "--strict", "verify", out, "--strict")
	succeeds(t, "verify", built(t, "WISDM"), "--strict")

	s := study{"a/walk.csv": walk(300, 50), "b/walk.csv": walk(300, 50)}
	out = s.builds(t, exitDone, "", "train: 100, validation: 0", "train: 50, validation: 50")
	exits(t, exitDone, "both train and validation hold the same 2 windows", "verify", out)
}
