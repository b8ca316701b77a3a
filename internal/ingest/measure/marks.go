package measure

import (
	"math"
	"slices"

	"daghar/internal/numeric/dsp"
	"daghar/internal/numeric/random"
)

// A Mark is the hash of a few samples.
type Mark = random.Key

// SampleKeys gives the hash of each sample of three channels. It is blind to the digits that saving a table again may change.
func SampleKeys(x dsp.Signal) []random.Key {
	key := func(v float64) uint64 {
		if !(v*v < 1e24) {
			return 0
		}
		return uint64(int64(math.Floor(float64(v*1e4) + 0.5137)))
	}
	keys := make([]random.Key, x.Len())
	for i := range keys {
		keys[i] = random.Seed(key(x[0][i]) ^ key(x[1][i])<<21 ^ key(x[2][i])<<42)
	}
	return keys
}

// Marks calls found with the hash of some samples from about one row in so many. The signal itself chooses the rows, so a copy
// has the same marks wherever it starts. Samples that recur, as those of a coarse sensor at rest do, are no sign of a copy.
func Marks(keys []random.Key, length int, spacing uint64, found func(row int, m Mark)) {
	next := make([]random.Key, 0, length)
	for i, first := range keys {
		if uint64(first)%spacing != 0 || i > 0 && first == keys[i-1] {
			continue
		}
		var m Mark
		next = next[:0]
		for k := i; k < min(i+8*length, len(keys)) && len(next) < length; k++ {
			if k == i || keys[k] != keys[k-1] {
				next, m = append(next, keys[k]), m.Int(int64(keys[k]))
			}
		}
		if slices.Sort(next); len(next) == length && len(slices.Compact(next)) > length*3/4 {
			found(i, m)
		}
	}
}

// A Whole is the hash of all of a signal's samples.
type Whole struct {
	hash             Mark
	samples, changes int
}

// Add takes the next samples.
func (w *Whole) Add(keys []random.Key) {
	w.samples += len(keys)
	for i, key := range keys {
		if w.hash = w.hash.Int(int64(key)); i > 0 && key != keys[i-1] {
			w.changes++
		}
	}
}

// Len is the number of samples.
func (w *Whole) Len() int { return w.samples }

// Hash is that of the samples, however few or flat they are.
func (w *Whole) Hash() Mark { return w.hash }

// Mark is 0 for a signal that is too short or too flat to tell from another.
func (w *Whole) Mark() Mark {
	if w.changes < 12 {
		return 0
	}
	return w.hash
}
