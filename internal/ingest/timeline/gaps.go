package timeline

import "daghar/internal/ingest/stream"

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
	s.previous = rows.Part(n-1, n)
	from := 0
	for _, end := range append(breaks, n) {
		if s.in.IsHeld() && end < n {
			continue
		}
		for continues = continues && from < end; from < end; continues = false {
			to := from + s.firstGap(rows.Part(from, end))
			part := rows.Part(from, to)
			if s.trial.Timing.ByRow() {
				part.Rows = nil // they follow one another
			}
			s.segments, from = append(s.segments, segment{part, continues}), to
		}
	}
}

// firstGap gives the index of the first row after a gap, or else the number of rows.
func (s *segmenter) firstGap(c stream.Chunk) int {
	byRow, stamps := s.trial.Timing.ByRow(), c.Stamps
	if s.in.IsHeld() || stamps == nil && c.Rows == nil {
		return c.Len()
	}
	for i := 1; i < c.Len(); i++ {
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
