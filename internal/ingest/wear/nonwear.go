package wear

import (
	"math"
	"slices"

	"daghar/internal/ingest/stream"
)

// NonWearReason is that of the note which counts the rows that are left out.
const NonWearReason = "of non-wear, when the device lay still for an hour or more"

// A cut is some rows of a stream, by their data rows or else their stamps. It includes both ends.
type cut struct {
	byStamp     bool
	first, last int64
}

// cutsFor gives an accelerometer's non-wear as rows of a stream. It gives none where their times cannot be compared; the
// timeline then counts that stream's rows as those of a sensor that ran alone.
func (a accelerometer) cutsFor(s *stream.Stream, t *stream.Trial) (cuts []cut) {
	stampAt := func(seconds float64) int64 { return a.firstStamp + int64(math.Round((a.origin+seconds)*1e9)) }
	for _, still := range a.nonWear {
		switch {
		case s.IsHeld():
		case s == a.in || t.Timing.ByRow():
			cuts = append(cuts, cut{false, int64(still.FirstRow), int64(still.LastRow)})
		case !a.setBack && !s.Sensors[0].OwnStart && !a.in.Sensors[0].OwnStart:
			cuts = append(cuts, cut{true, stampAt(still.first), stampAt(still.last)})
		}
	}
	return cuts
}

// within reports which rows of a chunk lie in some cut. It gives nil if none does.
func within(cuts []cut, c stream.Chunk) (marks []bool) {
	for _, one := range cuts {
		if one.byStamp && c.Stamps == nil ||
			!one.byStamp && (one.last < int64(c.Row(0)) || one.first > int64(c.Row(c.Len()-1))) {
			continue
		}
		for i := range c.Len() {
			at := int64(c.Row(i))
			if one.byStamp {
				at = c.Stamps[i]
			}
			if at < one.first || at > one.last {
				continue
			}
			if marks == nil {
				marks = make([]bool, c.Len())
			}
			marks[i] = true
		}
	}
	return marks
}

func without(cuts []cut, c stream.Chunk) stream.Chunk {
	marks := within(cuts, c)
	if marks == nil {
		return c
	}
	var kept []int
	for i, isCut := range marks {
		if !isCut {
			kept = append(kept, i)
		}
	}
	return c.Pick(kept)
}

// count gives the number of a stream's rows in some cuts, and the data row of the first.
func count(cuts []cut, s *stream.Stream) (rows, first int) {
	s = s.Copy()
	for c := s.Take(chunkRows); c.Len() > 0; c = s.Take(chunkRows) {
		for i, isCut := range within(cuts, c) {
			if isCut {
				if rows++; rows == 1 {
					first = c.Row(i)
				}
			}
		}
	}
	return rows, first
}

// skipNonWear leaves out of each stream the time when any accelerometer was not worn. Rows that pair by number count once.
func skipNonWear(t *stream.Trial, all []accelerometer, report *stream.Report) {
	note := stream.Note{Unit: "row", Reason: NonWearReason, Remedy: "to keep them, remove `non_wear`"}
	for i, s := range t.Streams {
		var cuts []cut
		for _, a := range all {
			cuts = slices.Concat(cuts, a.cutsFor(s, t))
		}
		if len(cuts) == 0 {
			continue
		}
		if i == 0 || !t.Timing.ByRow() {
			rows, first := count(cuts, s)
			report.Count(note, rows, s.File, s.Line(first))
		}
		if top := s.Peek(chunkRows); top.Len() > 0 && top.Stamps != nil && slices.Index(within(cuts, top), true) == 0 {
			start := top.FirstStamp()
			s.Start = &start
		}
		s.Change(func(c stream.Chunk) stream.Chunk { return without(cuts, c) })
	}
}
