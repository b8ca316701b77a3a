package timeline

import (
	"daghar/internal/ingest/note"
	"daghar/internal/ingest/stream"
)

// roundedSpacing judges a clock whose steps differ by a tick, where a tick is a fair part of a step. If that is only because its
// stamps are rounded, the two steps are mixed evenly, and the stamps stay within a tick of a straight line.
func roundedSpacing(c clock, rows stream.Chunk) spacing {
	const window = 50 // rows
	short, tick := twoSteps(c)
	if tick == 0 || len(c.stamps) < 4*window {
		return spacing{}
	}
	anchors, crooked := make([]anchor, len(c.stamps)), 0
	var longs []int // the rows after the longer step
	others, switches := 0, 0
	for i := range anchors {
		anchors[i] = c.anchor(i)
		if i >= window && i%window == 0 {
			if _, distance := furthestFromChord(anchors[i-window : i+1]); distance > 1.01*float64(tick)/1e9 {
				crooked++
			}
		}
		switch {
		case i < 2:
		case c.stamps[i]-c.stamps[i-1] == short+tick:
			longs = append(longs, i)
			if c.stamps[i-1]-c.stamps[i-2] == short {
				switches++
			}
		case c.stamps[i]-c.stamps[i-1] != short:
			others++
		}
	}
	// The rarer of the two steps hardly ever comes twice in a row, unless the rate changes.
	rarer := min(len(longs), len(anchors)-others-len(longs))
	isMixed := 10*switches >= 9*rarer && 10*others < len(anchors) && 10*crooked*window <= len(anchors)
	// A double step is also what a lost sample leaves, so the signal must show that none was lost.
	if !isMixed || short == tick && signalOver(c, rows, longs) != ignoresStamps {
		return spacing{}
	}
	return spacing{kind: note.RoundedStamp, pieces: splitAtGaps(anchors), reach: tick}
}

// twoSteps gives the shorter of two steps that nearly all of a clock's first rows have, and the tick by which the other is
// longer. Both are 0 if there are no such steps.
func twoSteps(c clock) (short, tick int64) {
	const mostTicks = 3 // in a step whose rounding matters
	tested := min(len(c.stamps), 1000)
	counts := map[int64]int{}
	for i := 1; i < tested; i++ {
		counts[c.stamps[i]-c.stamps[i-1]]++
	}
	for step, n := range counts {
		for k := int64(1); k <= mostTicks; k++ {
			more := counts[step+step/k]
			if step%k == 0 && isTick(step/k) && 10*(n+more) > 9*tested && 20*min(n, more) > tested {
				return step, step / k
			}
		}
	}
	return 0, 0
}
