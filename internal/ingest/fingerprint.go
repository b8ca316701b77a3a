package ingest

import (
	"context"
	"slices"

	"daghar/internal/ingest/measure"
	"daghar/internal/ingest/stream"
)

// A trialID is a trial's batch, and its place in that.
type trialID struct{ batch, number int }

// A fingerprint tells which samples a trial's first sensor holds.
type fingerprint struct {
	trialID
	file, source, user string
	marks              []placedMark // in the order of the rows
	rows, fileRows     int
	lastRow            int // the data row of the last sample
}

// A placedMark is the hash of some samples from a data row on. Its weight is how many ordinary marks it stands for.
type placedMark struct {
	hash        measure.Mark
	row, weight int
}

const (
	// markLength is so many samples that the noise of two sensors at rest does not repeat them by chance.
	markLength = 12
	// quietMarks is how many marks must be missing in a row for a stretch to count as quiet, as that of a coarse sensor at rest
	// is. A quiet stretch has one heavy mark, so that it counts as shared only if another trial has all of it.
	quietMarks = 16
	// fewestMarks is the number below which shared marks may be chance.
	fewestMarks = 3
)

// fingerprintOf takes a trial's first stream. It finds a mark in about one of so many rows.
func fingerprintOf(ctx context.Context, t *stream.Trial, id trialID, spacing int) fingerprint {
	const rowsAtOnce = 1 << 16
	s := t.Streams[0]
	p := fingerprint{trialID: id, file: s.File, source: t.Source, user: t.User}
	var whole, sinceMark measure.Whole
	firstRow := s.Peek(1).First
	quiet := placedMark{row: firstRow}
	endQuiet := func(nextRow int) {
		if quiet.hash, quiet.weight = sinceMark.Hash(), sinceMark.Len()/spacing; quiet.weight >= quietMarks {
			p.marks = append(p.marks, quiet)
		}
		quiet, sinceMark = placedMark{row: nextRow}, measure.Whole{}
	}
	found := 0
	for c := s.Take(rowsAtOnce); c.Len() > 0 && ctx.Err() == nil; c = s.Take(rowsAtOnce) {
		keys, from := measure.SampleKeys(c.Values), 0
		measure.Marks(keys, markLength, uint64(spacing), func(i int, m measure.Mark) {
			sinceMark.Add(keys[from:i])
			endQuiet(c.Row(i))
			p.marks, from, found = append(p.marks, placedMark{m, c.Row(i), 1}), i, found+1
		})
		sinceMark.Add(keys[from:])
		whole.Add(keys)
		p.rows, p.lastRow = p.rows+c.Len(), c.Row(c.Len()-1)
	}
	endQuiet(p.lastRow)
	if found < fewestMarks {
		p.marks = nil
	}
	if found < fewestMarks && whole.Mark() != 0 {
		p.marks = []placedMark{{whole.Mark(), firstRow, fewestMarks}}
	}
	p.marks = slices.Clip(p.marks)
	return p
}

// hashes gives each of the marks' hashes once.
func (p fingerprint) hashes() []measure.Mark {
	all := make([]measure.Mark, len(p.marks))
	for i, m := range p.marks {
		all[i] = m.hash
	}
	slices.Sort(all)
	return slices.Compact(all)
}

// rangesOf gives the data rows of each run of marks that a function accepts, unless the run is short enough to be chance.
func (p fingerprint) rangesOf(accepts func(measure.Mark) bool) (ranges [][2]int) {
	for from, to := 0, 0; from < len(p.marks); from = to + 1 {
		weight := 0
		for to = from; to < len(p.marks) && accepts(p.marks[to].hash); to++ {
			weight += p.marks[to].weight
		}
		if weight < fewestMarks {
			continue
		}
		rows := [2]int{p.marks[from].row, p.lastRow}
		if from == 0 {
			rows[0] = 0
		}
		if to < len(p.marks) {
			rows[1] = p.marks[to].row - 1
		}
		ranges = append(ranges, rows)
	}
	return ranges
}
