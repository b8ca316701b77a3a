package predict

import (
	"time"

	"daghar/pipelines"
)

// A fileClock gives recordings their times from the first sample of their file.
type fileClock struct {
	file   int
	batch  int
	source string
	stamp  int64              // of the file's first sample
	ends   map[string]float64 // of each user's last piece
	start  float64            // of the current recording
}

// place gives the piece of a stretch, with no windows yet. Where the clock was set back, or each trial has its own, a recording
// follows the user's last one, so that no two overlap.
func (c *fileClock) place(s pipelines.Stretch) Piece {
	r := s.Recording
	if c.file == 0 || s.Batch != c.batch || r.Source != c.source {
		*c = fileClock{file: c.file + 1, batch: s.Batch, source: r.Source, stamp: r.Origin.Stamp, ends: map[string]float64{}}
	}
	byClock := time.Unix(0, r.Origin.Stamp).Sub(time.Unix(0, c.stamp)).Seconds() + r.Origin.Start
	if r.Offset == 0 {
		c.start = max(byClock, c.ends[r.User])
	}
	p := Piece{File: c.file, Recording: r, Start: c.start + float64(r.Offset)/r.Rate}
	c.ends[r.User] = p.Start + r.Seconds()
	// A stamp of another century counts from when the device was switched on.
	if zero := time.Unix(0, c.stamp); zero.Year() >= 2000 && zero.Year() < 2100 {
		p.Zero = zero.Add(duration(byClock - c.start))
	}
	return p
}

func duration(seconds float64) time.Duration { return time.Duration(seconds * float64(time.Second)) }
