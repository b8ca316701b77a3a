package readers

import (
	"math"
	"slices"

	"daghar/internal/files/delimited"
)

// A track is a tape of a series.
type track struct {
	*tape
	repeats bool // as in its input
}

// A block is the samples of a series from some time. A short series is one block. Those of a long one have margins, in
// which filters and splines settle.
type block struct {
	raw, mended []*stream // in the order of the sensors
	from, to    int64     // the stamps that it answers for
}

func (b *block) add(s *session, st *stream, repeats bool) {
	for _, one := range s.apart(st, repeats) {
		b.raw, b.mended = append(b.raw, one), append(b.mended, s.mend(one))
	}
}

// inBlocks calls use with each block of a series in turn.
func (s *session) inBlocks(tracks []track, use func(block) error) error {
	if !slices.ContainsFunc(tracks, func(t track) bool { return t.len/3 > s.Layout.Block }) {
		whole, err := s.top(tracks, math.MaxInt)
		if err != nil {
			return err
		}
		return use(whole)
	}
	lead := tracks[0]
	if slices.ContainsFunc(tracks, func(t track) bool { return len(t.jumps) != len(lead.jumps) && !t.form.isHeld() }) {
		s.leaveOut(unevenJumps, lead.len, lead.form.file, 0)
		return nil
	}
	for epoch := range len(lead.jumps) + 1 {
		var cursors []*cursor
		for _, t := range tracks {
			c := &cursor{track: t, end: t.len}
			if edges := slices.Concat([]int{0}, t.jumps, []int{t.len}); !t.form.isHeld() {
				c.begin, c.at, c.end = edges[epoch], edges[epoch], edges[epoch+1]
			}
			cursors = append(cursors, c)
		}
		for from := int64(math.MinInt64); from < math.MaxInt64; {
			b, err := s.nextBlock(cursors, from)
			if err == nil {
				from, err = b.to, use(b)
			}
			if err != nil {
				return err
			}
		}
	}
	return nil
}

// top gives up to so many samples from the start of each track, as one block.
func (s *session) top(tracks []track, samples int) (block, error) {
	b := block{from: math.MinInt64, to: math.MaxInt64}
	for _, t := range tracks {
		st, err := t.read(0, min(t.len, samples))
		if err != nil {
			return b, err
		}
		b.add(s, st, t.repeats)
	}
	return b, nil
}

// A cursor moves through the samples of a track between two jumps of its clock.
type cursor struct {
	track
	begin, at, end int
}

// nextBlock ends a block at the time at which the fastest track has used up its rows.
func (s *session) nextBlock(cursors []*cursor, from int64) (b block, err error) {
	size, margin := s.Layout.Block, min(s.Layout.Block, 8192)
	streams, fastest := make([]*stream, len(cursors)), -1
	b.from, b.to = from, math.MaxInt64
	for i, c := range cursors {
		before := min(margin, c.at-c.begin)
		if streams[i], err = c.read(c.at-before, min(c.at+size+margin, c.end)); err != nil {
			return b, err
		}
		if c.at+size+margin < c.end {
			if last := max(steadyEnd(streams[i].stamps[:before+size]), from); last <= b.to {
				b.to, fastest = min(last, math.MaxInt64-1), i
			}
		}
	}
	for i, c := range cursors {
		st, before := *streams[i], min(margin, c.at-c.begin)
		own := countUpTo(st.stamps[before:], b.to)
		if i == fastest {
			own = size
		}
		rows := append(slices.Clip(st.rows), st.rows[len(st.rows)-1]+1)
		st.margins, c.at = [2]int{rows[before], max(rows[before+own], 1)}, c.at+own
		b.add(s, st.part(0, min(before+own+margin, len(st.stamps))), c.repeats)
	}
	return b, nil
}

// steadyEnd gives the median of the last few stamps, which one stray stamp does not move.
func steadyEnd(stamps []int64) int64 {
	var last []int64
	for i := len(stamps) - 1; i >= 0 && len(last) < 5; i-- {
		if stamps[i] != delimited.NoInteger {
			last = append(last, stamps[i])
		}
	}
	if slices.Sort(last); last == nil {
		return math.MinInt64
	}
	return last[len(last)/2]
}

// countUpTo counts the stamps up to a limit. A missing one goes with the one before it.
func countUpTo(stamps []int64, limit int64) (n int) {
	below := true
	for _, stamp := range stamps {
		if stamp != delimited.NoInteger {
			below = stamp <= limit
		}
		if below {
			n++
		}
	}
	return n
}
