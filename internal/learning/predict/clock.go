package predict

import (
	"daghar/internal/ingest/record"
	"daghar/internal/ingest/stream"
	"daghar/internal/ingest/timeline"
)

// A fileClock gives recordings their times from the first row of their file.
type fileClock struct {
	file  string
	stamp int64              // of the file's first row
	ends  map[string]float64 // of each user's last piece
	rows  map[string]int     // the latest row of the file that each user's pieces have reached
	start float64            // of the current recording
	trial *float64           // the time of the current trial's first row, once it has a recording
}

// since gives the seconds from the first row of a file to the first row of one of its trials, by their stamps.
func (c *fileClock) since(file string, stamp int64) float64 {
	if file != c.file {
		*c = fileClock{file: file, stamp: stamp, ends: map[string]float64{}, rows: map[string]int{}}
	}
	return stream.Seconds(stamp, c.stamp)
}

// place gives the time of a piece. Where the clock was set back, or each trial has its own, a recording follows the user's last
// one, so that no two overlap. A trial whose rows lie between those of an earlier one shares its clock.
func (c *fileClock) place(p record.Piece) (start float64) {
	byClock := c.since(p.Place.File, p.Origin.Stamp) + p.Origin.Start
	if c.trial == nil && p.Origin.Row(0) < c.rows[p.User] && byClock > 0 {
		c.ends[p.User] = 0
	}
	if p.Offset == 0 {
		c.start = max(byClock, c.ends[p.User])
	}
	if c.trial == nil {
		c.trial = new(c.start - p.Origin.Start)
	}
	start = c.start + float64(p.Offset)/p.Rate
	c.ends[p.User], c.rows[p.User] = start+p.Seconds(), max(c.rows[p.User], p.Origin.Row(0))
	return start
}

// endTrial gives the time of the first row of the trial that has just been read.
func (c *fileClock) endTrial(covered timeline.Coverage) (start float64) {
	start = max(c.since(covered.File, covered.Stamp), 0)
	if c.trial != nil {
		start, c.trial = *c.trial, nil
	}
	return start
}
