package timeline

import (
	"cmp"
	"math"
	"slices"
	"sort"

	"daghar/internal/ingest/note"
	"daghar/internal/ingest/stream"
)

// A stream is repaired in sections of sectionRows, each with a look at the aheadRows after it.
const sectionRows, aheadRows = 1 << 16, 1 << 13

// sound stands for no fault where a row's fault is kept. The timeline writes no note of that kind.
const sound = note.Worded

// A repairer gives a stream's rows with repaired stamps, and without the faulty ones.
type repairer struct {
	journal
	trial  *stream.Trial
	in     *stream.Stream
	gap    int64 // nanoseconds
	last   int64 // the stamp of the last row that was kept
	broken bool  // a row that ends a recording has been left out since

	wrap    wrapState
	course  course
	filling filling
	watch   watch
}

func newRepairer(trial *stream.Trial, in *stream.Stream, ledger *note.Ledger) repairer {
	return repairer{
		journal: journal{ledger: ledger, entries: map[note.Kind]*entry{}, rate: cmp.Or(trial.Rate, 1)},
		trial:   trial, in: in, gap: nanoseconds(trial.Gap), last: stream.NoStamp, wrap: wrapState{last: stream.NoStamp},
	}
}

// A section is some rows under repair, of which the first own are settled now.
type section struct {
	stream.Chunk
	own       int
	isLast    bool
	isRegular bool        // its stamps needed no repair, and all advance
	faults    []note.Kind // why each row is left out; nil while none is
}

func (s *section) mark(i int, fault note.Kind) {
	if s.faults == nil {
		s.faults = make([]note.Kind, s.Len())
	}
	if s.faults[i] == sound {
		s.faults[i] = fault
	}
}

// next repairs a section. It returns the rows that are kept, and the indices of those before which a row is missing.
func (r *repairer) next() (kept stream.Chunk, breaks []int, more bool) {
	s := r.examine()
	if s == nil {
		return kept, nil, false
	}
	if (s.isRegular || r.trial.Timing.ByRow()) && s.faults == nil && !r.broken {
		if s.Stamps != nil {
			r.last = s.Stamps[s.own-1]
		}
		return s.Part(0, s.own), nil, true
	}
	kept, breaks = r.withoutFaults(s)
	return kept, breaks, true
}

// examine takes the next section, repairs its stamps and marks its faulty rows. It returns nil at the end of the stream.
func (r *repairer) examine() *section {
	s := &section{Chunk: r.in.Peek(sectionRows + aheadRows), own: sectionRows}
	s.isLast = s.Len() < sectionRows+aheadRows
	if s.isLast {
		s.own = s.Len()
	}
	if s.own == 0 {
		return nil
	}
	r.in.Take(s.own)
	if r.trial.Timing.ByRow() {
		r.ignoreClock(s)
	} else {
		r.repairClock(s)
	}
	r.followClock(s)
	r.markNonWear(s)
	r.markValues(s)
	r.watchForStillness(s, r.markUnmeasured(s))
	return s
}

// markValues marks the rows with a missing value, and those with one past its limit.
func (r *repairer) markValues(s *section) {
	missing, pastLimit := note.MissingValue, note.PastLimit
	if r.trial.Bridge {
		missing, pastLimit = note.BridgedValue, note.BridgedLimit
	}
	for i := 0; s.Incomplete && i < s.Len(); i++ {
		if s.Lacks(i) {
			s.mark(i, missing)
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

// repairClock applies each repair of stamps in turn.
func (r *repairer) repairClock(s *section) {
	r.openPauses(s)
	if isRegular(s.Stamps) && s.Stamps[0] > r.last && r.wrap.offset == 0 {
		r.wrap.last, r.wrap.step = s.Stamps[s.own-1], s.Stamps[1]-s.Stamps[0]
		s.isRegular = true
		return
	}
	if r.trial.KeepStamps {
		return
	}
	s.Stamps = slices.Clone(s.Stamps)
	r.unwrap(s)
	r.markStrays(s)
	if !r.neverGoesBack() {
		r.putInOrder(s)
		r.findSampler(s)
	}
}

// openPauses puts the time of each pause back into a clock that stood still during it. Even a short pause becomes a gap.
func (r *repairer) openPauses(s *section) {
	restarts := r.trial.Restarts
	if len(restarts) < 2 {
		return
	}
	shifts := make([]int64, len(restarts))
	for i := 1; i < len(restarts); i++ {
		pause := restarts[i].Time - restarts[i-1].Time - (restarts[i].Stamp - restarts[i-1].Stamp)
		shifts[i] = shifts[i-1] + max(pause, 2*r.gap)
	}
	s.Stamps = slices.Clone(s.Stamps)
	for i, stamp := range s.Stamps {
		if k := sort.Search(len(restarts), func(k int) bool { return restarts[k].Stamp > stamp }); k > 0 {
			s.Stamps[i] += shifts[k-1]
		}
	}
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

// withoutFaults notes and leaves out the marked rows, and those whose stamp does not advance as it must.
func (r *repairer) withoutFaults(s *section) (_ stream.Chunk, breaks []int) {
	r.markStaleStamps(s)
	if s.faults == nil && !r.broken {
		return s.Part(0, s.own), nil
	}
	s.mark(0, sound)
	kept := make([]int, 0, s.own)
	for from, to := 0, 0; from < s.own; from = to {
		fault := s.faults[from]
		for to < s.own && s.faults[to] == fault {
			to++
		}
		if fault != sound {
			r.lose(fault, s.Part(from, to))
			r.broken = r.broken || r.endsRecording(fault)
			continue
		}
		if r.broken {
			r.broken, breaks = false, append(breaks, len(kept))
		}
		for i := from; i < to; i++ {
			kept = append(kept, i)
		}
		r.latest = r.stampOf(s.Chunk, to-1)
	}
	if len(kept) == s.own {
		return s.Part(0, s.own), breaks
	}
	return s.Pick(kept), breaks
}

func (r *repairer) markStaleStamps(s *section) {
	for i := 0; i < s.own && !r.trial.Timing.ByRow(); i++ {
		switch {
		case s.faults != nil && s.faults[i] != sound:
		case r.neverGoesBack() && s.Stamps[i] <= r.last:
			s.mark(i, note.StaleStamp)
		case s.Stamps[i] == r.last:
			s.mark(i, note.RepeatedStamp)
		default:
			r.last = s.Stamps[i]
		}
	}
}

func (r *repairer) endsRecording(fault note.Kind) bool {
	return fault == note.MissingValue || fault == note.PastLimit || fault == note.NonWear ||
		fault == note.Unmeasured && !r.trial.Bridge
}
