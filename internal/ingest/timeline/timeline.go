// Package timeline turns the streams of any format into recordings. It alone repairs stamps, finds gaps and non-wear,
// aligns sensors and attaches labels, and it notes the fate of every row.
//
// Each stream is repaired in sections of a fixed size, and cut at its gaps into runs. Wherever all streams have a run, they
// are read on one grid, in chunks. No decision depends on the size of a chunk, so that changes only the memory used.
package timeline

import (
	"cmp"
	"context"
	"math"
	"slices"

	"daghar/internal/ingest/measure"
	"daghar/internal/ingest/note"
	"daghar/internal/ingest/record"
	"daghar/internal/ingest/stream"
	"daghar/internal/run/work"
)

// A timeline is the reading of one trial.
type timeline struct {
	*stream.Trial
	Job
	ctx       context.Context
	rate      float64
	gridRate  float64      // of the recordings
	origin    int64        // the stamp of the trial's first row, from which times count; 0 if rows give the time
	cursors   []*cursor    // one for each stream
	unaligned note.Kind    // why the rows are left out that no recording reaches
	place     record.Place // of the recording that is being emitted
	slow      slowness

	firstStamp  int64             // of the trial's first row, even if rows give the time
	labelZone   record.Zone       // which the labels state, if the file states none
	converted   *stream.Intervals // the labels on the clock of the streams
	convertedBy int               // the number of offsets that the file had stated then

	matched     map[string]bool // the intervals that label a recording
	first, last float64         // the times of all recordings, if there are intervals
}

// A Job says where the timeline's results go.
type Job struct {
	ChunkSize int        // the most samples in a piece
	Pool      *work.Pool // whose idle workers resample the chunks of a long recording; may be nil
	Report    *note.Report
	// ModelRate, if it is not 0, is that of a model which will label the recordings. Those with stamps are no slower, so that the
	// slow files of a dataset take nothing from its fast ones, and the time in which a sensor is slower is noted. The coverage
	// then has its StillEnds too.
	ModelRate float64
}

// Read calls emit with the recordings of a trial, in chunks. It records the fate of every row in the report, and returns the time
// that the rows cover.
func Read(ctx context.Context, trial *stream.Trial, job Job, emit func(record.Piece) error) (Coverage, error) {
	t := &timeline{Trial: trial, Job: job, ctx: ctx, rate: rateOf(trial), unaligned: note.OneSensorRan, matched: map[string]bool{}}
	t.first, t.last = math.Inf(1), math.Inf(-1)
	if t.gridRate = t.rate; !t.Timing.ByRow() {
		t.gridRate = max(t.rate, job.ModelRate)
	}
	t.firstStamp = trial.Streams[0].Peek(1).FirstStamp()
	watches := t.studyWear()
	pairable := t.clocksAgree(watches)
	for i, s := range trial.Streams {
		t.cursors = append(t.cursors, t.newCursor(s, job.Report.Ledger(s.File), watches[i]))
	}
	t.setOrigins()
	t.takeZoneFromLabels()
	if !pairable {
		t.unaligned = note.UnequalResets
	} else if err := t.align(emit); err != nil {
		return Coverage{}, err
	}
	for _, c := range t.cursors {
		for c.nextRun() && ctx.Err() == nil {
			continue
		}
	}
	for _, c := range t.cursors {
		c.noteStillTime()
		t.countUnaligned(c)
		if lead := t.cursors[0]; c != lead && c.in.File == lead.in.File {
			c.forgetJumpsOf(&lead.journal)
		}
		job.Report.Add(c.notes(c.in, t.User, c.zero)...)
	}
	t.suggestZone()
	t.noteSlowness()
	return t.coverage(), cmp.Or(trial.Err(), ctx.Err())
}

// note adds a note about the trial's user to the report.
func (t *timeline) note(n note.Note) {
	n.User = t.User
	t.Report.Add(n)
}

// setOrigins lets all times count from the first row of the first stream, whether that row is kept or not.
func (t *timeline) setOrigins() {
	lead := t.cursors[0]
	for _, c := range t.cursors {
		c.peek()
		c.zero = lead.course.origin
		if c.in.Sensors[0].OwnStart || t.Timing.ByRow() {
			c.zero = c.course.origin
		}
		if !t.Timing.ByRow() {
			c.origin = c.zero
		}
	}
	t.origin = lead.origin
	if t.Timing != stream.Counted {
		t.firstStamp = lead.zero
	}
}

// A sensor that ran alone for longer than these many seconds is worth a remark, or a look.
const brieflyAlone, longAlone = 0.25, 3

// countUnaligned settles how many of a stream's rows no recording has reached, and notes if that lasted long. Rows that pair by
// number count once, with the sensor that lacked them.
func (t *timeline) countUnaligned(c *cursor) {
	if nonWear := c.entries[note.NonWear]; nonWear != nil && t.Timing.ByRow() && c != t.cursors[0] {
		nonWear.count = 0
	}
	e := c.entries[t.unaligned]
	if e == nil {
		return
	}
	e.count = c.inRuns - c.used
	for _, other := range t.cursors {
		if other != c && t.Timing.ByRow() {
			e.count -= other.count(note.MissingValue) + other.count(note.PastLimit)
		}
	}
	e.count = max(e.count, 0)
	longest := slices.MaxFunc(e.stretches, func(a, b stretch) int { return cmp.Compare(a.end-a.start, b.end-b.start) })
	switch seconds := stream.Seconds(longest.end, longest.start); {
	case e.count == 0 || c.in.IsHeld() || t.unaligned != note.OneSensorRan:
	case seconds > longAlone:
		c.find(note.SensorAlone, 1, seconds, longest)
	case seconds > brieflyAlone:
		c.find(note.SensorBrieflyAlone, 1, seconds, longest)
	}
}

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
func (t *timeline) clocksAgree(watches []watch) bool {
	if t.Timing != stream.Stamped || len(t.Streams) == 1 {
		return true
	}
	var resets []int
	for i, s := range t.Streams {
		c, ran := t.newCursor(s.Copy(), &note.Ledger{}, watch{begun: true, cuts: watches[i].cuts}), false
		for c.nextRun() && t.ctx.Err() == nil {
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
	r := newRepairer(trial, s.With(s.Peek(rows)), &note.Ledger{})
	r.watch.begun = true
	if top, _, _ := r.next(); top.Len() > 1 {
		return measure.Rate(top.Times(top.Stamps[0]))
	}
	return 0
}
