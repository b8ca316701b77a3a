package timeline

import (
	"math"
	"slices"

	"daghar/internal/ingest/measure"
	"daghar/internal/ingest/stream"
	"daghar/internal/numeric/dsp"
)

// markUnmeasured marks the rows that a device filled in: zeros where there should be gravity, and an accelerometer that keeps
// one value on all axes for a second or more.
func (r *repairer) markUnmeasured(s *section) {
	sensor, x := r.in.Sensors[0], s.Values
	if !r.trial.SkipUnmeasured || sensor.Kind != stream.Accel {
		return
	}
	valueAt := func(i int) [3]float64 { return [3]float64{x[0][i], x[1][i], x[2][i]} }
	var resolution float64
	frozen := r.frozen
	r.frozen = nil
	for from, to := 0, 1; from < s.own; from, to = to, to+1 {
		value := valueAt(from)
		for to < s.Len() && valueAt(to) == value {
			to++
		}
		isZero := value == [3]float64{}
		filled := isZero && sensor.Gravity || from == 0 && frozen != nil && *frozen == value
		if !filled && (float64(to-from) >= max(20, r.trial.Rate) || isZero && to-from >= 3) {
			if resolution == 0 {
				resolution = resolutionOf(x[:3])
			}
			filled = resolution < finestAtRest(sensor.Unit)
		}
		for i := from; filled && i < to; i++ {
			s.mark(i, unmeasured)
		}
		if filled && to > s.own {
			r.frozen = &value
		}
	}
}

// finestAtRest is the resolution from which a sensor at rest may truly repeat its value: its noise is less than its last digit.
func finestAtRest(unit string) float64 {
	if unit == "g" {
		return 0.008
	}
	return 0.008 * measure.G
}

// resolutionOf gives the smallest change of a signal. One that never changes is judged by its digits.
func resolutionOf(x dsp.Signal) float64 {
	least := math.Inf(1)
	for _, column := range x {
		for i := 1; i < len(column); i++ {
			if step := math.Abs(column[i] - column[i-1]); step > 1e-9 {
				least = min(least, step)
			}
		}
	}
	hasThreeDecimals := func(column []float64) bool { return math.Abs(math.Remainder(column[0], 0.01)) > 1e-6 }
	if math.IsInf(least, 1) && slices.ContainsFunc(x, hasThreeDecimals) {
		return 0.001
	}
	return least
}
