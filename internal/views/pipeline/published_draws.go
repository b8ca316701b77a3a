package pipeline

// This file repeats the split and the balance of the DAGHAR paper's generator, which draws with Python and NumPy.

import (
	"math/bits"
	"slices"

	"gonum.org/v1/gonum/mathext/prng"

	"daghar/internal/numeric/random"
)

// dealAsPublished takes the parts off one at a time, the last first. Each time it shuffles the remaining users, with
// a fresh generator and up to ten times, until both sides hold every class.
func (s split) dealAsPublished(c classCounts) [][]int {
	groups, rest, percent := make([][]int, len(s.shares)), c.everyone(), 100
	for part := len(groups) - 1; part > 0; part-- {
		python, kept := pythonRandom(s.seed), percent-s.shares[part].percent
		n := len(rest) * kept / percent
		for try := 0; groups[part] == nil; try++ {
			if try == 10 {
				return nil
			}
			shuffle(rest, python)
			if c.smallest(rest[:n]) > 0 && c.smallest(rest[n:]) > 0 {
				groups[part] = rest[n:]
			}
		}
		rest, percent = slices.Sorted(slices.Values(rest[:n])), kept
	}
	groups[0] = rest
	return groups
}

// balanceAsPublished takes the classes as they first appear, and of each the start of one and the same permutation.
// It holds a number for each window.
func balanceAsPublished(classes []classWindows, seed uint32) (int, placer) {
	size, rowsOf := smallestCount(classes), map[int][]int{}
	for k, c := range classes {
		order, rows := upTo(c.count), slices.Repeat([]int{-1}, c.count)
		shuffle(order, numPyRandom(seed))
		for row, i := range order[:size] {
			rows[i] = k*size + row
		}
		rowsOf[c.code] = rows
	}
	return size * len(classes), func(class int, _ random.Key) (row int) {
		if len(rowsOf[class]) == 0 {
			return -1
		}
		row, rowsOf[class] = rowsOf[class][0], rowsOf[class][1:]
		return row
	}
}

// shuffle runs from the last element down, as both libraries do. The function below draws from 0 up to n.
func shuffle(items []int, below func(n uint32) uint32) {
	for i := len(items) - 1; i > 0; i-- {
		j := below(uint32(i + 1))
		items[i], items[j] = items[j], items[i]
	}
}

// pythonRandom draws as random.Random(seed) does: from the top bits, until the number is in range.
func pythonRandom(seed uint32) func(n uint32) uint32 {
	twister := prng.NewMT19937()
	twister.SeedFromKeys([]uint32{seed})
	return func(n uint32) uint32 {
		for {
			if x := twister.Uint32() >> bits.LeadingZeros32(n); x < n {
				return x
			}
		}
	}
}

// numPyRandom draws as numpy.random.RandomState(seed) does: from the low bits, until the number is in range.
func numPyRandom(seed uint32) func(n uint32) uint32 {
	twister := prng.NewMT19937()
	twister.Seed(uint64(seed))
	return func(n uint32) uint32 {
		for {
			if x := twister.Uint32() & (1<<bits.Len32(n-1) - 1); x < n {
				return x
			}
		}
	}
}
