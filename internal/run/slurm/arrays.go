package slurm

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// An array is the shards that one call of sbatch submits.
type array struct {
	shards     []int // ascending, and at least one
	renumbered bool  // whether its tasks count from 1, rather than have their shards' numbers
	maxRunning int   // 0 for any number
	after      []int // the arrays that must end first, by their places from 0
}

// divide packs shards into as few arrays as the limits allow. Only the first keeps its shards' numbers, if they fit, so a
// cluster that takes the first array takes them all.
func divide(shards []int, l limits, maxRunning int) (arrays []array) {
	const longestOption = 100_000 // in bytes; Linux takes no argument above 128 KiB
	for chunk := range slices.Chunk(shards, l.size()) {
		keeps := arrays == nil && chunk[len(chunk)-1] <= l.index && len(formatRanges(chunk)) <= longestOption
		arrays = append(arrays, array{shards: chunk, renumbered: !keeps})
	}
	if maxRunning > 0 && maxRunning < len(shards) {
		throttle(arrays, maxRunning, l.size())
	}
	return arrays
}

// throttle keeps the running tasks of all arrays within maxRunning. Slurm's own limit holds for one array only, so the arrays
// run one after another in a lane. If one array of the given size cannot reach the limit, several lanes share it.
func throttle(arrays []array, maxRunning, size int) {
	lanes := (maxRunning + size - 1) / size
	for i := range arrays {
		lane := i % lanes
		if arrays[i].maxRunning = maxRunning / lanes; lane < maxRunning%lanes {
			arrays[i].maxRunning++
		}
		// Waiting only for the one before would not do: it ends early if somebody cancels it.
		for earlier := lane; earlier < i; earlier += lanes {
			arrays[i].after = append(arrays[i].after, earlier)
		}
	}
}

// indexes gives the index of each shard's task.
func (a array) indexes() []int {
	if !a.renumbered {
		return a.shards
	}
	indexes := make([]int, len(a.shards))
	for i := range indexes {
		indexes[i] = i + 1
	}
	return indexes
}

// option gives the value of sbatch --array.
func (a array) option() string {
	if a.maxRunning > 0 {
		return fmt.Sprint(formatRanges(a.indexes()), "%", a.maxRunning)
	}
	return formatRanges(a.indexes())
}

// formatRanges writes ascending numbers as in "1-3,7".
func formatRanges(numbers []int) string {
	var all []string
	for from, i := 0, 1; i <= len(numbers); i++ {
		if i == len(numbers) || numbers[i] != numbers[i-1]+1 {
			if text := strconv.Itoa(numbers[from]); from == i-1 {
				all = append(all, text)
			} else {
				all = append(all, fmt.Sprint(text, "-", numbers[i-1]))
			}
			from = i
		}
	}
	return strings.Join(all, ",")
}
