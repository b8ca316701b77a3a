package pipeline

import (
	"daghar/internal/files/strictyaml"
	"daghar/internal/numeric/dsp"
	"daghar/readers"
)

// Rates in hertz lie between these.
const minRate, maxRate = 0.01, 10_000

func readResample(options strictyaml.Value, v *view) {
	const noRatio = "polyphase needs the two rates in a ratio of whole numbers up to %d, and %v and %v Hz are not; " +
		"use `method: spline`"
	m := options.Map("rate", "method")
	rate := m.Need("rate", "20").Float(0, minRate, maxRate)
	polyphase := m.Get("method").OneOf("spline", "spline", "polyphase") == "polyphase"
	if _, _, ok := dsp.Ratio(v.rate, rate); polyphase && v.rate > 0 && rate > 0 && !ok {
		m.Faultf(noRatio, dsp.MaxFactor, v.rate, rate)
	}
	v.setRate(rate)
	v.usesMean = v.usesMean || polyphase
	v.settles += 60 / max(rate, minRate)
	v.steps = append(v.steps, func(r *readers.Recording) (*readers.Recording, error) {
		x, _ := signalOf(r, func(readers.Channel) bool { return true })
		if !polyphase {
			x = dsp.Resample(x, r.Rate, rate)
		} else if up, down, ok := dsp.Ratio(r.Rate, rate); ok {
			x = dsp.Polyphase(x, up, down)
		} else {
			return nil, stepFault(m.Place(), r, noRatio, dsp.MaxFactor, r.Rate, rate)
		}
		out := copyOf(r)
		out.Rate = rate
		for i := range out.Channels {
			out.Channels[i].Values = x[i]
		}
		return out, nil
	})
}

func (v *view) setRate(rate float64) { v.rate, v.rates = rate, append(v.rates, rate) }
