package readers

import (
	"math"
	"slices"

	"daghar/internal/files/delimited"
	"daghar/internal/ingest/measure"
)

var (
	spreadRows = Note{
		Unit: "row", Reason: "that share their stamp were spread evenly up to the next", Kept: true,
		Remedy: "record finer stamps if you can",
	}
	repeatedStamp = Note{Unit: "row", Reason: "with the stamp of the row before"}
	heldRows      = Note{Unit: "row", Reason: "in which a sensor has no new value"}
)

// apart gives a stream for each sensor if they report in different rows, and else the stream itself. Sensors that repeat
// their value do so, and those whose cells are often all empty.
func (s *session) apart(st *stream, repeats bool) []*stream {
	sensors, takeTurns := st.each(), repeats
	for _, one := range sensors {
		empty := 0
		for i := 0; i < len(st.stamps) && st.incomplete && len(sensors) > 1; i++ {
			if isBlank(one.values, i) {
				empty++
			}
		}
		takeTurns = takeTurns || 4*empty > len(st.stamps)
	}
	if !takeTurns {
		return []*stream{st}
	}
	for k, one := range sensors {
		last := make([]float64, len(one.values)) // a sensor that repeats itself gives zeros until it first reports
		sensors[k] = s.filter(one, heldRows, func(i int) bool {
			changed := false
			for c, column := range one.values {
				changed, last[c] = changed || column[i] != last[c], column[i]
			}
			return !isBlank(one.values, i) && (!repeats || changed)
		})
	}
	return sensors
}

func isBlank(x [][]float64, i int) bool {
	return !slices.ContainsFunc(x, func(column []float64) bool { return !math.IsNaN(column[i]) })
}

// mend makes every stamp differ from the one before, and leaves out the rows with a missing value.
func (s *session) mend(st *stream) *stream {
	if st.isHeld() {
		return s.advancing(s.complete(st))
	}
	repeats := 0
	for i := 1; i < len(st.stamps); i++ {
		if st.stamps[i] == st.stamps[i-1] && st.stamps[i] != delimited.NoInteger {
			repeats++
		}
	}
	if repeats > 0 && 4*repeats >= len(st.stamps) {
		if stamps := spread(st.stamps); stamps != nil {
			s.leaveOutRows(spreadRows, st, st.rows)
			coarse := *st
			coarse.stamps, st = stamps, &coarse
		}
	}
	if st = s.complete(st); repeats == 0 {
		return st
	}
	return s.filter(st, repeatedStamp, func(i int) bool { return i == 0 || st.stamps[i] != st.stamps[i-1] })
}

// spread gives each sample of a coarse clock its own time within its tick. A tick at the start or the end of a stretch
// may be partly filled, so its samples keep the usual spacing. It gives nil if the clock never ticks.
func spread(stamps []int64) []int64 {
	var starts []int
	var ticks, counts []float64
	for i, stamp := range stamps {
		if i > 0 && stamp > stamps[i-1] && stamps[i-1] != delimited.NoInteger {
			ticks, counts = append(ticks, float64(stamp)-float64(stamps[i-1])), append(counts, float64(i-starts[len(starts)-1]))
		}
		if i == 0 || stamp != stamps[i-1] {
			starts = append(starts, i)
		}
	}
	if ticks == nil {
		return nil
	}
	tick, usual, out := measure.Median(ticks), math.Ceil(measure.Median(counts)), slices.Clone(stamps)
	tickAt := func(i int) float64 { // the time from sample i-1 to sample i, if that is about one tick
		if i == 0 || i == len(stamps) || stamps[i] < stamps[i-1] || float64(stamps[i])-float64(stamps[i-1]) > 1.9*tick {
			return 0
		}
		return float64(stamps[i]) - float64(stamps[i-1])
	}
	starts = append(starts, len(stamps))
	for g, from := range starts[:len(starts)-1] {
		to := starts[g+1]
		slots, first, length := float64(to-from), 0.0, tickAt(to)
		if length == 0 {
			slots, length = max(slots, usual), tick
		} else if tickAt(from) == 0 {
			slots, first = max(slots, usual), max(usual-slots, 0)
		}
		for i := from; i < to && stamps[from] != delimited.NoInteger; i++ {
			out[i] += int64(math.Round(length * (first + float64(i-from)) / slots))
		}
	}
	return out
}

// epochs divides runs where the clock goes back by more than gap, as when it was set anew.
func epochs(runs []run, gap float64) (all [][]run) {
	for i, r := range runs {
		if i == 0 || r.start() < runs[i-1].end()-gap {
			all = append(all, nil)
		}
		all[len(all)-1] = append(all[len(all)-1], r)
	}
	return all
}

// advancing leaves out the rows whose stamp is not later than all before it.
func (s *session) advancing(st *stream) *stream {
	latest := int64(math.MinInt64)
	return s.filter(st, staleStamp, func(i int) bool {
		advances := st.stamps[i] > latest
		latest = max(latest, st.stamps[i])
		return advances
	})
}
