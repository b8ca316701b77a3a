package readers

import (
	"cmp"
	"math"
	"slices"
	"sort"

	"daghar/internal/files/delimited"
	"daghar/internal/names"
)

// A label is what the columns of a row say of it.
type label struct{ user, trial, activity string }

// key gives the form in which two files' labels are equal.
func (l label) key() label { return label{l.user, plainName(l.trial), names.Fold(l.activity)} }

// A passage is some rows with one activity, up to the next passage.
type passage struct {
	activity string
	first    int
}

// A portion is the rows of an input that belong to one user and trial.
type portion struct {
	label
	passages []passage
	tapes    []*tape // one for each tap
	pending  []int   // its rows that are still in the taps, counted from their start
}

// activityOf gives that of one of the portion's rows.
func (p *portion) activityOf(row int) string {
	return p.passages[sort.Search(len(p.passages), func(k int) bool { return p.passages[k].first > row })-1].activity
}

// A loader reads the inputs of a take.
type loader struct {
	*session
	limit      int  // if it is not 0, little more than so many rows of an input are read
	byActivity bool // each activity makes a portion of its own
	shelf      shelf
}

// A load is what has been read of an input.
type load struct {
	input
	portions    []*portion // as they first appear
	index       map[label]*portion
	rows, filed int // that have been read, and of those moved from the taps to the tapes
}

// load reads an input. Only the lead must name the activity.
func (l *loader) load(in input, lead bool) (*load, error) {
	ld := &load{input: in, index: map[label]*portion{}}
	return ld, l.scan(in.file, delimited.Layout{Lenient: l.Layout.Lenient}, func(t *delimited.Table) error {
		if !t.Next() {
			return nil
		}
		at := &locator{table: t, file: in.file, shift: l.indexShift(t, in)}
		taps, labelsAt := in.taps(at), [3]int{at.find(l.Layout.User.Column), at.find(l.Layout.Trial.Column), -1}
		if lead || l.byActivity {
			labelsAt[2] = at.find(l.Layout.Activity.Column)
		}
		for _, tap := range taps {
			rows := min(t.Estimate(in.file.Size), cmp.Or(l.limit, math.MaxInt), l.Layout.Block+t.Len()*2)
			tap.stamps = make([]int64, 0, reserve(tap.values, rows))
		}
		if at.err != nil {
			return at.err
		}
		return l.read(ld, t, taps, labelsAt)
	})
}

func (l *loader) read(ld *load, t *delimited.Table, taps []*tap, labelsAt [3]int) error {
	for more := true; more; more = t.Next() {
		if ld.rows-ld.filed >= l.Layout.Block {
			if err := ld.shelve(taps, &l.shelf, l.Layout.Gap); err != nil {
				return err
			}
		}
		for _, tap := range taps {
			if err := tap.read(t, l.Layout.Rate); err != nil {
				return err
			}
		}
		if ld.deal(t, labelsAt, l.byActivity); l.limit > 0 && ld.rows >= l.limit {
			return cmp.Or(ld.shelve(taps, nil, l.Layout.Gap), errEnough)
		}
	}
	return ld.shelve(taps, nil, l.Layout.Gap)
}

// deal gives the rows of a block to their portions. The columns of the user, the trial and the activity may each be -1.
func (ld *load) deal(t *delimited.Table, columns [3]int, byActivity bool) {
	var texts [3]string
	var ends [3]int
	for row := 0; row < t.Len(); {
		for i, column := range columns {
			if column < 0 {
				ends[i] = t.Len()
			} else if ends[i] == row {
				texts[i], ends[i] = t.Label(row, column), t.RunEnd(row, column)
			}
		}
		owner := label{user: texts[0], trial: texts[1]}
		if byActivity {
			owner.activity = texts[2]
		}
		p := ld.index[owner.key()]
		if p == nil {
			p = &portion{label: owner}
			ld.index[owner.key()], ld.portions = p, append(ld.portions, p)
		}
		if p.passages == nil || p.passages[len(p.passages)-1].activity != texts[2] {
			p.passages = append(p.passages, passage{texts[2], ld.rows + row})
		}
		for end := slices.Min(ends[:]); row < end; row++ {
			p.pending = append(p.pending, ld.rows-ld.filed+row)
		}
	}
	ld.rows += t.Len()
}

// shelve moves the samples from the taps to the portions' tapes. With no shelf they stay in memory, and the taps are done.
func (ld *load) shelve(taps []*tap, to *shelf, gap float64) (err error) {
	for _, t := range taps {
		if t.calibrate(); ld.retime != nil {
			ld.retime(t.stamps)
		}
	}
	for _, p := range ld.portions {
		var streams []*stream
		for k := 0; k < len(taps) && p.pending != nil; k++ {
			if streams = append(streams, taps[k].pick(p.pending)); k == len(p.tapes) {
				p.tapes = append(p.tapes, &tape{})
			}
		}
		for i := range p.pending { // which the streams share as their rows
			p.pending[i] += ld.filed
		}
		for k, st := range streams {
			err = cmp.Or(err, p.tapes[k].add(st, to, gap))
		}
		p.pending = nil
	}
	for _, t := range taps {
		for c := range t.values {
			t.values[c] = t.values[c][:0]
		}
		t.stamps = t.stamps[:0]
	}
	ld.filed = ld.rows
	return err
}
