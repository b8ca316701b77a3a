package main

import (
	"path/filepath"
	"strings"
	"testing"
)

// The expected output has each quirk of the made-up data under what was left out.
func TestExtraDatasetsJoinTheBenchmark(t *testing.T) {
	names := []string{"DSADS", "HHAR", "UMAFall"}
	out := t.TempDir()
	summary := succeeds(t, append([]string{"build", "--data", unpacked, "--out", out}, names...)...).stdout
	requireExpected(t, "extras.txt", strings.ReplaceAll(summary, out+string(filepath.Separator), ""))
	requireSame(t, viewSums(t, out), viewSums(t, built(t, append(names, "--data", zipped)...)))
	succeeds(t, "verify", out)
	exits(t, exitDone, "Found 0 errors", append([]string{"audit", "--data", unpacked}, names...)...)

	succeeds(t, "build", "UCI", "--data", unpacked, "--out", out)
	scores := succeeds(t, evaluating(out, "--model lda --protocol lodo")...)
	requireCounts(t, scores.stdout, map[string]int{"DSADS": 1, "HHAR": 1, "UMAFall": 1, "UCI": 1})
	requireCounts(t, scores.stdout+scores.stderr, map[string]int{"share only": 0})
}

func TestExtraDatasetsKeepTheRightRecordings(t *testing.T) {
	for name, want := range map[string]map[string]bool{
		"DSADS":   {"p1/s03.txt": true, ",0,0,0,0,0,0": false},
		"HHAR":    {"nexus4_1": true, "s3mini_1": true, "samsungold": false},
		"UMAFall": {"Walking_1_2017-04-14_23-00": true, "Walking_1_2017-04-14_23-01": true, "Subject_13": false},
	} {
		table := succeeds(t, "table", name, "--data", unpacked).stdout
		for text, there := range want {
			if strings.Contains(table, text) != there {
				t.Errorf("%s: got %v for whether the table has %q", name, !there, text)
			}
		}
	}
}
