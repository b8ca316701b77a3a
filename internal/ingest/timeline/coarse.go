package timeline

import (
	"math"

	"daghar/internal/ingest/measure"
	"daghar/internal/ingest/stream"
)

// spreadCoarseStamps gives each sample its own time within its tick, if a quarter or more repeat their stamp. A tick at the
// start or the end of a stretch may be partly filled, so its samples keep the usual spacing.
func (r *repairer) spreadCoarseStamps(s *section) {
	var starts []int
	var stamps []int64 // of each tick
	var ticks, counts []float64
	for i, stamp := range s.Stamps {
		last := len(starts) - 1
		if stamp == stream.NoStamp || last >= 0 && stamp == stamps[last] {
			continue
		}
		if last >= 0 && stamp > stamps[last] {
			ticks, counts = append(ticks, float64(stamp)-float64(stamps[last])), append(counts, float64(i-starts[last]))
		}
		starts, stamps = append(starts, i), append(stamps, stamp)
	}
	tick, usual := measure.Median(ticks), math.Ceil(measure.Median(counts))
	if ticks == nil || 4*repeats(s.Stamps) < s.Len() {
		return
	}
	tickBefore := func(k int) float64 { // the time from tick k-1 to tick k, if that is about the usual
		if k == 0 || k == len(stamps) || stamps[k] < stamps[k-1] || float64(stamps[k])-float64(stamps[k-1]) > 1.9*tick {
			return 0
		}
		return float64(stamps[k]) - float64(stamps[k-1])
	}
	starts = append(starts, s.Len())
	for k, from := range starts[:len(stamps)] {
		to := starts[k+1]
		slots, first, length := float64(to-from), 0.0, tickBefore(k+1)
		if length == 0 {
			slots, length = max(slots, usual), tick
		} else if tickBefore(k) == 0 && (k > 0 || r.last == stream.NoStamp) {
			slots, first = max(slots, usual), max(usual-slots, 0)
		}
		for i := from; i < to; i++ {
			s.Stamps[i] = stamps[k] + int64(math.Round(length*(first+float64(i-from))/slots))
		}
		if from < s.own && s.own < to && to < s.Len() { // a section ends with a whole tick
			s.own = to
		}
	}
	r.count(spreadStamp, s.own, s.Row(0))
}

func repeats(stamps []int64) (n int) {
	for i := 1; i < len(stamps); i++ {
		if stamps[i] == stamps[i-1] && stamps[i] != stream.NoStamp {
			n++
		}
	}
	return n
}
