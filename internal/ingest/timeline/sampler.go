package timeline

import (
	"math"
	"slices"

	"daghar/internal/ingest/measure"
	"daghar/internal/ingest/note"
	"daghar/internal/ingest/stream"
)

// A clock is the stamps of a section between two resets, without the missing ones.
type clock struct {
	stamps []int64
	rows   []int // their indices in the section
}

func (s *section) clocks(gap int64) (all []clock) {
	for i, stamp := range s.Stamps {
		if stamp == stream.NoStamp {
			continue
		}
		if n := len(all); n == 0 || isBefore(stamp, all[n-1].stamps[len(all[n-1].stamps)-1], gap) {
			all = append(all, clock{})
		}
		c := &all[len(all)-1]
		c.stamps, c.rows = append(c.stamps, stamp), append(c.rows, i)
	}
	return all
}

// step gives the seconds from stamp i-1 to stamp i.
func (c clock) step(i int) float64 { return stream.Seconds(c.stamps[i], c.stamps[i-1]) }

func (c clock) anchor(i int) anchor {
	return anchor{i, float64(c.rows[i]), stream.Seconds(c.stamps[i], c.stamps[0])}
}

// A spacing is a way to space a clock's rows evenly, with the kind of note that tells of it. It has no pieces and no times if the
// stamps are odd and may yet be true.
type spacing struct {
	kind   note.Kind
	pieces []piece
	times  []float64 // of each row, in place of pieces
	reach  int64     // the most nanoseconds by which a stamp can be wrong; 0 if that is unknown
}

// findSampler spaces rows evenly where the evidence shows that their stamps are too coarse, or tell when the rows arrived and not
// when they were taken. A sensor that changes its rate, sleeps or loses packets has true stamps, and they stay.
func (r *repairer) findSampler(s *section) {
	const fewestRows = 8
	for _, c := range s.clocks(r.gap) {
		if c.rows[0] >= s.own || len(c.stamps) < fewestRows {
			continue
		}
		found := spacing{kind: note.SpreadStamp, pieces: coarsePieces(c)}
		if found.pieces == nil {
			found = burstSpacing(c, s.Chunk, r.trial.Gap)
		}
		if found.kind == sound {
			found = roundedSpacing(c, s.Chunk)
		}
		if found.kind == sound {
			continue
		}
		if found.pieces != nil && found.reach == 0 {
			if tick := commonTick(c); tick > 0 && furthestMove(c, found.pieces) > mostTicksMoved*stream.Seconds(tick, 0) {
				found = spacing{kind: note.SpreadStamp, times: withinTicks(c, tick)}
			}
		}
		own, _ := slices.BinarySearch(c.rows, s.own)
		moved := r.space(s, c, found)
		r.find(found.kind, own, moved, r.stretchOf(s.Part(c.rows[0], c.rows[own-1]+1)))
	}
}

// space gives a clock's rows the even times of a spacing. It returns the most seconds by which it moved one of the section's
// own rows.
func (r *repairer) space(s *section, c clock, even spacing) (moved float64) {
	before := math.Inf(-1)
	if r.last != stream.NoStamp && c.rows[0] < mostStrays {
		before = stream.Seconds(r.last, c.stamps[0])
	}
	if even.pieces != nil {
		even.times = evenTimes(c, even.pieces, before)
	}
	for i, seconds := range even.times {
		stamp := c.stamps[0] + nanoseconds(seconds)
		if even.reach > 0 {
			stamp = min(max(stamp, c.stamps[i]-even.reach), c.stamps[i]+even.reach)
		}
		s.Stamps[c.rows[i]] = stamp
		if c.rows[i] < s.own {
			moved = max(moved, math.Abs(stream.Seconds(stamp, c.stamps[i])))
		}
	}
	return moved
}

// mostTicksMoved bounds the repair of a clock that counts in ticks. One tick is what its stamps can be wrong by, and the second
// leaves room for jitter. Straight lines that need more have cut across changes of the rate.
const mostTicksMoved = 2

// commonTick gives the shortest step of a clock in which some rows share a stamp and all steps are multiples of that step. It
// gives 0 for any other clock, and for a step as short as those within a burst, which does not tell how long rows have waited.
func commonTick(c clock) int64 {
	tick, isShared := int64(math.MaxInt64), false
	for i := 1; i < len(c.stamps); i++ {
		if step := c.stamps[i] - c.stamps[i-1]; step > 0 {
			tick = min(tick, step)
		} else if step == 0 {
			isShared = true
		}
	}
	isOff := func(stamp int64) bool { return (stamp-c.stamps[0])%tick != 0 }
	if !isShared || tick == math.MaxInt64 || tick <= nanoseconds(2*burstStep) || slices.ContainsFunc(c.stamps, isOff) {
		return 0
	}
	return tick
}

// withinTicks gives the seconds of each row if those that share a stamp are spread over the tick that it starts.
func withinTicks(c clock, tick int64) (times []float64) {
	for from, to := 0, 0; from < len(c.stamps); from = to {
		for to < len(c.stamps) && c.stamps[to] == c.stamps[from] {
			to++
		}
		for i := range to - from {
			times = append(times, c.anchor(from).seconds+stream.Seconds(tick, 0)*float64(i)/float64(to-from))
		}
	}
	return times
}

// isTick reports whether a step in nanoseconds is the last digit of a stamp: a power of ten, or a minute.
func isTick(step int64) bool {
	for step >= 10 && step%10 == 0 && step != 60e9 {
		step /= 10
	}
	return step == 1 || step == 60e9
}

// coarsePieces divides a clock whose stamps are cut to fewer digits than its rate needs. The first row of a tick was taken at
// its stamp, unless a gap lies before it. It gives nil for any other clock.
func coarsePieces(c clock) (pieces []piece) {
	var starts []int // of the ticks, but the first
	var steps []float64
	round, all := 0.0, 0.0 // seconds in which rows share a stamp
	for i := 1; i < len(c.stamps); i++ {
		if step := c.stamps[i] - c.stamps[i-1]; step > 0 {
			starts, steps = append(starts, i), append(steps, c.step(i))
		}
	}
	if 20*(len(c.stamps)-1-len(starts)) < len(c.stamps) || starts == nil {
		return nil
	}
	pieces = []piece{{}}
	for k, i := range starts {
		tick := max(median(steps[max(k-5, 0):k]), median(steps[k+1:min(k+6, len(steps))]))
		if i > 1 && c.stamps[i-1] == c.stamps[i-2] {
			if step := c.stamps[i] - c.stamps[i-1]; isTick(step) && c.stamps[i]%step == 0 {
				round += steps[k]
			}
			all += min(steps[k], 10*max(tick, steps[k]/100))
		}
		if last := &pieces[len(pieces)-1]; tick > 0 && steps[k] > 1.5*tick {
			pieces = append(pieces, piece{first: i})
		} else {
			last.anchors = append(last.anchors, c.anchor(i))
		}
	}
	if round == 0 || round < 0.5*all {
		return nil
	}
	return pieces
}

func median(values []float64) float64 { return measure.Median(slices.Clone(values)) }
