package timeline

import (
	"math"
	"slices"

	"daghar/internal/ingest/note"
	"daghar/internal/ingest/stream"
)

// mostStrays is the most stamps in a row that count as stray. More are a stretch of their own.
const mostStrays = 32

// markStrays marks the few rows whose stamps leave the clock and come back to it, such as a 0 or a date decades ahead.
func (r *repairer) markStrays(s *section) {
	// The stamps that are there, between the last one before the section and, at the stream's end, one that is later than all.
	stamps, indices := []int64{r.last}, []int{-1}
	for i, stamp := range s.Stamps {
		if stamp != stream.NoStamp {
			stamps, indices = append(stamps, stamp), append(indices, i)
		}
	}
	if s.isLast && len(stamps) > 4*mostStrays {
		stamps, indices = append(stamps, math.MaxInt64), append(indices, -1)
	}
	mark := func(strays []int) {
		for _, i := range strays {
			s.mark(i, note.StrayStamp)
			s.Stamps[i] = stream.NoStamp
		}
	}
	good, next := 1, 1 // the sound stamps so far are moved to the front
	if r.last == stream.NoStamp {
		next += leadingStrays(stamps[1:], r.gap)
		mark(indices[1:next])
	}
	for next < len(stamps) {
		if isBefore(stamps[next], stamps[good-1], r.gap) {
			if before, after := excursion(stamps[:good], stamps[next:], r.gap); before+after > 0 {
				mark(slices.Concat(indices[good-before:good], indices[next:next+after]))
				good, next = good-before, next+after
			}
		}
		stamps[good], indices[good] = stamps[next], indices[next]
		good, next = good+1, next+1
	}
}

// isBefore reports whether a lies more than gap before b.
func isBefore(a, b, gap int64) bool { return a < b && uint64(b-a) > uint64(gap) }

// excursion finds the fewest stamps on either side of a jump back without which the clock runs on, and which all lie far from
// where it does. It gives 0 and 0 if there are none, as when the clock was set back.
func excursion(earlier, later []int64, gap int64) (before, after int) {
	for total := 1; total <= mostStrays; total++ {
		for before = max(total-len(later)+1, 0); before <= min(total, len(earlier)-1); before++ {
			after = total - before
			from, to := earlier[len(earlier)-before-1], later[after]
			isNear := func(stamp int64) bool { return !isBefore(stamp, from, gap) && !isBefore(to, stamp, gap) }
			if from <= to && (from != stream.NoStamp || len(later) > 4*total) &&
				!slices.ContainsFunc(earlier[len(earlier)-before:], isNear) && !slices.ContainsFunc(later[:after], isNear) {
				return before, after
			}
		}
	}
	return 0, 0
}

// leadingStrays counts the first stamps of a stream if they come before its clock was set: zeros, or a day too early.
func leadingStrays(stamps []int64, gap int64) int {
	const second, day = 1e9, 86400e9
	for n := 1; n <= mostStrays && 4*n < len(stamps); n++ {
		if isBefore(stamps[n-1], stamps[n], day) || stamps[0] == 0 && stamps[n-1] == 0 && stamps[n] > 10*max(gap, second) {
			return n
		}
	}
	return 0
}
