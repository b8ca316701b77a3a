package pipeline

import (
	"daghar/internal/files/strictyaml"
	"daghar/internal/ingest/record"
	"daghar/internal/numeric/dsp"
)

func readLowPass(options strictyaml.Value) Step {
	m := options.Map("order", "cutoff")
	return Step{Cutoff: m.Need("cutoff", "20").Float(0.001, 0.001, maxRate), Order: readOrder(m, 4)}
}

// lowPass is a zero-phase Butterworth low-pass on all channels, padded by a second or three periods of its cutoff.
func lowPass(s Step, r *record.Recording) (*record.Recording, error) {
	filter, err := s.design(dsp.LowPass, r)
	if err != nil {
		return nil, err
	}
	x, _ := signalOf(r, func(record.Channel) bool { return true })
	out := copyOf(r)
	for i, values := range filter.ZeroPhase(x, dsp.Padding{Samples: dsp.Ceil(max(3/s.Cutoff, 1), r.Rate)}) {
		out.Channels[i].Values = values
	}
	return out, nil
}
