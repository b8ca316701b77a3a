package timeline

import (
	"math"
	"slices"

	"daghar/internal/ingest/stream"
)

// A stream is repaired in sections of sectionRows, each with a look at the aheadRows after it.
const sectionRows, aheadRows = 1 << 16, 1 << 13

// A fault is why a row is left out, or was changed.
type fault uint8

const (
	none fault = iota
	missingValue
	pastLimit
	strayStamp
	repeatedStamp
	staleStamp
	loneRow
	unmeasured
	wrappedStamp
	disorderedStamp
	spreadStamp
	burstStamp
	roundedStamp
	rateChange
	faults // their number
)

func (f fault) note(bridged bool) stream.Note {
	apart := "the rows before and after are used apart"
	if bridged {
		apart = ""
	}
	note := [faults]stream.Note{
		missingValue:  {Reason: stream.MissingValue, Remedy: apart},
		pastLimit:     {Reason: "with a value past its sensor's limit", Remedy: apart},
		strayStamp:    {Reason: "with a stamp far from those before and after"},
		repeatedStamp: {Reason: "with the stamp of the row before"},
		staleStamp:    {Reason: "stamped no later than an earlier row"},
		loneRow:       {Reason: "alone between two gaps"},
		unmeasured: {Reason: "of zeros or of one frozen value, which were not measured",
			Remedy: "to keep them, remove `unmeasured`"},

		wrappedStamp:    {Reason: "at which the clock wrapped", Remedy: "it was made to run on"},
		disorderedStamp: {Reason: "slightly out of order", Remedy: "they were sorted"},
		spreadStamp:     {Reason: "that share their stamp were spread evenly", Remedy: "record finer stamps if you can"},
		burstStamp:      {Reason: "stamped in bursts were spaced evenly", Remedy: "record the sensor's own time if you can"},
		roundedStamp:    {Reason: "with rounded stamps were spaced evenly", Remedy: "record finer stamps if you can"},
		rateChange:      {Reason: "at which the rate changes", Remedy: apart},
	}[f]
	note.Unit, note.Kept = "row", f >= wrappedStamp
	return note
}

// A repairer gives a stream's rows with repaired stamps, and without the faulty ones.
type repairer struct {
	trial  *stream.Trial
	in     *stream.Stream
	gap    int64 // nanoseconds
	last   int64 // the stamp of the last row that was kept
	broken bool  // a row that ends a recording has been left out since
	wrap   wrapState
	frozen *[3]float64 // the value that the accelerometer kept at the end of the section before
	counts [faults]struct{ rows, first int }
}

func newRepairer(trial *stream.Trial, in *stream.Stream) repairer {
	return repairer{trial: trial, in: in, gap: int64(math.Round(trial.Gap * 1e9)), last: stream.NoStamp,
		wrap: wrapState{last: stream.NoStamp}}
}

// count notes some rows, and the data row of the first.
func (r *repairer) count(f fault, rows, first int) {
	if r.counts[f].rows == 0 {
		r.counts[f].first = first
	}
	r.counts[f].rows += rows
}

func (r *repairer) report(to *stream.Report) {
	for f, count := range r.counts {
		if count.rows > 0 {
			to.Count(fault(f).note(r.trial.Bridge), count.rows, r.in.File, r.in.Line(count.first))
		}
	}
}

// A section is some rows under repair, of which the first own are settled now.
type section struct {
	stream.Chunk
	own    int
	isLast bool
	faults []fault // nil while no row has one
}

func (s *section) mark(i int, f fault) {
	if s.faults == nil {
		s.faults = make([]fault, s.Len())
	}
	if s.faults[i] == none {
		s.faults[i] = f
	}
}

// next repairs a section. It gives the rows that are kept, and the indices of those before which a row is missing.
func (r *repairer) next() (kept stream.Chunk, breaks []int, more bool) {
	s := &section{Chunk: r.in.Peek(sectionRows + aheadRows), own: sectionRows}
	if s.isLast = s.Len() < sectionRows+aheadRows; s.isLast {
		s.own = s.Len()
	}
	if s.own == 0 {
		return kept, nil, false
	}
	if r.trial.Timing == stream.Counted {
		s.Stamps = nil
	}
	sound := r.trial.Timing.ByRow() || !r.repairClock(s)
	r.markValues(s)
	r.markUnmeasured(s)
	r.in.Take(s.own)
	if sound && s.faults == nil && !r.broken {
		if s.Stamps != nil {
			r.last = s.Stamps[s.own-1]
		}
		return s.Part(0, s.own), nil, true
	}
	kept, breaks = r.withoutFaults(s)
	return kept, breaks, true
}

// markValues marks the rows with a missing value, and those with one past its limit.
func (r *repairer) markValues(s *section) {
	for i := 0; s.Incomplete && i < s.Len(); i++ {
		if s.Lacks(i) {
			s.mark(i, missingValue)
		}
	}
	for sensor, values := range r.in.BySensor(s.Chunk) {
		for c, limit := range sensor.Limits {
			for i, v := range values[c] {
				if math.Abs(v) >= limit {
					s.mark(i, pastLimit)
				}
			}
		}
	}
}

// repairClock applies each repair of stamps in turn. It reports false if they needed none.
func (r *repairer) repairClock(s *section) bool {
	if isRegular(s.Stamps) && s.Stamps[0] > r.last && r.wrap.offset == 0 {
		r.wrap.last, r.wrap.step = s.Stamps[s.own-1], s.Stamps[1]-s.Stamps[0]
		return false
	}
	s.Stamps = slices.Clone(s.Stamps)
	r.unwrap(s)
	r.markStrays(s)
	if !r.neverGoesBack() {
		r.putInOrder(s)
		r.findSampler(s)
	}
	return true
}

// isRegular reports whether the stamps rise in steps that differ by less than a quarter.
func isRegular(stamps []int64) bool {
	least, most := int64(math.MaxInt64), int64(0)
	for i := 1; i < len(stamps); i++ {
		least, most = min(least, stamps[i]-stamps[i-1]), max(most, stamps[i]-stamps[i-1])
	}
	return len(stamps) > 2 && stamps[0] != stream.NoStamp && least > 0 && most-least < least/4
}

func (r *repairer) neverGoesBack() bool { return r.trial.Timing == stream.Rising || r.in.IsHeld() }

// withoutFaults counts and leaves out the marked rows, and those whose stamp does not advance as it must.
func (r *repairer) withoutFaults(s *section) (_ stream.Chunk, breaks []int) {
	kept := make([]int, 0, s.own)
	for i := range s.own {
		f := none
		switch {
		case s.faults != nil && s.faults[i] != none:
			f = s.faults[i]
		case r.trial.Timing.ByRow():
		case r.neverGoesBack() && s.Stamps[i] <= r.last:
			f = staleStamp
		case s.Stamps[i] == r.last:
			f = repeatedStamp
		default:
			r.last = s.Stamps[i]
		}
		if f != none {
			r.count(f, 1, s.Row(i))
			r.broken = r.broken || !r.trial.Bridge && (f == missingValue || f == pastLimit || f == unmeasured)
			continue
		}
		if r.broken {
			r.broken, breaks = false, append(breaks, len(kept))
		}
		kept = append(kept, i)
	}
	if len(kept) == s.own {
		return s.Part(0, s.own), breaks
	}
	return s.Pick(kept), breaks
}
