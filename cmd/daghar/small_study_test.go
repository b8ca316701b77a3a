package main

import (
	"fmt"
	"math"
	"path/filepath"
	"strings"
	"testing"
)

const wholeSplit = "split: {train: 100, validation: 0, test: 0}"

func requireNone(t *testing.T, text string, o outcome) {
	t.Helper()
	if strings.Contains(o.stderr, text) {
		t.Errorf("got %s", o.stderr)
	}
}

// requireSameInShards builds in two shards, and compares the result with a plain build's.
func requireSameInShards(t *testing.T, plain string, args []string) {
	t.Helper()
	out := t.TempDir()
	for _, shard := range []string{"2/2", "1/2"} {
		succeeds(t, append([]string{"build", "--out", out, "--shard", shard}, args...)...)
	}
	succeeds(t, "merge", "--out", out)
	requireSame(t, readFile(t, plain, "manifest.json"), readFile(t, out, "manifest.json"))
}

func TestOnePersonSplitByRecording(t *testing.T) {
	s, out := study{}, t.TempDir()
	for i := range uint64(8) {
		s[fmt.Sprintf("me/%s-%d.csv", []string{"walk", "sit"}[i%2], i)] = noisy(i, 900, nil)
	}
	args := s.args(t, append([]string{wholeSplit, "split: {by: recording}", "{activity}", "{activity}-{trial}"}, audited...)...)
	exits(t, exitDone, "scores will flatter", append([]string{"build", "--out", out}, args...)...)
	exits(t, exitDone, "has a user in several parts", "verify", "--strict", out)
	exits(t, exitDone, "scores will flatter", "evaluate", "--out", out, "--model", "knn")
	succeeds(t, "report", "--out", out, "--html", filepath.Join(t.TempDir(), "report.html"))
	succeeds(t, "release", "Mine", "--out", out, "--to", filepath.Join(t.TempDir(), "release"))
	requireSameInShards(t, out, args)
}

func TestALostClassAndACostlyBalanceAreWarnings(t *testing.T) {
	s := study{"a/run.csv": walk(100, 50), "a/sit.csv": walk(100, 50), "b/sit.csv": walk(150, 50), "b/walk.csv": walk(1500, 50)}
	for _, relabel := range []string{"keep", "{walk: walk, sit: sit, run: run}"} {
		out, args := t.TempDir(), s.args(t, "{walk: walk}", relabel)
		o := exits(t, exitDone, "1 class with no window: run; its spans", append([]string{"build", "--out", out}, args...)...)
		requireSame(t, 3, strings.Count(o.stderr, "warning:"))
		requireSame(t, true, strings.Contains(o.stderr, "1 user named a, who has no window"))
		requireSame(t, true, strings.Contains(o.stderr, "9 windows to balance the classes; that is 81% of all"))
		requireSameInShards(t, out, args)
		exits(t, exitDone, "1 class with no window: run", append([]string{"audit"}, args...)...)
	}
}

func TestClassesThatRelabelDoesNotUse(t *testing.T) {
	const classes = "classes: [sit, stand, walk, stair up, stair down, run, cycling]\n"
	for second, departs := range map[string]bool{"sit": false, "cycling": true} {
		out := built(t, "UCI")
		args := soundStudy().args(t, wholeSplit, "",
			"relabel: {", "  gyro: {columns: [p, q, r], unit: rad/s}\n"+classes+"relabel: {sit: "+second+", ")
		o := succeeds(t, append([]string{"build", "--out", out}, args...)...)
		requireNone(t, "warning", o)
		requireSame(t, departs, strings.Contains(o.stderr, "classes of its own"))
		succeeds(t, "verify", "--strict", out)
		o = succeeds(t, "evaluate", "Mine", "--out", out, "--model", "knn,svm,rf,logistic")
		requireSame(t, strings.Count(o.stderr, "better than a guess"), strings.Count(o.stderr, "warning")) // the study is noise
		o = succeeds(t, "evaluate", "--out", out, "--model", "knn", "--protocol", "lodo")
		requireSame(t, departs, strings.Contains(o.stderr, "cycling"))
		requireNone(t, `"run"`, o)
		requireNone(t, "warning", succeeds(t, "report", "--out", out, "--html", filepath.Join(t.TempDir(), "report.html")))
	}
}

func TestTheAuditNamesAUserInAnotherUnit(t *testing.T) {
	s := study{}
	for user, scale := range map[string]float64{"ann": 1, "bo": 1, "cy": 180 / math.Pi} {
		s[user+"/walk.csv"] = noisy(uint64(user[0]), 900, func(_ int, row *[7]float64) {
			row[2], row[3] = math.Sincos(0.2 * math.Sin(2*row[0]))
			row[1], row[4] = row[1]/100, 0.4*math.Cos(2*row[0])*scale
			row[5], row[6] = row[5]/100, row[6]/100
		})
	}
	exits(t, exitDone, "user cy is in deg/s and not in rad/s", append([]string{"audit"}, s.args(t, audited...)...)...)
	inDegrees := s.args(t, "relabel:", "  gyro: {columns: [p, q, r], unit: deg/s}\nrelabel:")
	exits(t, exitDone, "as a whole, gyro is in rad/s", append([]string{"audit"}, inDegrees...)...)
}
