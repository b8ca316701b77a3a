package main

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"
)

func buildShard(t *testing.T, out string, number, of int, args ...string) {
	t.Helper()
	succeeds(t, append([]string{"build", "--data", unpacked, "--out", out, "--shard", fmt.Sprint(number, "/", of)}, args...)...)
}

func TestShardsGiveTheBytesOfAPlainBuild(t *testing.T) {
	for shards, flags := range map[int]string{1: "UCI", 2: "MotionSense WISDM --profile published",
		3: "KuHar RealWorld_waist WISDM --seed 3",
		7: "HARTH WHARF --format npz --view baseline"} {
		out, plain := t.TempDir(), built(t, strings.Fields(flags)...)
		for number := shards; number > 0; number-- {
			buildShard(t, out, number, shards, strings.Fields(flags)...)
		}
		succeeds(t, "merge", "--out", out)
		requireSame(t, viewSums(t, plain), viewSums(t, out))
		requireSame(t, readFile(t, plain, "manifest.json"), readFile(t, out, "manifest.json"))
		buildShard(t, out, 1, shards, strings.Fields(flags)...)
		exits(t, exitDone, "left unchanged", "merge", "--out", out)
	}
}

func TestMergeNamesTheShardsToRunAgain(t *testing.T) {
	out, data := t.TempDir(), copyOf(t, unpacked, "UCI")
	part := func(number int) string { return filepath.Join(out, "parts", "UCI", fmt.Sprint(number, "-of-8.part")) }
	exits(t, exitFailed, "holds no parts", "merge", "--out", out)
	for _, number := range []int{1, 2, 3} {
		buildShard(t, out, number, 8, "UCI")
	}
	writeFile(t, "x"+readFile(t, part(3))[1:], part(3))
	buildShard(t, out, 4, 8, "UCI", "--seed", "1")
	writeFile(t, "1 2 3\n", data, "UCI", "more.txt")
	buildShard(t, out, 5, 8, "UCI", "--data", data)
	writeFile(t, readFile(t, part(1)), part(6))
	writeFile(t, "", part(7))
	buildShard(t, out, 1, 8, "UCI")
	const again = "; run `daghar build` again with --shard "
	requireCounts(t, exits(t, exitFailed, "", "merge", "--out", out).stderr, map[string]int{
		"2 parts damaged" + again + "3/8, 7/8": 1, "split than the rest" + again + "4/8": 1, "files than the rest" + again + "5/8": 1,
		"another shard" + again + "6/8": 1, "missing" + again + "8/8": 1,
	})
	if _, err := os.Stat(filepath.Join(out, "manifest.json")); err == nil {
		t.Error("a refused merge has written")
	}
	exits(t, exitDone, "--array=3-8", "build", "UCI", "--data", unpacked, "--out", out, "--slurm", "8", "--dry-run")
}

func TestShardsOfAnEvaluation(t *testing.T) {
	out, dir := built(t, "UCI", "WISDM"), t.TempDir()
	const flags = "--model knn,rf:trees=3 --runs 2 --results"
	whole, divided := filepath.Join(dir, "whole.csv"), filepath.Join(dir, "divided.csv")
	for _, shard := range []string{"3/3", "1/3"} {
		succeeds(t, evaluating(out, flags, divided, "--shard", shard)...)
	}
	exits(t, exitDone, "--partition=short --mem=1G",
		evaluating(out, flags, divided, "--slurm", "3", "--dry-run", "--partition", "short", "--sbatch=--mem=1G")...)
	exits(t, exitDone, "--array=2\n", evaluating(out, flags, divided, "--slurm", "3", "--dry-run")...)
	requireSame(t, succeeds(t, evaluating(out, flags, whole)...).stdout, succeeds(t, evaluating(out, flags, divided)...).stdout)
	requireSame(t, readFile(t, whole), readFile(t, divided))
}

func TestWrongUseOfShards(t *testing.T) {
	for command, want := range map[string]string{
		"build --shard 0/3": "I from 1 to N", "build UCI --profile published --shard 1/2": "cannot be sharded",
		"build --time 5": "add --slurm N", "build --slurm 2 --shard 1/2": "no --shard", "evaluate --shard 1/2": "--results",
	} {
		exits(t, exitUsage, want, strings.Fields(command)...)
	}
}

func TestMergeRefusesAPartOfAFileThatWasEdited(t *testing.T) {
	s, out := study{"a/walk.csv": walk(600, 50), "b/walk.csv": walk(750, 50)}, t.TempDir()
	args := s.args(t)
	for _, shard := range []string{"1/2", "2/2"} {
		succeeds(t, append([]string{"build", "--out", out, "--shard", shard}, args...)...)
	}
	file := filepath.Join(args[slices.Index(args, "--data")+1], "a", "walk.csv")
	save := func(text string) {
		later := time.Now().Add(time.Hour)
		if err := errors.Join(os.WriteFile(file, []byte(text), 0o666), os.Chtimes(file, later, later)); err != nil {
			t.Fatal(err)
		}
	}
	save(s["a/walk.csv"])
	succeeds(t, "merge", "--out", out)
	save(strings.Replace(s["a/walk.csv"], "7", "8", 1))
	exits(t, exitFailed, "has changed since; run `daghar build` again with --shard 1/2", "merge", "--out", out)
}
