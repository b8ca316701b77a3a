package timeline

import (
	"math"
	"slices"
	"sync"

	"daghar/internal/ingest/note"
	"daghar/internal/ingest/stream"
	"daghar/internal/numeric/dsp"
)

const (
	sameTime     = 1e-6 // seconds within which a stamp lies on the grid
	gridTestRows = 4096 // that must all lie on the grid for a recording to start with the rows as they are
)

// resample gives a function that computes the run's values on a grid, and may run after the cursor has moved on. The row of each
// value is that of the first sample at or after it, or else the last.
func (c *cursor) resample(g grid) func() stream.Chunk {
	given := func(rows stream.Chunk) func() stream.Chunk { return func() stream.Chunk { return rows } }
	if c.in.IsHeld() {
		return given(c.hold(g))
	}
	first := c.search(g.time(0) - sameTime)
	if c.trial.Timing.ByRow() {
		return given(c.rows.Part(first, first+g.n))
	}
	if g.offset == 0 {
		tested := min(c.rows.Len()-first, gridTestRows)
		c.onGrid = c.countOnGrid(g, first, tested) == tested && dsp.AntiAlias(c.rate, g.rate) == nil
	}
	n := 0
	if c.onGrid {
		n = c.countOnGrid(g, first, min(c.rows.Len()-first, g.n))
	}
	out := c.rows.Part(first, first+n)
	out.Stamps, out.Rows = nil, out.AppendRows(nil)
	if n == g.n {
		return given(out)
	}
	c.onGrid, g.offset, g.n = false, g.offset+n, g.n-n
	rest := c.interpolate(g)
	return func() stream.Chunk { return stream.Join(out, rest()) }
}

// countOnGrid counts up to n rows, from an index on, that lie on the grid.
func (c *cursor) countOnGrid(g grid, first, n int) int {
	for k := range n {
		if math.Abs(c.time(first+k)-g.time(k)) > sameTime {
			return k
		}
	}
	return n
}

// A timesBuffer holds the times of a grid, and those of the samples near it.
type timesBuffer struct{ grid, samples []float64 }

var timesBuffers = sync.Pool{New: func() any { return new(timesBuffer) }}

func (c *cursor) interpolate(g grid) func() stream.Chunk {
	near := c.rows.Part(max(c.search(g.time(0))-c.margin, 0), min(c.search(g.time(g.n-1))+c.margin, c.rows.Len()))
	origin, rate, overhang := c.origin, c.rate, 0.25
	if c.trial.Timing == stream.Rising { // a sound clock's spline is trusted further
		overhang = 1
	}
	return func() stream.Chunk {
		buffer := timesBuffers.Get().(*timesBuffer)
		defer timesBuffers.Put(buffer)
		at, times := slices.Grow(buffer.grid[:0], g.n)[:g.n], near.AppendTimes(buffer.samples[:0], origin)
		for k := range at {
			at[k] = g.time(k)
		}
		buffer.grid, buffer.samples = at, times
		rows := RowsAt(at, times, near)
		return stream.Chunk{Values: dsp.Regrid(near.Values, times, rate, at, g.rate, overhang), First: rows[0], Rows: rows}
	}
}

// RowsAt gives, for each of some rising times, the data row of the first sample at or after it, or else the last row.
func RowsAt(at, times []float64, samples stream.Chunk) []int {
	const slack = 1e-10 // seconds: less than a stamp can tell, more than rounding makes
	rows, i := make([]int, len(at)), 0
	for k, seconds := range at {
		for i < len(times)-1 && times[i] < seconds-slack {
			i++
		}
		if rows[k] = samples.First + i; samples.Rows != nil {
			rows[k] = samples.Rows[i]
		}
	}
	return rows
}

// hold takes, at each whole multiple of the sensor's period, its last sample or else its first. It warns where that is far off.
func (c *cursor) hold(g grid) stream.Chunk {
	period, samples, i := c.in.Sensors[0].Hold, make([]int, g.n), 0
	longest := max(60, 10*period)
	for k := range samples {
		for tick := float64(dsp.Floor(g.time(k), 1/period)) * period; i+1 < c.rows.Len() && c.time(i+1) <= tick; {
			i++
		}
		if samples[k] = i; math.Abs(g.time(k)-c.time(i)) > longest {
			at := c.origin + nanoseconds(g.time(k))
			c.find(note.StaleHold, 1, longest, stretch{c.rows.Row(i), c.rows.Row(i), at, at + nanoseconds(1/g.rate)})
		}
	}
	return c.rows.Pick(samples)
}
