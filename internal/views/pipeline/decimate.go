package pipeline

import (
	"fmt"
	"math"

	"daghar/internal/files/strictyaml"
	"daghar/internal/ingest/record"
)

const noDivisor = "%v Hz does not divide the rate of %v Hz; choose a rate that does, or use `resample`"

func readDecimate(options strictyaml.Value) Step {
	return Step{Rate: options.Map("rate").Need("rate", "10").Float(0, minRate, maxRate)}
}

func divides(rate, from float64) bool {
	return from >= rate && math.Abs(math.Remainder(from/rate, 1)) < 1e-9
}

func planDecimate(s Step, v *view) (fault *misfit) {
	if v.rate > 0 && s.Rate > 0 && !divides(s.Rate, v.rate) {
		fault = &misfit{"", fmt.Sprintf(noDivisor, s.Rate, v.rate)}
	}
	v.setRate(s.Rate)
	return fault
}

// decimate keeps every nth sample, with no filter.
func decimate(s Step, r *record.Recording) (*record.Recording, error) {
	if !divides(s.Rate, r.Rate) {
		return nil, stepFault(s.place, r, noDivisor, s.Rate, r.Rate)
	}
	out, n := copyOf(r), int(math.Round(r.Rate/s.Rate))
	out.Rate = s.Rate
	for c, channel := range r.Channels {
		kept := make([]float64, (r.Len()+n-1)/n)
		for i := range kept {
			kept[i] = channel.Values[i*n]
		}
		out.Channels[c].Values = kept
	}
	return out, nil
}
