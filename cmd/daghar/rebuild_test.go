package main

import (
	"encoding/json"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

// rebuilt builds, and names the datasets that were written.
func rebuilt(t *testing.T, args ...string) (datasets []string) {
	t.Helper()
	var summaries []buildSummary
	check(t, json.Unmarshal([]byte(succeeds(t, append([]string{"build", "--json"}, args...)...).stdout), &summaries))
	for _, s := range summaries {
		if !s.Unchanged {
			datasets = append(datasets, s.Dataset)
		}
	}
	return datasets
}

func TestOnlyWhatChangedIsRebuilt(t *testing.T) {
	data, out := copyOf(t, unpacked, "UCI", "MotionSense"), t.TempDir()
	recipe := writeFile(t, succeeds(t, "recipe", "UCI").stdout, t.TempDir(), "uci.yaml")
	args := []string{"--data", data, "--out", out, "--recipe", recipe, "MotionSense"}
	edit := func(old, text string, path ...string) {
		writeFile(t, strings.Replace(readFile(t, path...), old, text, 1), path...)
	}
	trial := filepath.Join(data, "MotionSense/A_DeviceMotion_data/wlk_7/sub_1.csv")
	for _, c := range []struct {
		change func()
		want   string
	}{
		{func() {}, "UCI MotionSense"},
		{func() {}, ""},
		{func() { writeFile(t, readFile(t, trial), trial) }, ""},
		{func() { check(t, os.RemoveAll(filepath.Join(out, ".daghar"))) }, ""},
		{func() { edit("0.", "1.", data, "UCI/RawData/acc_exp01_user01.txt") }, "UCI"},
		{func() { writeFile(t, readFile(t, trial), strings.Replace(trial, "wlk_7", "wlk_70", 1)) }, "MotionSense"},
		{func() { check(t, os.Remove(trial)) }, "MotionSense"},
		{func() { edit("cutoff: 0.3", "cutoff: 0.4", recipe) }, "UCI"},
		{func() { edit("\n0.", "\n1.", out, "standardized_view/UCI/train.csv") }, "UCI"},
		{func() { check(t, os.Remove(filepath.Join(out, "baseline_view/MotionSense/test.csv"))) }, "MotionSense"},
		{func() { args = append(args, "--force") }, "UCI MotionSense"},
	} {
		c.change()
		requireSame(t, c.want, strings.Join(rebuilt(t, args...), " "))
	}
	succeeds(t, "verify", out)
}

func TestTheManifestDoesNotDependOnTheWayToIt(t *testing.T) {
	want, out := readFile(t, built(t, "UCI", "WISDM", "--jobs", "1"), "manifest.json"), built(t, "WISDM", "--seed", "3")
	for _, dataset := range []string{"WISDM", "UCI"} {
		succeeds(t, "build", dataset, "--data", copyOf(t, unpacked, dataset), "--out", out)
	}
	requireSame(t, want, readFile(t, out, "manifest.json"))
}

func TestOtherPeoplesFilesAreKept(t *testing.T) {
	out := t.TempDir()
	theirs := writeFile(t, "theirs", out, "baseline_view/UCI/train.csv")
	notes := writeFile(t, "mine", out, "baseline_view/UCI/a/b.txt")
	args := []string{"build", "UCI", "--data", unpacked, "--out", out}
	exits(t, exitFailed, "train.csv: was not written by daghar", args...)
	requireSame(t, "theirs", readFile(t, theirs))
	succeeds(t, append(args, "--overwrite")...)
	succeeds(t, append(args, "--seed", "5")...)
	requireSame(t, "mine", readFile(t, notes))

	manifest := writeFile(t, `{"of": "another program"}`, out, "manifest.json")
	exits(t, exitFailed, "manifest.json: is not a manifest", args...)
	requireSame(t, `{"of": "another program"}`, readFile(t, manifest))
}
