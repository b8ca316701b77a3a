package timeline

import (
	"cmp"
	"math"
	"slices"
	"sync"

	"daghar/internal/ingest/measure"
	"daghar/internal/ingest/note"
	"daghar/internal/ingest/stream"
	"daghar/internal/numeric/dsp"
)

// filling is what earlier sections have shown of the rows that a device fills in.
type filling struct {
	frozen     *[3]float64 // the value that the accelerometer kept at the end of the section before
	resolution float64     // its smallest change so far; 0 if it has not changed
}

// markUnmeasured finds the rows that a device filled in: zeros where there should be gravity, and an accelerometer that keeps
// one value on all axes for a second or more. It marks them if the recipe leaves them out, and else notes them. The result
// tells which rows they are, and is nil if there is none.
func (r *repairer) markUnmeasured(s *section) (filled []bool) {
	const fewestFrozen, fewestZeros = 20, 3 // rows
	sensor := r.in.Sensors[0]
	if sensor.Kind != stream.Accel || len(sensor.Channels) < 3 {
		return nil
	}
	x, y, z := s.Values[0], s.Values[1], s.Values[2]
	frozen, isFine := r.filling.frozen, sync.OnceValue(func() bool { return r.resolution(s) < finestAtRest(sensor.Unit) })
	r.filling.frozen = nil
	for from, to := 0, 1; from < s.own; from, to = to, to+1 {
		for to < len(x) && x[to] == x[from] && y[to] == y[from] && z[to] == z[from] {
			to++
		}
		if to == from+1 && x[from] != 0 && from > 0 { // as nearly all rows are
			continue
		}
		value := [3]float64{x[from], y[from], z[from]}
		isZero := value == [3]float64{}
		isLong := float64(to-from) >= max(fewestFrozen, r.trial.Rate) || isZero && to-from >= fewestZeros
		runsOn := from == 0 && frozen != nil && *frozen == value
		if isFilled := isZero && sensor.Gravity || runsOn || isLong && isFine(); !isFilled {
			continue
		}
		if to > s.own {
			r.filling.frozen = &value
		}
		filled = r.fill(s, filled, from, min(to, s.own))
		filled[from] = runsOn || isZero // a value that is kept was measured once
	}
	if !s.isLast && r.filling.resolution == 0 {
		r.filling.resolution = smallestChange(s.Values[:3])
	}
	return filled
}

// fill adds some rows to the filled ones.
func (r *repairer) fill(s *section, filled []bool, from, to int) []bool {
	if filled == nil {
		filled = make([]bool, s.own)
	}
	if !r.trial.SkipUnmeasured {
		r.keep(note.KeptUnmeasured, s.Part(from, to), 0)
	}
	for i := from; i < to; i++ {
		filled[i] = true
		if r.trial.SkipUnmeasured {
			s.mark(i, note.Unmeasured)
		}
	}
	return filled
}

// finestAtRest is the resolution from which a sensor at rest may truly repeat its value: its noise is less than its last digit.
// A sensor that counts in steps of 1/128 g is the finest that does. Rounding in the file can make such a step 0.007 g.
func finestAtRest(unit string) float64 {
	const inG = 0.0065
	if unit == "g" {
		return inG
	}
	return inG * measure.G
}

// resolution gives the accelerometer's smallest change up to the end of a section. If it has not changed yet, the rest of the
// stream tells, and one that never changes is judged by its digits.
func (r *repairer) resolution(s *section) float64 {
	least := &r.filling.resolution
	if own := smallestChange(s.Values[:3]); own > 0 {
		*least = min(cmp.Or(*least, own), own)
	}
	if *least == 0 && !s.isLast {
		rest := r.in.Copy()
		for ahead := rest.Peek(2 * sectionRows); *least == 0 && ahead.Len() > 0; ahead = rest.Peek(2 * sectionRows) {
			*least = smallestChange(ahead.Values[:3])
			rest.Take(sectionRows)
		}
	}
	if *least == 0 {
		*least = resolutionByDigits(s.Values[:3])
	}
	return *least
}

// smallestChange gives that between two rows of a signal, or 0 if it never changes.
func smallestChange(x dsp.Signal) float64 {
	const rounding = 1e-9
	least := math.Inf(1)
	for _, column := range x {
		for i := 1; i < len(column); i++ {
			if step := math.Abs(column[i] - column[i-1]); step > rounding && step < least {
				least = step
			}
		}
	}
	if math.IsInf(least, 1) {
		return 0
	}
	return least
}

func resolutionByDigits(x dsp.Signal) float64 {
	hasThreeDecimals := func(column []float64) bool { return math.Abs(math.Remainder(column[0], 0.01)) > 1e-6 }
	if slices.ContainsFunc(x, hasThreeDecimals) {
		return 0.001
	}
	return math.Inf(1)
}
