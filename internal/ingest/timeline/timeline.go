// Package timeline turns the streams of any format into recordings. It alone repairs stamps, finds gaps, aligns sensors and
// attaches labels.
//
// Each stream is repaired in sections of a fixed size, and cut at its gaps into runs. Wherever all streams have a run, they
// are read on one grid, in chunks. No decision depends on the size of a chunk, so that changes only the memory used.
package timeline

import (
	"cmp"
	"math"
	"slices"

	"daghar/internal/ingest/measure"
	"daghar/internal/ingest/stream"
	"daghar/internal/numeric/dsp"
	"daghar/internal/run/work"
)

// A Recording is a chunk of an unbroken stretch of evenly spaced samples. Its times count from its own first sample.
type Recording struct {
	Trial   *stream.Trial
	Rate    float64
	Sensors []stream.Sensor
	Values  dsp.Signal // the channels of each sensor in turn
	Spans   []Span
	First   int   // the first stream's data row of the first sample
	Rows    []int // that of each sample; nil if they follow one another

	Zero  int64   // the trial's first sound stamp; 0 if rows give the time
	Start float64 // the seconds from the trial's first sample to that of the whole recording

	Offset    int  // samples in the chunks before
	Continues bool // another chunk follows
}

// A Span is a stretch of a recording with one activity, in seconds.
type Span struct {
	Activity   string
	Start, End float64
}

// A timeline is the reading of one trial.
type timeline struct {
	*stream.Trial
	rate      float64
	origin    int64 // the first sound stamp, from which times count
	chunkSize int
	pool      *work.Pool
	cursors   []*cursor // one for each stream
	report    *stream.Report

	matched     map[string]bool // the intervals that label a recording
	first, last float64         // the times of all recordings, if there are intervals
}

// Read calls emit with the recordings of a trial, in chunks of up to so many samples. It counts every row that they do not use.
// Idle workers of the pool, which may be nil, resample the chunks of a long recording.
func Read(trial *stream.Trial, chunkSize int, pool *work.Pool, report *stream.Report, emit func(*Recording) error) error {
	t := &timeline{Trial: trial, rate: rateOf(trial), chunkSize: chunkSize, pool: pool, report: report, matched: map[string]bool{}}
	t.first, t.last = math.Inf(1), math.Inf(-1)
	unaligned, pairable := oneSensorRan, t.clocksAgree()
	for _, s := range trial.Streams {
		t.cursors = append(t.cursors, t.newCursor(s))
	}
	for i, c := range t.cursors {
		c.origin = t.origin
		if first := c.peek(); first != nil && !t.Timing.ByRow() && (i == 0 || c.in.Sensors[0].OwnStart) {
			c.origin = *cmp.Or(c.in.Start, &first.Stamps[0])
		}
		t.origin = t.cursors[0].origin
	}
	if !pairable {
		unaligned = unequalResets
	} else if err := t.align(emit); err != nil {
		return err
	}
	for _, c := range t.cursors {
		for c.nextRun() {
			continue
		}
	}
	for _, c := range t.cursors {
		c.report(report)
		report.Count(unaligned, c.inRuns-c.used-t.countedByOthers(c), c.in.File, 0)
	}
	t.suggestZone()
	return trial.Err()
}

// countedByOthers gives the rows that the other streams left out, if rows pair by number: a pair is counted once.
func (t *timeline) countedByOthers(c *cursor) (rows int) {
	for _, other := range t.cursors {
		if other != c && t.Timing.ByRow() {
			rows += other.counts[missingValue].rows + other.counts[pastLimit].rows
		}
	}
	return rows
}

var (
	oneSensorRan  = stream.Note{Unit: "row", Reason: "from when only one sensor ran"}
	unequalResets = stream.Note{
		Unit: "row", Reason: "whose sensors' clocks jump back a different number of times",
		Remedy: "they cannot be paired, so give each trial its own files or a `trial` column",
	}
)

func rateOf(t *stream.Trial) float64 {
	if t.Timing == stream.Delivered {
		measured := measure.RateNear(t.Streams[0].Peek(sectionRows).Times(0), int(t.Rate))
		if measured > 0 && math.Abs(measured/t.Rate-1) > 0.05 {
			return measured
		}
	}
	return t.Rate
}

// clocksAgree reports whether all clocks are set back equally often, so that their stretches can be paired in order.
func (t *timeline) clocksAgree() bool {
	if t.Timing != stream.Stamped || len(t.Streams) == 1 {
		return true
	}
	var resets []int
	for _, s := range t.Streams {
		c, ran := t.newCursor(s.Copy()), false
		for c.nextRun() {
			ran = true
		}
		if ran && !s.IsHeld() {
			resets = append(resets, c.resets)
		}
	}
	return len(slices.Compact(resets)) <= 1
}

// Rate gives the samples a second of a stream's first rows, once their stamps are repaired. It gives 0 if they tell nothing.
func Rate(trial *stream.Trial, s *stream.Stream) float64 {
	const rows = 4000
	if trial.Timing.ByRow() {
		return trial.Rate
	}
	r := newRepairer(trial, s.With(s.Peek(rows)))
	if top, _, _ := r.next(); top.Len() > 1 {
		return measure.Rate(top.Times(top.Stamps[0]))
	}
	return 0
}
