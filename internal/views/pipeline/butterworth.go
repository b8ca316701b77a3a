package pipeline

import (
	"fmt"
	"math"

	"daghar/internal/files/strictyaml"
	"daghar/internal/ingest/record"
	"daghar/internal/numeric/dsp"
)

// This file has what the filtering steps share.

const cutoffTooHigh = "%v Hz is not below half the rate of %v Hz; lower the cutoff"

func readOrder(m strictyaml.Map, fallback int) int {
	return int(m.Get("order").Int(int64(fallback), 1, 16))
}

func planButterworth(s Step, v *view) (fault *misfit) {
	slowest := s.Cutoff
	if v.rate > 0 && s.Cutoff >= v.rate/2 {
		fault = &misfit{"cutoff", fmt.Sprintf(cutoffTooHigh, s.Cutoff, v.rate)}
	} else if v.rate > 0 {
		slowest = min(s.Cutoff, v.rate/2-s.Cutoff)
	}
	// The slowest pole has then decayed by e^-25.
	v.settles += math.Ceil(25 / (2 * math.Pi * slowest * dsp.SinPi(0.5/float64(s.Order))))
	return fault
}

// design makes the step's filter for the rate of a recording.
func (s Step) design(kind func(order int, cutoff, rate float64) dsp.Filter, r *record.Recording) (dsp.Filter, error) {
	if s.Cutoff >= r.Rate/2 {
		return nil, stepFault(s.place, r, cutoffTooHigh, s.Cutoff, r.Rate)
	}
	return kind(s.Order, s.Cutoff, r.Rate), nil
}
