package verify

import (
	"cmp"
	"context"
	"encoding/binary"
	"maps"
	"slices"

	"daghar/internal/files/spill"
	"daghar/internal/names"
	"daghar/internal/views/view"
)

// A label is what a window is filed under.
type label struct {
	user, part string
	class      int
}

// A leakFinder finds windows with the same samples in two parts, or under two labels.
type leakFinder struct {
	hasher
	sorter  *spill.Sorter // a record is the digest of the samples, the number of the window and that of its label
	labels  []label
	numbers map[label]uint32 // into labels
	windows uint64
	record  []byte
}

func (l *leakFinder) add(w label, samples []float32) error {
	number, seen := l.numbers[w]
	if !seen {
		number, l.labels = uint32(len(l.labels)), append(l.labels, w)
		l.numbers[w] = number
	}
	d := l.digest(spill.Bytes(samples))
	l.record = binary.BigEndian.AppendUint32(binary.BigEndian.AppendUint64(append(l.record[:0], d[:]...), l.windows), number)
	l.windows++
	return l.sorter.Add(l.record)
}

// count gives the number of copies, by the label of the first window with their samples and by their own.
func (l *leakFinder) count(ctx context.Context) (counts map[[2]label]int, err error) {
	counts = map[[2]label]int{}
	var samples digest
	var first label
	for err = l.sorter.Sort(ctx); err == nil; err = ctx.Err() {
		record, err := l.sorter.Next()
		if record == nil {
			return counts, err
		}
		switch w := l.labels[binary.BigEndian.Uint32(record[len(record)-4:])]; {
		case digest(record) != samples:
			samples, first = digest(record), w
		case first.part == w.part && first.class > w.class:
			counts[[2]label{w, first}]++
		case first.part != w.part || first.class != w.class:
			counts[[2]label{first, w}]++
		}
	}
	return nil, err
}

func (f *folderCheck) warnOfLeaks(counts map[[2]label]int) {
	class := func(w label) string {
		if f.entry != nil {
			return f.entry.Classes[w.class]
		}
		return view.StandardClassNames()[w.class]
	}
	order := func(a, b label) int {
		return cmp.Or(cmp.Compare(a.user, b.user), cmp.Compare(a.part, b.part), cmp.Compare(a.class, b.class))
	}
	for _, pair := range slices.SortedFunc(maps.Keys(counts),
		func(a, b [2]label) int { return cmp.Or(order(a[0], b[0]), order(a[1], b[1])) }) {
		a, b := pair[0], pair[1]
		whose := names.Count(counts[pair], "window") + " of user " + a.user
		if a.user != b.user {
			whose += " and of user " + b.user
		}
		if a.part != b.part {
			f.warnf("%s: both %s and %s hold the same %s; `daghar audit` finds the copies", f.Dir, a.part, b.part, whose)
		}
		if a.class != b.class {
			f.warnf("%s: both %s and %s label the same %s; `daghar audit` finds the cause", f.Dir, class(a), class(b), whose)
		}
	}
}
