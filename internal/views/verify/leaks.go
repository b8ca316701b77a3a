package verify

import (
	"cmp"
	"encoding/binary"
	"hash/maphash"
	"maps"
	"math"
	"slices"

	"daghar/internal/names"
	"daghar/internal/views/view"
)

// A leakFinder finds windows with the same samples in two parts, or under two labels.
type leakFinder struct {
	hash   maphash.Hash
	bytes  []byte
	first  map[uint64]labelledWindow
	counts map[[2]labelledWindow]int // of duplicates, by the user, part and class of the two copies
}

func (l *leakFinder) add(w labelledWindow, samples []float32) {
	if l.first == nil {
		l.first, l.counts = map[uint64]labelledWindow{}, map[[2]labelledWindow]int{}
	}
	l.bytes = l.bytes[:0]
	for _, x := range samples {
		l.bytes = binary.LittleEndian.AppendUint32(l.bytes, math.Float32bits(x))
	}
	l.hash.Reset()
	_, _ = l.hash.Write(l.bytes) // it never fails
	w.Key = view.Key{User: w.User}
	if other, seen := l.first[l.hash.Sum64()]; !seen {
		l.first[l.hash.Sum64()] = w
	} else if other.part != w.part || other.class != w.class {
		pair := [2]labelledWindow{other, w}
		if other.part == w.part && other.class > w.class {
			pair = [2]labelledWindow{w, other}
		}
		l.counts[pair]++
	}
}

func (f *folderCheck) warnOfLeaks() {
	class := func(w labelledWindow) string {
		if f.entry != nil {
			return f.entry.Classes[w.class]
		}
		return view.StandardClassNames()[w.class]
	}
	order := func(a, b labelledWindow) int {
		return cmp.Or(cmp.Compare(a.User, b.User), cmp.Compare(a.part, b.part), cmp.Compare(a.class, b.class))
	}
	for _, pair := range slices.SortedFunc(maps.Keys(f.leaks.counts),
		func(a, b [2]labelledWindow) int { return cmp.Or(order(a[0], b[0]), order(a[1], b[1])) }) {
		a, b := pair[0], pair[1]
		whose := names.Count(f.leaks.counts[pair], "window") + " of user " + a.User
		if a.User != b.User {
			whose += " and of user " + b.User
		}
		if a.part != b.part {
			f.warnf("%s: both %s and %s hold the same %s; `daghar audit` finds the copies", f.Dir, a.part, b.part, whose)
		}
		if a.class != b.class {
			f.warnf("%s: both %s and %s label the same %s; `daghar audit` finds the cause", f.Dir, class(a), class(b), whose)
		}
	}
}
