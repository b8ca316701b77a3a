package timeline

import (
	"math"
	"slices"

	"daghar/internal/ingest/measure"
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

// findSampler spaces rows evenly where their stamps are too coarse, or tell when they arrived and not when they were taken.
// It keeps true gaps and changes of rate, and leaves sound stamps as they are.
func (r *repairer) findSampler(s *section) {
	for _, c := range s.clocks(r.gap) {
		if c.rows[0] >= s.own || len(c.stamps) < 8 {
			continue
		}
		pieces, why := coarsePieces(c), spreadStamp
		if pieces == nil {
			pieces, why = burstPieces(c, s.Chunk, r.trial.Gap), burstStamp
		}
		if pieces == nil {
			pieces, why = roundedPieces(c), roundedStamp
		}
		if pieces == nil {
			continue
		}
		before := math.Inf(-1)
		if r.last != stream.NoStamp && c.rows[0] < mostStrays {
			before = stream.Seconds(r.last, c.stamps[0])
		}
		for i, seconds := range evenTimes(c, pieces, before) {
			s.Stamps[c.rows[i]] = c.stamps[0] + int64(math.Round(seconds*1e9))
		}
		own, _ := slices.BinarySearch(c.rows, s.own)
		r.count(why, own, s.Row(c.rows[0]))
	}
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

// burstPieces divides a clock whose rows were stamped as they arrived, several at a time. The last row of a burst has waited
// least. It gives nil for any other clock.
func burstPieces(c clock, rows stream.Chunk, gap float64) []piece {
	var anchors []anchor
	var short, long stepKind
	equal, run, longestRun := 0, 0, 0
	for i, usual := range usualSteps(c, gap) {
		switch step := c.step(i + 1); {
		case step > 0 && step > 0.75*usual:
			anchors, run = append(anchors, c.anchor(i)), 0
			long.add(step, change(rows, c.rows[i], c.rows[i+1]))
		case step == 0:
			equal, run = equal+1, run+1
		case step < 0.35*usual:
			short.add(step, change(rows, c.rows[i], c.rows[i+1]))
			run++
		}
		longestRun = max(longestRun, run)
	}
	shared := 20*equal >= len(c.stamps) || equal >= len(short.steps) && longestRun >= 4
	crowded := (longestRun >= 4 || len(short.steps) >= max(len(c.stamps)/200, 3)) &&
		long.meanChange() <= 2*short.meanChange() && // else the signal moves with the stamps, so they are true
		(median(long.steps) <= gap || median(short.steps) <= burstStep) // else these are short recordings
	if !shared && !crowded || len(anchors) < 2 {
		return nil
	}
	if len(anchors) < 8 { // the last burst may be a part of one, so it counts only among few
		anchors = append(anchors, c.anchor(len(c.stamps)-1))
	}
	return splitAtGaps(anchors)
}

// burstStep is the most seconds that a receiver takes to stamp one of the rows that wait.
const burstStep = 0.0025

// A stepKind gathers steps of the clock, with the signal's change over them.
type stepKind struct {
	steps   []float64
	changes float64
}

func (k *stepKind) add(step, change float64) {
	if !math.IsNaN(change) {
		k.steps, k.changes = append(k.steps, step), k.changes+change
	}
}

func (k *stepKind) meanChange() float64 { return k.changes / float64(max(len(k.steps), 1)) }

// usualSteps gives, for each step, the mean of those before it or of those after it, whichever is less. A gap counts as no longer
// than the pauses between bursts.
func usualSteps(c clock, gap float64) []float64 {
	n := len(c.stamps) - 1
	var pauses []float64
	quick := 0
	for i := range n {
		if step := c.step(i + 1); step > gap {
			pauses = append(pauses, step)
		} else if step <= burstStep {
			quick++
		}
	}
	if len(pauses) >= 4 && 2*quick > n {
		gap = 2 * measure.Median(pauses)
	}
	sums, usual, width := make([]float64, n+1), make([]float64, n), min(512, (n+1)/2)
	for i := range n {
		sums[i+1] = sums[i] + min(c.step(i+1), gap)
	}
	for i := range usual {
		before, after := max(i+1-width, 0), min(i, n-width)
		usual[i] = min(sums[before+width]-sums[before], sums[after+width]-sums[after]) / float64(width)
	}
	return usual
}

// roundedPieces divides a clock whose steps differ by a tick only because its stamps are rounded, where a tick is a fair part of
// a step. Lost samples would stray from a straight line by more. It gives nil for any other clock.
func roundedPieces(c clock) []piece {
	const window = 50
	counts := map[int64]int{}
	for i := 1; i < min(len(c.stamps), 1000); i++ {
		counts[c.stamps[i]-c.stamps[i-1]]++
	}
	tick, tested := int64(0), min(len(c.stamps), 1000)
	for step, n := range counts {
		for k := int64(1); k <= 3; k++ {
			if more := counts[step+step/k]; step%k == 0 && isTick(step/k) && 10*(n+more) > 9*tested && 20*min(n, more) > tested {
				tick = step / k
			}
		}
	}
	if tick == 0 || len(c.stamps) < 4*window {
		return nil
	}
	anchors, crooked := make([]anchor, len(c.stamps)), 0
	for i := range anchors {
		if anchors[i] = c.anchor(i); i >= window && i%window == 0 {
			if _, distance := furthestFromChord(anchors[i-window : i+1]); distance > 1.01*float64(tick)/1e9 {
				crooked++
			}
		}
	}
	if 10*crooked*window > len(anchors) {
		return nil
	}
	return splitAtGaps(anchors)
}
