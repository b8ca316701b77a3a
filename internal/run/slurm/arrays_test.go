package slurm

import (
	"fmt"
	"slices"
	"strings"
	"testing"
)

func upTo(n int) []int { return array{shards: make([]int, n), renumbered: true}.indexes() }

func TestDivide(t *testing.T) {
	usual := limits{index: 1000, tasks: 1000}
	for _, c := range []struct {
		shards     []int
		limits     limits
		maxRunning int
		want       string
	}{
		{nil, usual, 5, ""},
		{upTo(1000), usual, 0, "1-1000[]"},
		{upTo(1001), usual, 0, "1-1000[] 1[]"},
		{[]int{2, 3, 900}, usual, 2, "2-3,900%2[]"},
		{[]int{2, 1700, 99_000}, usual, 0, "1-3[]"},
		{upTo(5), limits{index: 1000, tasks: 3}, 5, "1-3[] 1-2[]"},
		{upTo(2500), usual, 50, "1-1000%50[] 1-1000%50[0] 1-500%50[0 1]"},
		{upTo(3500), usual, 1501, "1-1000%751[] 1-1000%750[] 1-1000%751[0] 1-500%750[1]"},
	} {
		var got []string
		for _, a := range divide(c.shards, c.limits, c.maxRunning) {
			got = append(got, fmt.Sprint(a.option(), a.after))
		}
		if text := strings.ReplaceAll(strings.Join(got, " "), " [", "["); text != c.want {
			t.Errorf("got %s, want %s", text, c.want)
		}
	}
}

func TestArraysThatCanRunTogetherKeepTheLimit(t *testing.T) {
	for size := 1; size <= 7; size++ {
		for maxRunning := 1; maxRunning <= 21; maxRunning++ {
			arrays := divide(upTo(20), limits{index: size, tasks: size}, maxRunning)
			// A lane is known by its first array, and runs one array at a time.
			lanes := make([]int, len(arrays))
			for i, a := range arrays {
				running, first := len(a.shards), slices.Min(append([]int{i}, a.after...))
				if a.maxRunning > 0 {
					running = min(running, a.maxRunning)
				}
				lanes[first] = max(lanes[first], running)
			}
			most := 0
			for _, running := range lanes {
				most += running
			}
			if most > maxRunning {
				t.Errorf("arrays of %d run %d tasks, above %d", size, most, maxRunning)
			}
		}
	}
}

func TestScatteredShardsFitInOneArgument(t *testing.T) {
	var shards []int
	for shard := 1; shard < 100_000; shard += 2 {
		shards = append(shards, shard)
	}
	if got := divide(shards, limits{index: 4_000_000, tasks: 4_000_000}, 0)[0].option(); got != "1-50000" {
		t.Errorf("got %.50s", got)
	}
}
