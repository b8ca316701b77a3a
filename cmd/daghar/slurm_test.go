package main

import (
	"strings"
	"testing"
)

func TestADryRunDividesManyShardsWithoutACluster(t *testing.T) {
	o := succeeds(t, "build", "UCI", "--data", unpacked, "--out", t.TempDir(), "--slurm", "2500", "--max-running", "50", "--dry-run")
	requireCounts(t, o.stdout, map[string]int{
		"1001 is assumed": 1, "--array=1-1000%50": 2, "--array=1-500%50 --dependency=afterany:ARRAY1:ARRAY2": 1,
		"SLURM_ARRAY_TASK_ID + 2000": 1, "afterok:ARRAY1:ARRAY2:ARRAY3": 1, "--max-running": 0,
	})
}

func TestWrongUseOfMaxRunning(t *testing.T) {
	for command, want := range map[string]string{
		"build --max-running 5": "add --slurm N", "build --slurm 4 --max-running 0": "a number from 1",
	} {
		exits(t, exitUsage, want, strings.Fields(command)...)
	}
}
