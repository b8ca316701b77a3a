package pipeline

import (
	"cmp"
	"math/bits"
	"slices"

	"daghar/internal/files/strictyaml"
	"daghar/internal/numeric/random"
)

// A balance is the name of a way to choose a part's windows.
type balance string

// A placer is called with each window of a part in reading order. It gives the window's row in the file, or -1 to leave it out.
type placer func(class int, key random.Key) (row int)

// classWindows are the windows of one class in one part. A window's key comes from its name, so its chance does not depend on
// which other windows there are, and all keys follow from the counts.
type classWindows struct {
	code, count int
	ranges      []numberRange
}

// A numberRange is some consecutive windows of a series.
type numberRange struct {
	series       random.Key
	first, count int
}

func readBalance(v strictyaml.Value) balance {
	return balance(v.OneOf("class", "class", "none", "published"))
}

// apply chooses how many windows a part keeps, which, and in what order. The classes come as they first appear.
func (b balance) apply(classes []classWindows, seed uint32) (size int, place placer) {
	switch b {
	case "none":
		return keepAll(classes)
	case "published":
		return balanceAsPublished(classes, seed)
	}
	return balanceClasses(classes)
}

func keepAll(classes []classWindows) (size int, _ placer) {
	for _, c := range classes {
		size += c.count
	}
	rows := 0
	return size, func(int, random.Key) int { rows++; return rows - 1 }
}

func smallestCount(classes []classWindows) int {
	return slices.MinFunc(classes, func(a, b classWindows) int { return cmp.Compare(a.count, b.count) }).count
}

// balanceClasses keeps as many of each class as the smallest has, in reading order: those with the smallest keys.
func balanceClasses(classes []classWindows) (int, placer) {
	size, limits, rows := smallestCount(classes), map[int]*keyLimit{}, 0
	for _, c := range classes {
		limits[c.code] = c.limit(size)
	}
	return size * len(classes), func(class int, key random.Key) int {
		switch limit := limits[class]; {
		case limit == nil || key > limit.largest || key == limit.largest && limit.ties == 0:
			return -1
		case key == limit.largest:
			limit.ties--
		}
		rows++
		return rows - 1
	}
}

// A keyLimit keeps the keys below the largest, and the first so many that equal it.
type keyLimit struct {
	largest random.Key
	ties    int
}

// limit finds the limit that keeps so many windows, which is at least 1. It counts the keys by their top bits, and sorts only
// those that share the limit's: about the square root of all.
func (c classWindows) limit(size int) *keyLimit {
	top := bits.Len(uint(c.count))/2 + 1
	counts, bucket := make([]int, 1<<top), 0
	for key := range c.keys {
		counts[key>>(64-top)]++
	}
	for ; size > counts[bucket]; bucket++ {
		size -= counts[bucket]
	}
	var near []random.Key
	for key := range c.keys {
		if int(key>>(64-top)) == bucket {
			near = append(near, key)
		}
	}
	slices.Sort(near)
	return &keyLimit{near[size-1], size - slices.Index(near, near[size-1])}
}

func (c classWindows) keys(yield func(random.Key) bool) {
	for _, r := range c.ranges {
		for i := range r.count {
			if !yield(r.series.Int(int64(r.first + i))) {
				return
			}
		}
	}
}
