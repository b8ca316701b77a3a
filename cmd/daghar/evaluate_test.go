package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func evaluating(out, flags string, more ...string) []string {
	return append(append([]string{"evaluate", "--out", out}, strings.Fields(flags)...), more...)
}

func TestEvaluateKeepsItsRows(t *testing.T) {
	out, file := built(t, "UCI", "WISDM"), filepath.Join(t.TempDir(), "results.csv")
	const flags = "--model knn,rf:trees=5 --domain frequency --protocol holdout,lodo --runs 2 --results"
	first := exits(t, exitDone, "Leave one dataset out over holdout", evaluating(out, flags, file, "--jobs", "1")...)
	rows := readFile(t, file)
	requireCounts(t, rows, map[string]int{"\n": 17, "view,domain,protocol,model,dataset,run,fold,accuracy,macro_f1,": 1})
	requireCounts(t, first.stderr, map[string]int{`the training side from UCI has no "run"`: 1})

	writeFile(t, rows[:len(rows)/2], file) // as after a kill
	requireSame(t, first.stdout, succeeds(t, evaluating(out, flags, file, "--jobs", "3")...).stdout)
	requireSame(t, rows, readFile(t, file))

	writeFile(t, strings.ReplaceAll(rows, `""walk""`, `""marked""`), file)
	exits(t, exitDone, "marked", evaluating(out, flags, file, "--json")...)
	requireCounts(t, reportOf(t, out, "--results", file), map[string]int{"<figcaption>Accuracy in": 2, "macro F1": 4})
	exits(t, exitDone, "replaced 16 earlier rows", evaluating(out, flags, file, "--seed", "7")...)
	requireCounts(t, readFile(t, file), map[string]int{"marked": 0, "\n": 17})
	succeeds(t, "build", "UCI", "--data", unpacked, "--out", out, "--seed", "1")
	exits(t, exitDone, "replaced 12 earlier rows", evaluating(out, flags, file, "--seed", "7")...)
}

func TestEvaluateSaysWhatIsWrong(t *testing.T) {
	out := built(t, "RealWorld_thigh", "RealWorld_waist", "WISDM")
	for flags, want := range map[string]string{
		"--protocol lodo":                         "their splits keep each on one side",
		"--protocol cross --part all":             "only the test part of the dataset that it was trained on",
		"WISDM --protocol window-folds --folds 2": "That leaks",
		"WISDM --view baseline,standardized":      "Standardized over baseline",
	} {
		exits(t, exitDone, want, evaluating(out, "--model knn --domain time "+flags)...)
	}
	for flags, want := range map[string]string{
		"--protocol lodo --view baseline":        "windows of 150 samples in RealWorld_thigh and of 60 in WISDM",
		"WISDM --protocol cross":                 "needs two datasets",
		"WISDM --protocol user-folds --folds 99": "lower --folds",
		"--channels magnet":                      `starts with "magnet"`,
		"--results " + out + "/manifest.json":    "is an input",
	} {
		exits(t, exitFailed, want, evaluating(out, flags)...)
	}
	succeeds(t, "build", "RealWorld_waist", "--data", unpacked, "--out", out, "--split", "100/0/0")
	exits(t, exitDone, "the same people on both sides", evaluating(out, "--model knn --domain time --protocol lodo")...)
	exits(t, exitDone, "WISDM:   knn:k=1   (1 of 1)", evaluating(out, "WISDM --domain frequency --model knn:k=999/1")...)
	exits(t, exitUsage, "on both sides", evaluating(out, "WISDM --model knn --merge sit=stand,stand=walk")...)
	exits(t, exitUsage, "leave out --part", evaluating(out, "--protocol loso --part validation")...)
	exits(t, exitUsage, "the windows that it trains on", evaluating(out, "--protocol lodo,holdout --part all")...)
	exits(t, exitUsage, `svm has no option "cost"`, evaluating(out, "--model svm:cost=1")...)
	exits(t, exitFailed, "run `daghar build`", evaluating(t.TempDir(), "")...)
}

func TestEvaluateResamplesUsers(t *testing.T) {
	const flags = "--model knn --domain time --protocol lodo"
	out := built(t, "UCI", "WISDM")
	requireCounts(t, succeeds(t, evaluating(out, flags)...).stdout, map[string]int{" ±?": 2, "too few users": 1, "resampling": 0})
	requireCounts(t, succeeds(t, evaluating(out, flags+" --part all")...).stdout,
		map[string]int{"±?": 0, "Under lodo, ± is half a 95% interval from resampling users": 1})
}

func TestEvaluateNeedsNoManifest(t *testing.T) {
	out := built(t, "UCI")
	want := succeeds(t, evaluating(out, "--model lda --domain invariant")...).stdout
	check(t, os.Remove(filepath.Join(out, "manifest.json")))
	requireSame(t, want, succeeds(t, evaluating(out, "--model lda --domain invariant")...).stdout)
}

func TestEvaluateWarnsOfScoresAtChance(t *testing.T) {
	o := succeeds(t, evaluating(built(t, "UCI"), "--domain frequency --model knn,knn:k=5000,svm:gamma=1000000")...)
	requireCounts(t, o.stderr, map[string]int{"lower k": 1, "little better than a guess": 2})
}
