package main

import (
	"context"
	"encoding/csv"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

func TestViewsOfTheSample(t *testing.T) {
	for _, profile := range []string{"default", "published"} {
		t.Run(profile, func(t *testing.T) {
			t.Parallel()
			together := t.TempDir()
			o := succeeds(t, "build", "--data", unpacked, "--out", together, "--profile", profile, "--jobs", "1")
			want := viewSums(t, together)
			summary, _, _ := strings.Cut(o.stdout, "Wrote")
			requireExpected(t, profile+".txt", summary+formatSums(want))

			alone := t.TempDir()
			for _, view := range []string{"standardized", "baseline"} {
				succeeds(t, "build", "--data", zipped, "--output_path", alone, "--profile", profile, "--jobs", "8", "--view", view)
			}
			requireSame(t, want, viewSums(t, alone))
		})
	}
}

func column(t *testing.T, name string, path ...string) (cells []string) {
	t.Helper()
	rows, err := csv.NewReader(strings.NewReader(readFile(t, path...))).ReadAll()
	check(t, err)
	for _, row := range rows[1:] {
		cells = append(cells, row[slices.Index(rows[0], name)])
	}
	return cells
}

func TestBothPositionsPutAPersonInTheSamePart(t *testing.T) {
	for _, seed := range []string{"42", "1", "2"} {
		out := built(t, "realworld", "--view", "standardized", "--seed", seed)
		for _, part := range []string{"train.csv", "validation.csv", "test.csv"} {
			requireSame(t, slices.Compact(column(t, "user", out, "standardized_view/RealWorld_thigh", part)),
				slices.Compact(column(t, "user", out, "standardized_view/RealWorld_waist", part)))
		}
	}
}

func TestWaysToNameDatasets(t *testing.T) {
	want := viewSums(t, built(t, "UCI", "WISDM"))
	recipe := writeFile(t, succeeds(t, "recipe", "uci").stdout, t.TempDir(), "uci.yaml")
	for _, args := range [][]string{
		{"--dataset", "uci,wisdm"}, {"--dataset", "UCI", "WISDM", "UCI"}, {"--recipe", recipe, "WISDM"},
	} {
		requireSame(t, want, viewSums(t, built(t, args...)))
	}
	if len(want) != 12 {
		t.Errorf("got %d files, want 12", len(want))
	}
}

func TestOnePartIsOneFile(t *testing.T) {
	out := built(t, "UCI")
	succeeds(t, "build", "UCI", "--data", unpacked, "--out", out, "--split", "100/0/0")
	if sums := viewSums(t, out); len(sums) != 2 || sums["baseline_view/UCI/train.csv"] == "" {
		t.Errorf("got %v", sums)
	}
}

func TestAbsentData(t *testing.T) {
	out := t.TempDir()
	exits(t, exitFailed, "`daghar sample DIR`", "build", "--data", t.TempDir(), "--out", out)
	exits(t, exitFailed, "UCI: no such folder", "build", "UCI", "--data", t.TempDir(), "--out", out)
	exits(t, exitDone, "KuHar, MotionSense, RealWorld_thigh, RealWorld_waist and WISDM",
		"build", "--data", copyOf(t, zipped, "UCI"), "--out", out)
}

func TestBadInputLeavesTheViewsAsTheyWere(t *testing.T) {
	const file = "UCI/RawData/gyro_exp07_user07.txt"
	out, data := built(t, "UCI", "--seed", "1"), copyOf(t, unpacked, "UCI")
	before, lines := viewSums(t, out), strings.Split(readFile(t, data, file), "\n")
	for row, want := range map[string]string{
		"1 2":       "gyro_exp07_user07.txt:101: found 2 fields",
		"1 two 3":   `gyro_exp07_user07.txt:101: "two" in column 2 is not a number`,
		"1 2 inf":   `gyro_exp07_user07.txt:101: "inf" in column 3 is infinite`,
		"1 2 1e300": "too large",
	} {
		lines[100] = row
		writeFile(t, strings.Join(lines, "\n"), data, file)
		exits(t, exitFailed, want, "build", "--data", data, "--out", out)
		requireSame(t, before, viewSums(t, out))
	}

	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	requireSame(t, exitInterrupted, daghar(ctx, "build", "--data", unpacked, "--out", out).code)
	requireSame(t, before, viewSums(t, out))

	writeFile(t, "", data, file)
	exits(t, exitDone, "warning: UCI: left out 1 file with no data", "build", "--data", data, "--out", out)
}

func TestOneBadDatasetDoesNotStopTheOthers(t *testing.T) {
	data, out := copyOf(t, zipped, "UCI", "WISDM"), t.TempDir()
	check(t, os.Truncate(filepath.Join(data, "UCI/UCI.zip"), 5000))
	exits(t, exitFailed, "UCI.zip: not a whole zip", "build", "--data", data, "--out", out)
	requireSame(t, viewSums(t, built(t, "WISDM")), viewSums(t, out))
}

func TestWindowsOfUnequalLengthAreRefused(t *testing.T) {
	text := strings.Replace(succeeds(t, "recipe", "KuHar").stdout, "- resample: {rate: 100, method: spline}", "- add_gravity", 1)
	exits(t, exitFailed, "1007_P_1.csv: gives baseline windows of 378 samples",
		"build", "--recipe", writeFile(t, text, t.TempDir(), "r.yaml"), "--data", unpacked, "--out", t.TempDir())
}
