package timeline

import (
	"math"
	"sort"

	"daghar/internal/ingest/measure"
	"daghar/internal/ingest/note"
	"daghar/internal/ingest/stream"
	"daghar/internal/numeric/dsp"
)

// A cursor moves through the runs of a stream: its longest stretches with no gap. It holds only the rows near its time.
type cursor struct {
	segmenter
	timeline *timeline
	origin   int64          // the stamp from which its times count; 0 if rows give the time
	zero     int64          // the stamp from which the times of its notes count
	rewind   *stream.Stream // a held stream from its start

	rows   stream.Chunk // of the run
	start  float64      // the earliest time at which a recording can start in it
	rate   float64      // of the run's first rows
	margin int          // rows on either side of a time that resampling it depends on
	onGrid bool         // the rows have lain on the recording's grid so far

	resets int     // how often the clock has been set back
	before float64 // the end of the run before

	inRuns, used int // rows so far
	unused       int // index of the first held row that no recording has reached
}

func (t *timeline) newCursor(s *stream.Stream, ledger *note.Ledger, w watch) *cursor {
	c := &cursor{segmenter: segmenter{repairer: newRepairer(t.Trial, s, ledger)}, timeline: t, before: math.Inf(-1)}
	c.journal.rate, c.watch = t.rate, w
	if s.IsHeld() {
		c.rewind = s.Copy()
	}
	return c
}

// time gives that of one of the rows, in seconds.
func (c *cursor) time(i int) float64 {
	if c.trial.Timing.ByRow() {
		return float64(c.rows.Row(i)) / c.timeline.rate
	}
	return stream.Seconds(c.rows.Stamps[i], c.origin)
}

// search gives the index of the first row at or after a time.
func (c *cursor) search(seconds float64) int {
	return sort.Search(c.rows.Len(), func(i int) bool { return c.time(i) >= seconds })
}

// end gives the time up to which the run reaches, which is infinite until its last row is loaded. A sample stands for half a
// step past its stamp.
func (c *cursor) end() float64 {
	switch {
	case c.in.IsHeld() || c.runsOn():
		return math.Inf(1)
	case c.trial.Timing == stream.Rising:
		return c.time(c.rows.Len() - 1)
	}
	return c.time(c.rows.Len()-1) + 0.5/c.rate
}

// nextRun moves on to the next run, and reports whether there is one.
func (c *cursor) nextRun() bool {
	if c.rows.Len() > 0 {
		for c.passBy(c.rows.Len()); c.runsOn(); c.passBy(c.rows.Len()) {
			c.rows, c.unused = c.take(), 0
			c.inRuns += c.rows.Len()
		}
		c.before = c.end()
	}
	for c.rows = (stream.Chunk{}); c.peek() != nil; c.rows = (stream.Chunk{}) {
		c.rows, c.unused = c.take(), 0
		c.inRuns += c.rows.Len()
		if c.extend(sectionRows - c.rows.Len()); c.rows.Len() > 1 || c.trial.Timing.ByRow() || c.in.IsHeld() {
			c.begin()
			return true
		}
		c.inRuns--
		c.lose(note.LoneRow, c.rows)
	}
	return false
}

// begin measures the run by its first rows.
func (c *cursor) begin() {
	const splineMargin = 64 // a knot's effect on a spline falls by half or more with each knot
	c.start, c.rate, c.margin = c.time(0), c.timeline.rate, splineMargin
	switch top := c.rows.Part(0, min(c.rows.Len(), sectionRows)); {
	case c.in.IsHeld():
		c.start = math.Inf(-1)
		return
	case c.trial.Timing == stream.Rising:
		c.rate = 1 / measure.MedianStep(top.Times(c.origin))
	case c.trial.Timing == stream.Stamped:
		c.rate = measure.Rate(top.Times(c.origin))
	}
	c.margin += min(dsp.AntiAlias(c.rate, c.timeline.gridRate).Memory(), 1<<20)
	if c.start < c.before-c.trial.Gap {
		c.resets++
	}
}

// extend loads at least so many more rows, if the run has them.
func (c *cursor) extend(rows int) {
	chunks := []stream.Chunk{c.rows}
	for rows > 0 && c.runsOn() {
		next := c.take()
		chunks, rows, c.inRuns = append(chunks, next), rows-next.Len(), c.inRuns+next.Len()
	}
	c.rows = stream.Join(chunks...)
}

// load lets go of the rows well before a time, and loads so many after it. It gives the time up to which they can be resampled.
func (c *cursor) load(seconds float64, rows int) (reach float64) {
	lookBack := c.trial.Gap + c.in.Sensors[0].Hold + 1/c.timeline.gridRate
	for {
		past := max(c.search(seconds-lookBack)-c.margin, 0)
		c.passBy(past)
		c.rows, c.unused = c.rows.Part(past, c.rows.Len()), c.unused-past
		missing := rows + c.margin + 1 - (c.rows.Len() - c.search(seconds))
		if !c.runsOn() {
			return math.Inf(1)
		} else if missing <= 0 {
			return c.time(c.rows.Len() - 1 - c.margin)
		}
		c.extend(missing)
	}
}

// use counts the rows from one time up to and with another as used, each once.
// If another stream's clock slips back, the next recording may use the last of them again, for up to a gap.
func (c *cursor) use(from, to float64) {
	c.start = max(c.start, to-c.trial.Gap)
	end := c.search(math.Nextafter(to, math.Inf(1)))
	c.passBy(c.search(from))
	if end <= c.unused {
		return
	}
	for first, after := range c.rows.Part(c.unused, end).RowRanges {
		c.ledger.Use(first, after)
	}
	c.used, c.unused = c.used+end-c.unused, end
}

// passBy leaves out the rows before an index that no recording has reached.
func (c *cursor) passBy(end int) {
	if end > c.unused {
		c.lose(c.timeline.unaligned, c.rows.Part(c.unused, end))
		c.unused = end
	}
}
