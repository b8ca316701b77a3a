package pipeline

import (
	"math"

	"daghar/internal/files/strictyaml"
	"daghar/readers"
)

// readDecimate gives the step that keeps every nth sample, with no filter.
func readDecimate(options strictyaml.Value, v *view) {
	const noDivisor = "%v Hz does not divide the rate of %v Hz; choose a rate that does, or use `resample`"
	m := options.Map("rate")
	rate := m.Need("rate", "10").Float(0, minRate, maxRate)
	divides := func(from float64) bool { return from >= rate && math.Abs(math.Remainder(from/rate, 1)) < 1e-9 }
	if v.rate > 0 && rate > 0 && !divides(v.rate) {
		m.Faultf(noDivisor, rate, v.rate)
	}
	v.setRate(rate)
	v.steps = append(v.steps, func(r *readers.Recording) (*readers.Recording, error) {
		if !divides(r.Rate) {
			return nil, stepFault(m.Place(), r, noDivisor, rate, r.Rate)
		}
		out, n := copyOf(r), int(math.Round(r.Rate/rate))
		out.Rate = rate
		for c, channel := range r.Channels {
			kept := make([]float64, (r.Len()+n-1)/n)
			for i := range kept {
				kept[i] = channel.Values[i*n]
			}
			out.Channels[c].Values = kept
		}
		return out, nil
	})
}
