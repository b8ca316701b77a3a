package timeline

import (
	"cmp"
	"slices"

	"daghar/internal/ingest/note"
	"daghar/internal/ingest/stream"
	"daghar/internal/numeric/dsp"
)

// A segment is repaired rows with no gap among them.
type segment struct {
	stream.Chunk
	continues bool // no gap lies between it and the segment before
}

// A segmenter cuts a repaired stream at its gaps.
type segmenter struct {
	repairer
	segments []segment
	previous stream.Chunk // the last row so far
	period   float64      // of the first rows of the run so far; 0 until it has enough
}

// peek gives the next segment, or nil at the end of the stream.
func (s *segmenter) peek() *segment {
	for len(s.segments) == 0 {
		rows, breaks, more := s.next()
		if !more {
			return nil
		}
		if rows.Len() > 0 {
			s.cut(rows, breaks)
		}
	}
	return &s.segments[0]
}

// take gives the rows of the segment that peek has shown.
func (s *segmenter) take() stream.Chunk {
	rows := s.segments[0].Chunk
	s.segments[0], s.segments = segment{}, s.segments[1:]
	return rows
}

// runsOn reports whether the next segment continues the one taken last.
func (s *segmenter) runsOn() bool { return s.peek() != nil && s.segments[0].continues }

func (s *segmenter) cut(rows stream.Chunk, breaks []int) {
	n := rows.Len()
	continues := s.previous.Len() > 0 && s.firstGap(stream.Join(s.previous, rows.Part(0, 1))) == 2
	from := 0
	for k, end := range append(breaks, n) {
		if s.in.IsHeld() && end < n {
			continue
		}
		for continues = continues && from < end; from < end; continues = false {
			to := from + s.firstGap(rows.Part(from, end))
			if !continues {
				s.period = 0
				s.noteJump(rows.Part(from, from+1), slices.Contains(breaks[max(k-1, 0):k], from))
			}
			to = from + s.firstRateChange(rows.Part(from, to))
			part := rows.Part(from, to)
			s.previous = rows.Part(to-1, to)
			if s.trial.Timing.ByRow() {
				part.Rows = nil // they follow one another
			}
			s.segments, from = append(s.segments, segment{part, continues}), to
		}
	}
}

// noteJump notes the step of the clock before the first row of a run, if that step is why the run before has ended. After rows
// that were left out, it must be longer than they can explain.
func (s *segmenter) noteJump(first stream.Chunk, afterLoss bool) {
	if s.previous.Len() == 0 || first.Stamps == nil {
		return
	}
	at := stretch{s.previous.Row(0), first.Row(0), s.previous.Stamps[0], first.Stamps[0]}
	step, longest := stream.Seconds(at.end, at.start), s.trial.Gap
	if afterLoss {
		longest *= float64(at.lastRow - at.firstRow)
	}
	switch {
	case step > longest:
		s.find(note.Gap, 1, step, at)
	case step < -s.trial.Gap || step < 0 && !s.trial.Timing.ByRow():
		s.find(note.SetBack, 1, -step, at)
	}
}

// firstGap gives the index of the first row after a gap, or else the number of rows.
func (s *segmenter) firstGap(c stream.Chunk) int {
	byRow, stamps := s.trial.Timing.ByRow(), c.Stamps
	if s.in.IsHeld() || stamps == nil && c.Rows == nil {
		return c.Len()
	}
	first := 1
	if !byRow || c.Rows == nil {
		first = firstStepOver(stamps, s.gap)
	}
	for i, n := first, c.Len(); i < n; i++ {
		switch {
		case byRow && c.Rows != nil && c.Rows[i] != c.Rows[i-1]+1:
		case stamps == nil:
			continue
		case isBefore(stamps[i-1], stamps[i], s.gap):
		case stamps[i] < stamps[i-1] && (!byRow || isBefore(stamps[i], stamps[i-1], s.gap)):
		default:
			continue
		}
		return i
	}
	return c.Len()
}

// firstStepOver gives the index of the first stamp that goes back or lies more than gap after the last, or else their number.
func firstStepOver(stamps []int64, gap int64) int {
	for i := 1; i < len(stamps); i++ {
		if stamps[i] < stamps[i-1] || uint64(stamps[i]-stamps[i-1]) > uint64(gap) {
			return i
		}
	}
	return max(len(stamps), 1)
}

// firstRateChange gives the index of the first row at a lastingly different rate, or else the number of rows. It matters only
// where rows are filtered on their way to a lower rate, as a filter is designed for one.
func (s *segmenter) firstRateChange(c stream.Chunk) int {
	const fewestRows, fewestSeconds, ratio = 64, 2, 1.5
	if s.trial.Timing != stream.Stamped || s.in.IsHeld() {
		return c.Len()
	}
	starts, differing := []int{0}, 0 // of blocks, and how many of the last differ
	for to := fewestRows; to < c.Len(); to += fewestRows {
		from := starts[len(starts)-1]
		seconds := stream.Seconds(c.Stamps[to], c.Stamps[from])
		if seconds < fewestSeconds {
			continue
		}
		period := seconds / float64(to-from)
		starts, s.period = append(starts, to), cmp.Or(s.period, period)
		short, long := min(period, s.period), max(period, s.period)
		if differing++; long < ratio*short || dsp.AntiAlias(1/short, s.trial.Rate) == nil {
			differing = 0
		}
		if differing == 2 {
			var anchors []anchor
			for i := starts[max(len(starts)-4, 0)]; i <= to; i++ {
				anchors = append(anchors, anchor{i, float64(i), stream.Seconds(c.Stamps[i], c.Stamps[0])})
			}
			at, _ := furthestFromChord(anchors)
			s.keep(note.RateChange, c.Part(anchors[at].index, anchors[at].index+1), 0)
			return anchors[at].index + 1
		}
	}
	return c.Len()
}
