package timeline

import (
	"math"
	"slices"

	"daghar/internal/ingest/note"
	"daghar/internal/ingest/stream"
	"daghar/internal/ingest/wear"
)

// A watch looks for the time when a stream's accelerometers lay still.
type watch struct {
	begun    bool // its scanners have been made, if it needs any
	scanners []scanner
	rows     []int // work space
	times    []float64

	cuts      []cut // the non-wear that is left out
	notWorn   []stretch
	stillEnds []stretch // too short for non-wear by themselves
	wantsEnds bool      // so that even a short stream is watched
}

// A scanner is that of one accelerometer.
type scanner struct {
	*wear.Scanner
	name   string
	column int // of x in the stream
}

// A cut is some rows of a stream, by their data rows or else by their stamps. It includes both ends.
type cut struct {
	byStamp     bool
	first, last int64
}

// watchForStillness shows a section's own rows to the scanners. Filled is nil if the device filled in no row.
func (r *repairer) watchForStillness(s *section, filled []bool) {
	w := &r.watch
	if !w.begun {
		w.begun = true
		if !s.isLast || w.wantsEnds || r.trial.Calibrate || r.lastsAnHour() {
			w.scanners = scannersOf(r.in, r.trial.Sleeps)
		}
	}
	if w.scanners == nil {
		return
	}
	own := s.Part(0, s.own)
	w.rows, w.times = own.AppendRows(w.rows[:0]), own.AppendTimes(w.times[:0], r.course.origin)
	for i := 0; own.Stamps == nil && i < s.own; i++ {
		w.times = append(w.times, float64(w.rows[i])/r.rate)
	}
	for i := 0; s.faults != nil && i < s.own; i++ {
		if s.faults[i] == note.PastLimit || s.faults[i] == note.BridgedLimit {
			w.times[i] = math.NaN() // the scanners pass over it, as such a value is no movement
		}
	}
	for _, one := range w.scanners {
		one.Add(own.Values[one.column:], w.rows, w.times, filled)
	}
}

// lastsAnHour reports whether the rows so far could hold any non-wear.
func (r *repairer) lastsAnHour() bool {
	const slack = 60 // seconds, as still time counts in whole windows
	seconds := 0.0
	for _, p := range r.course.passes {
		seconds += stream.Seconds(p.end, p.start)
	}
	return seconds > wear.NonWearSeconds-slack
}

func scannersOf(s *stream.Stream, sleeps bool) (all []scanner) {
	column := 0
	for _, sensor := range s.Sensors {
		if one := wear.NewScanner(sensor.Unit, sensor.Gravity, sleeps); sensor.Kind == stream.Accel && one != nil {
			all = append(all, scanner{one, sensor.Name, column})
		}
		column += len(sensor.Channels)
	}
	return all
}

// stillTime gives the stretches of an hour or more that the scanners have found.
func (r *repairer) stillTime() (all []wear.Stretch) {
	for _, one := range r.watch.scanners {
		all = append(all, one.NonWear()...)
	}
	return all
}

// stillEnds gives the still time at the two ends of the rows so far.
func (r *repairer) stillEnds() (all []stretch) {
	for _, one := range r.watch.scanners {
		for _, still := range one.StillEnds() {
			all = append(all, r.stretchOfStill(still))
		}
	}
	return all
}

func (r *repairer) stretchOfStill(s wear.Stretch) stretch {
	return stretch{s.FirstRow, s.LastRow, r.course.origin + nanoseconds(s.Start), r.course.origin + nanoseconds(s.End)}
}

// noteStillTime notes the still time that was kept, once the stream has ended.
func (r *repairer) noteStillTime() {
	kind := note.KeptNonWear
	if r.trial.NonWear == stream.KeepNonWear {
		kind = note.WornStill
	} else {
		r.watch.stillEnds = append(r.watch.stillEnds, r.stillEnds()...)
	}
	for _, still := range r.stillTime() {
		r.find(kind, still.Rows, still.End-still.Start, r.stretchOfStill(still))
		if kind == note.KeptNonWear {
			r.watch.notWorn = append(r.watch.notWorn, r.stretchOfStill(still))
		}
	}
}

// studyWear reads a copy of each accelerometer beforehand, if the recipe calibrates or leaves out non-wear. It returns the watch
// with which each stream is then read.
func (t *timeline) studyWear() []watch {
	watches := slices.Repeat([]watch{{wantsEnds: t.ModelRate > 0}}, len(t.Streams))
	if !t.Calibrate && t.NonWear != stream.SkipNonWear {
		return watches
	}
	var studied []*repairer
	for i, s := range t.Streams {
		if scannersOf(s, t.Sleeps) == nil {
			continue
		}
		r := newRepairer(t.Trial, s.Copy(), &note.Ledger{})
		r.watch.wantsEnds = watches[i].wantsEnds
		for more := true; more && t.ctx.Err() == nil; {
			_, _, more = r.next()
		}
		if t.NonWear == stream.SkipNonWear {
			t.cutNonWear(&r, i, watches)
		}
		r.in = s
		studied = append(studied, &r)
	}
	for i := 0; i < len(studied) && t.Calibrate && t.Err() == nil; i++ {
		t.calibrate(studied[i])
	}
	return watches
}

// cutNonWear has all streams leave out the time in which an accelerometer of one of them lay still. It skips a stream whose times
// cannot be compared, whose rows then count as those of a sensor that ran alone.
func (t *timeline) cutNonWear(r *repairer, own int, watches []watch) {
	watches[own].stillEnds = r.stillEnds()
	watches[own].begun = true // a second look would find nothing new
	sharesClock := r.course.passOf(math.MaxInt) == 0 && !r.in.Sensors[0].OwnStart
	for _, still := range r.stillTime() {
		watches[own].notWorn = append(watches[own].notWorn, r.stretchOfStill(still))
		for i, s := range t.Streams {
			switch w := &watches[i]; {
			case s.IsHeld():
			case i == own || t.Timing.ByRow():
				w.cuts = append(w.cuts, cut{false, int64(still.FirstRow), int64(still.LastRow)})
			case sharesClock && !s.Sensors[0].OwnStart:
				w.cuts = append(w.cuts, cut{true, r.course.origin + nanoseconds(still.First), r.course.origin + nanoseconds(still.Last)})
			}
		}
	}
}

// markNonWear marks the rows that lie in a cut.
func (r *repairer) markNonWear(s *section) {
	for _, one := range r.watch.cuts {
		if !one.byStamp && (one.last < int64(s.Row(0)) || one.first > int64(s.Row(s.Len()-1))) {
			continue
		}
		for i := range s.own {
			at := int64(s.Row(i))
			if one.byStamp {
				at = s.Stamps[i]
			}
			if one.first <= at && at <= one.last {
				s.mark(i, note.NonWear)
			}
		}
	}
}

// calibrate has a stream that was studied correct its accelerometers as its rows are taken.
func (t *timeline) calibrate(r *repairer) {
	for _, one := range r.watch.scanners {
		c, refusal := one.Calibrate()
		if refusal != "" {
			t.note(note.Of(note.NotCalibrated, 1).About(refusal, "").At(r.in.File, 0))
			continue
		}
		c.File, c.User, c.Sensor = r.in.File, t.User, one.name
		t.Report.Calibrations = append(t.Report.Calibrations, c)
		r.in.Change(one.Corrector(c, one.column))
	}
}
