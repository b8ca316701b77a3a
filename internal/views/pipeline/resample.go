package pipeline

import (
	"fmt"

	"daghar/internal/files/strictyaml"
	"daghar/internal/ingest/record"
	"daghar/internal/numeric/dsp"
)

// Rates in hertz lie between these.
const minRate, maxRate = 0.01, 10_000

// The methods of resampling.
const (
	Spline    = "spline"
	polyphase = "polyphase"
)

const noRatio = "polyphase needs the two rates in a ratio of whole numbers up to %d, and %v and %v Hz are not; " +
	"use `method: spline`"

func readResample(options strictyaml.Value) Step {
	m := options.Map("rate", "method")
	return Step{Rate: m.Need("rate", "20").Float(0, minRate, maxRate), Method: m.Get("method").OneOf(Spline, Spline, polyphase)}
}

func planResample(s Step, v *view) (fault *misfit) {
	if _, _, ok := dsp.Ratio(v.rate, s.Rate); s.Method == polyphase && v.rate > 0 && s.Rate > 0 && !ok {
		fault = &misfit{"", fmt.Sprintf(noRatio, dsp.MaxFactor, v.rate, s.Rate)}
	}
	v.setRate(s.Rate)
	v.usesMean = v.usesMean || s.Method == polyphase
	v.settles += 60 / max(s.Rate, minRate)
	return fault
}

func resample(s Step, r *record.Recording) (*record.Recording, error) {
	x, _ := signalOf(r, func(record.Channel) bool { return true })
	if s.Method == Spline {
		x = dsp.Resample(x, r.Rate, s.Rate)
	} else if up, down, ok := dsp.Ratio(r.Rate, s.Rate); ok {
		x = dsp.Polyphase(x, up, down)
	} else {
		return nil, stepFault(s.place, r, noRatio, dsp.MaxFactor, r.Rate, s.Rate)
	}
	out := copyOf(r)
	out.Rate = s.Rate
	for i := range out.Channels {
		out.Channels[i].Values = x[i]
	}
	return out, nil
}

func (v *view) setRate(rate float64) { v.rate, v.rates = rate, append(v.rates, rate) }
