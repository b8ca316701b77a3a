package timeline

import (
	"math/bits"

	"daghar/internal/ingest/note"
	"daghar/internal/ingest/stream"
)

// wrapState is how far a clock has wrapped before a section.
type wrapState struct {
	offset int64 // that is added to its stamps
	last   int64 // stamp, as the file has it
	step   int64 // the longest of the latest steps
}

// unwrap lets a clock run on where it wraps, as a counter does at a power of two and a time of day at midnight.
func (r *repairer) unwrap(s *section) {
	w := r.wrap
	for i, stamp := range s.Stamps {
		if i == s.own {
			r.wrap = w
		}
		switch {
		case stamp == stream.NoStamp:
			continue
		case w.last == stream.NoStamp:
		case isBefore(w.last, stamp, 2e9): // a gap
		case stamp >= w.last:
			w.step = max(stamp-w.last, w.step-w.step/256)
		case i+1 < len(s.Stamps) && s.Stamps[i+1] >= w.last: // a stray stamp
		default:
			if period := wrapPeriod(w.last, stamp, w.step); period > 0 {
				if w.offset += period; i < s.own {
					r.find(note.WrappedStamp, 1, 0, stretch{s.Row(i), s.Row(i), stamp + w.offset, stamp + w.offset})
				}
			}
		}
		w.last, s.Stamps[i] = stamp, stamp+w.offset
	}
	if s.own == len(s.Stamps) {
		r.wrap = w
	}
}

// wrapPeriod gives the nanoseconds after which a clock wraps, if that makes a jump back an ordinary step, and else 0. A clock
// that is merely started again seldom ends so near its limit.
func wrapPeriod(before, after, step int64) int64 {
	const hour, day = 3600e9, 86400e9
	if before >= day-hour && before < day && after >= 0 && after < hour {
		return day
	}
	if before <= 0 || before > 1<<61 || after < -1<<61 {
		return 0
	}
	for _, unit := range []int64{1e6, 1e3, 1} {
		power := bits.Len64(uint64((before - after - 1) / unit))
		period := unit << power
		fits := after >= 0 && before < period || after >= -period/2 && before < period/2 // unsigned or signed
		if power >= 10 && before%unit == 0 && fits && after+period-before <= min(2*step, period/16) {
			return period
		}
	}
	return 0
}
