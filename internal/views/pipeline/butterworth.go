package pipeline

import (
	"math"

	"daghar/internal/files/strictyaml"
	"daghar/internal/numeric/dsp"
	"daghar/readers"
)

// A butterworth is the options that the filtering steps share.
type butterworth struct {
	order  int
	cutoff float64 // Hz
	place  string  // in the recipe
}

const cutoffTooHigh = "%v Hz is not below half the rate of %v Hz; lower the cutoff"

func readButterworth(m strictyaml.Map, v *view, order int64, cutoff float64) butterworth {
	f := butterworth{int(m.Get("order").Int(order, 1, 16)), cutoff, m.Place()}
	slowest := cutoff
	if v.rate > 0 && cutoff >= v.rate/2 {
		m.Get("cutoff").Faultf(cutoffTooHigh, cutoff, v.rate)
	} else if v.rate > 0 {
		slowest = min(cutoff, v.rate/2-cutoff)
	}
	// The slowest pole has then decayed by e^-25.
	v.settles += math.Ceil(25 / (2 * math.Pi * slowest * dsp.SinPi(0.5/float64(f.order))))
	return f
}

func (f butterworth) design(kind func(order int, cutoff, rate float64) dsp.Filter, r *readers.Recording) (dsp.Filter, error) {
	if f.cutoff >= r.Rate/2 {
		return nil, stepFault(f.place, r, cutoffTooHigh, f.cutoff, r.Rate)
	}
	return kind(f.order, f.cutoff, r.Rate), nil
}
