package note

import (
	"cmp"
	"maps"
	"math/bits"
	"slices"
)

// A Ledger records the fate of each data row of a file that is being read. Several sensors may share a row, and it counts as
// used if any of them uses it.
type Ledger struct {
	isRead     bool
	rows       int          // data rows so far
	passedOver map[Kind]int // lines that are no data rows
	used       rowSet
	lost       map[Kind]rowSet
	rest       Kind // the reason for the rows that have no other
}

// Read records that the file has been read up to a data row, which is excluded.
func (l *Ledger) Read(rows int) { l.isRead, l.rows = true, max(l.rows, rows) }

// PassOver records how many lines were no data rows, for a reason.
func (l *Ledger) PassOver(kind Kind, lines int) {
	if l.passedOver == nil {
		l.passedOver = map[Kind]int{}
	}
	l.passedOver[kind] = lines
}

// Use records that the rows from one up to another reached a recording.
func (l *Ledger) Use(from, to int) {
	if l.used == nil {
		l.used = rowSet{}
	}
	l.used.add(from, to)
}

// Lose records that a sensor left out the rows from one up to another.
func (l *Ledger) Lose(kind Kind, from, to int) {
	if l.lost == nil {
		l.lost = map[Kind]rowSet{}
	}
	if l.lost[kind] == nil {
		l.lost[kind] = rowSet{}
	}
	l.lost[kind].add(from, to)
}

// LeaveRest gives a reason to the rows that end up with none, unless they have been given one already.
func (l *Ledger) LeaveRest(kind Kind) { l.rest = cmp.Or(l.rest, kind) }

// settle counts the rows that were used, and the others by their first reason.
func (l *Ledger) settle() (t Tally, lost map[Kind]int) {
	settled, lost := rowSet{}, map[Kind]int{}
	t.Read, t.Used = l.rows, settled.absorb(l.used)
	left := t.Read - t.Used
	for _, kind := range slices.Sorted(maps.Keys(l.lost)) {
		lost[kind] = settled.absorb(l.lost[kind])
		left -= lost[kind]
	}
	lost[cmp.Or(l.rest, Unaccounted)] += left
	for kind, lines := range l.passedOver {
		lost[kind] += lines
		t.Read += lines
	}
	return t, lost
}

// A rowSet holds a bit for each row, in pages. Full pages take no room, so a long file's set is small unless its rows' fates
// alternate throughout.
type rowSet map[int]*page

const pageRows = 1 << 12

// A page is nil if all of its rows are in the set.
type page struct {
	words [pageRows / 64]uint64
	count int
}

func (s rowSet) add(from, to int) {
	for from < to {
		number := from / pageRows
		end := min(to, (number+1)*pageRows)
		p, known := s[number]
		if !known {
			p = &page{}
			s[number] = p
		}
		for ; p != nil && from < end; from += 64 - from%64 {
			n := min(end-from, 64-from%64)
			p.set(from%pageRows/64, (1<<n-1)<<(from%64))
		}
		if p != nil && p.count == pageRows {
			s[number] = nil
		}
		from = end
	}
}

func (p *page) set(word int, mask uint64) {
	p.count += bits.OnesCount64(mask &^ p.words[word])
	p.words[word] |= mask
}

// absorb adds another set, and counts the rows that are new.
func (s rowSet) absorb(other rowSet) (added int) {
	for number, theirs := range other {
		own, known := s[number]
		if !known {
			own = &page{}
		}
		switch {
		case own == nil:
		case theirs == nil:
			added += pageRows - own.count
			s[number] = nil
		default:
			before := own.count
			for word, mask := range theirs.words {
				own.set(word, mask)
			}
			added += own.count - before
			s[number] = own
		}
	}
	return added
}
