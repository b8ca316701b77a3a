package timeline

import (
	"math"

	"daghar/internal/ingest/measure"
	"daghar/internal/ingest/note"
	"daghar/internal/ingest/stream"
)

// This file tells stamps of arrival from true ones. A receiver that stamps the rows as they reach it gives bursts of short steps,
// each after a wait in which those rows were taken. A sensor that samples in bursts gives the same pattern, so more is needed:
// steps that no sensor makes, or a signal that shows no trace of the waits.

const (
	// A step is long or short if it is so large a share of the usual one.
	longShare, shortShare = 0.75, 0.35
	// instantStep is the most seconds between rows that only a receiver reaches. It stands for 5 kHz.
	instantStep = 0.0002
	// quickStep is the most seconds between rows that few sensors reach: a millisecond, and some jitter.
	quickStep = 0.0012
	// burstStep is the most seconds that a receiver takes to stamp one of the rows that wait, if it does so at a steady pace.
	burstStep = 0.0024
	// longestQuickBurst is the most rows that a receiver holds back, unless it stamps them in an instant. For more, the
	// signal must show that they are no recording.
	longestQuickBurst = 256
	// longestHold is the most seconds for which such a receiver holds a row back: about that many rows at 50 Hz. A repair that
	// needs more has more likely met a sensor that sleeps between short measurements.
	longestHold = 5
)

// bursts are the runs of short steps in a clock that a wait before them can explain.
type bursts struct {
	anchors     []anchor  // the rows before a long step, which have waited least
	waits       []int     // the index of the row after the wait of each burst
	lengths     []float64 // of each burst, in steps
	steps       []float64 // within the bursts, without those of 0
	equal       int       // steps of 0, anywhere
	longest     int       // of the bursts
	unexplained int       // short steps in runs that follow no wait of their length
}

func findBursts(c clock, gap float64) (b bursts) {
	usual := usualSteps(c, gap)
	isShort := func(i int) bool { return c.step(i+1) == 0 || c.step(i+1) < shortShare*usual[i] }
	for i := 0; i < len(usual); i++ {
		if step := c.step(i + 1); step > 0 && step > longShare*usual[i] {
			b.anchors = append(b.anchors, c.anchor(i))
		}
		from := i
		for i < len(usual) && isShort(i) {
			i++
		}
		if i > from {
			b.add(c, from, i, usual[from])
			i--
		}
	}
	return b
}

// add takes a run of short steps, from one row up to another.
func (b *bursts) add(c clock, from, to int, usual float64) {
	var steps []float64
	for i := from; i < to; i++ {
		if c.step(i+1) > 0 {
			steps = append(steps, c.step(i+1))
		}
	}
	b.equal += to - from - len(steps)
	// The wait before the first rows is unknown. Another must last at least half as long as its rows take.
	if from > 0 && 2*c.step(from) < float64(to-from)*usual {
		b.unexplained += len(steps)
		return
	}
	if from > 0 {
		b.waits = append(b.waits, from)
	}
	b.lengths, b.steps, b.longest = append(b.lengths, float64(to-from)), append(b.steps, steps...), max(b.longest, to-from)
}

// burstSpacing judges a clock whose rows may have been stamped as they arrived, several at a time.
func burstSpacing(c clock, rows stream.Chunk, gap float64) spacing {
	const longRun, fewestSteps, fewestAnchors = 4, 3, 8
	b := findBursts(c, gap)
	isShared := 20*b.equal >= len(c.stamps) || b.equal >= len(b.steps)+b.unexplained && b.longest >= longRun
	isCrowded := (b.longest >= longRun || len(b.steps) >= max(len(c.stamps)/200, fewestSteps)) &&
		len(b.steps) > b.unexplained && b.waits != nil
	switch {
	case len(b.anchors) < 2 || !isShared && !isCrowded:
		return spacing{}
	case !isShared:
		if kind := b.judge(c, rows, gap); kind != note.BurstStamp {
			return spacing{kind: kind}
		}
	}
	if len(b.anchors) < fewestAnchors { // the last burst may be a part of one, so it counts only among few
		b.anchors = append(b.anchors, c.anchor(len(c.stamps)-1))
	}
	pieces := splitAtGaps(b.anchors)
	if !isShared && measure.Median(b.steps) > instantStep && furthestMove(c, pieces) > longestHold {
		return spacing{kind: note.UncertainStamp}
	}
	return spacing{kind: note.BurstStamp, pieces: pieces}
}

// furthestMove gives the most seconds by which some pieces would move a stamp.
func furthestMove(c clock, pieces []piece) (furthest float64) {
	for i, seconds := range evenTimes(c, pieces, math.Inf(-1)) {
		furthest = max(furthest, math.Abs(seconds-c.anchor(i).seconds))
	}
	return furthest
}

// judge tells whether bursts are those of a receiver, may be, or are sound.
func (b *bursts) judge(c clock, rows stream.Chunk, gap float64) note.Kind {
	step := measure.Median(b.steps) // which sorts them
	isSteady := b.steps[len(b.steps)*3/4]-b.steps[len(b.steps)/4] <= step/2
	var waits []float64
	for _, i := range b.waits {
		waits = append(waits, c.step(i))
	}
	isLong := measure.Median(b.lengths) > longestQuickBurst
	switch signal := signalOver(c, rows, b.waits); {
	case signal == followsStamps:
		return sound
	case step <= instantStep:
		return note.BurstStamp
	case step > burstStep && (isLong || measure.Median(waits) > gap):
		return sound // each is a recording
	case step <= quickStep && !isLong, signal == ignoresStamps && (step <= burstStep || !isSteady):
		return note.BurstStamp
	case signal == ignoresStamps || step <= 2*burstStep || !isSteady:
		return note.UncertainStamp
	}
	return sound // such steps are a sensor's, and nothing speaks against them
}

// An evidence is what the signal shows of some long steps of a clock.
type evidence int

const (
	showsNothing  evidence = iota // as at rest, when only noise changes it
	followsStamps                 // it changes more in a long step, so time has truly passed
	ignoresStamps                 // it would have changed more if that time had passed
)

// signalOver compares the signal's change in the steps that lead to some rows with that in the steps beside them, and with that
// over a few rows.
func signalOver(c clock, rows stream.Chunk, after []int) evidence {
	const reach = 4 // rows
	var within, beside, further, n float64
	for _, i := range after {
		if i <= reach || i+reach >= len(c.rows) {
			continue
		}
		between := func(from, to int) float64 { return change(rows, c.rows[i+from], c.rows[i+to]) }
		own, near, far := between(-1, 0), (between(-2, -1)+between(0, 1))/2, (between(-1-reach, -1)+between(0, reach))/2
		if !math.IsNaN(own + near + far) {
			within, beside, further, n = within+own, beside+near, further+far, n+1
		}
	}
	// Noise alone makes these sums differ by a share that falls with the root of their number.
	chance := 1 + 2/math.Sqrt(n)
	switch {
	case n == 0:
		return showsNothing
	case within > 1.25*chance*beside:
		return followsStamps
	case further > 1.5*chance*beside && within < 1.4*beside:
		return ignoresStamps
	}
	return showsNothing
}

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
