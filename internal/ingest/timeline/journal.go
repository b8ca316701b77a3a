package timeline

import (
	"maps"
	"math"
	"slices"

	"daghar/internal/ingest/note"
	"daghar/internal/ingest/stream"
)

// A journal collects what the timeline finds in one stream, and keeps its file's ledger.
type journal struct {
	ledger  *note.Ledger
	entries map[note.Kind]*entry
	rate    float64 // of the trial
	latest  int64   // the stamp that stands in for a missing one
}

// An entry becomes a note once the time is known from which its stretches count.
type entry struct {
	count     int
	amount    float64
	stretches []stretch
}

// A stretch is some data rows with their time. Both rows are included.
type stretch struct {
	firstRow, lastRow int
	start, end        int64 // stamps
}

func (s stretch) since(origin int64) note.Range {
	return note.Range{
		FirstRow: s.firstRow, LastRow: s.lastRow, Start: stream.Seconds(s.start, origin), End: stream.Seconds(s.end, origin),
	}
}

// adjoins reports whether the next stretch starts at the stretch's last row, or at the row after it.
func (s stretch) adjoins(next stretch) bool {
	return next.firstRow == s.lastRow || next.firstRow == s.lastRow+1
}

func nanoseconds(seconds float64) int64 { return int64(math.Round(seconds * 1e9)) }

// stampOf gives the time of a row on its stream's clock. Rows without stamps count from 0 at the trial's rate.
func (j *journal) stampOf(c stream.Chunk, i int) int64 {
	switch {
	case c.Stamps == nil:
		return nanoseconds(float64(c.Row(i)) / j.rate)
	case c.Stamps[i] == stream.NoStamp:
		return j.latest
	}
	return c.Stamps[i]
}

// stretchOf gives that of some rows, of which the last lasts one step.
func (j *journal) stretchOf(c stream.Chunk) stretch {
	last := c.Len() - 1
	return stretch{c.Row(0), c.Row(last), j.stampOf(c, 0), j.stampOf(c, last) + nanoseconds(1/j.rate)}
}

// find notes so many things of a kind in a stretch, which lengthens the one before if their rows adjoin. The amount may be 0.
func (j *journal) find(kind note.Kind, count int, amount float64, at stretch) {
	e := j.entries[kind]
	if e == nil {
		e = &entry{}
		j.entries[kind] = e
	}
	e.count, e.amount = e.count+count, max(e.amount, amount)
	last := len(e.stretches) - 1
	switch {
	case last >= 0 && e.stretches[last].adjoins(at) && !isJump(kind):
		e.stretches[last].lastRow, e.stretches[last].end = at.lastRow, at.end
	case len(e.stretches) <= note.MostRanges || e.stretches[last].since(0).IsLong():
		e.stretches = append(e.stretches, at)
	default: // the last place is for the stretch that is still growing
		e.stretches[last] = at
	}
}

// isJump reports whether the stretches of a kind are steps of the clock, from the row before to the row after.
func isJump(kind note.Kind) bool { return kind == note.Gap || kind == note.SetBack }

// forgetJumpsOf drops the jumps that another clock of the same file has in the same rows, so that they count once.
func (j *journal) forgetJumpsOf(other *journal) {
	inSameRows := func(a, b stretch) bool { return a.firstRow == b.firstRow && a.lastRow == b.lastRow }
	maps.DeleteFunc(j.entries, func(kind note.Kind, e *entry) bool {
		theirs := other.entries[kind]
		return isJump(kind) && theirs != nil && slices.EqualFunc(e.stretches, theirs.stretches, inSameRows)
	})
}

// keep notes rows that are used in spite of something.
func (j *journal) keep(kind note.Kind, rows stream.Chunk, amount float64) {
	j.find(kind, rows.Len(), amount, j.stretchOf(rows))
}

// lose notes rows that are left out, if there are any.
func (j *journal) lose(kind note.Kind, rows stream.Chunk) {
	if rows.Len() == 0 {
		return
	}
	j.find(kind, rows.Len(), 0, j.stretchOf(rows))
	for from, to := range rows.RowRanges {
		j.ledger.Lose(kind, from, to)
	}
}

func (j *journal) count(kind note.Kind) int {
	if e := j.entries[kind]; e != nil {
		return e.count
	}
	return 0
}

// notes gives the entries in the order of their kinds, with times from an origin.
func (j *journal) notes(s *stream.Stream, user string, origin int64) (all []note.Note) {
	for _, kind := range slices.Sorted(maps.Keys(j.entries)) {
		e := j.entries[kind]
		n := note.Note{Kind: kind, File: s.File, User: user, Line: s.Line(e.stretches[0].firstRow), Count: e.count, Amount: e.amount}
		if isJump(kind) {
			n.Line = s.Line(e.stretches[0].lastRow)
		}
		if kind == note.StaleHold {
			n.Subject = s.Sensors[0].Name
		}
		for _, one := range e.stretches {
			n.Ranges = append(n.Ranges, one.since(origin))
		}
		all = append(all, n)
	}
	return all
}
