package pipeline

import (
	"daghar/internal/files/strictyaml"
	"daghar/internal/numeric/dsp"
	"daghar/readers"
)

// readLowPass gives a zero-phase Butterworth low-pass on all channels, padded by a second or three periods of its cutoff.
func readLowPass(options strictyaml.Value, v *view) {
	m := options.Map("order", "cutoff")
	f := readButterworth(m, v, 4, m.Need("cutoff", "20").Float(0.001, 0.001, maxRate))
	v.steps = append(v.steps, func(r *readers.Recording) (*readers.Recording, error) {
		filter, err := f.design(dsp.LowPass, r)
		if err != nil {
			return nil, err
		}
		x, _ := signalOf(r, func(readers.Channel) bool { return true })
		out := copyOf(r)
		for i, values := range filter.ZeroPhase(x, dsp.Padding{Samples: dsp.Ceil(max(3/f.cutoff, 1), r.Rate)}) {
			out.Channels[i].Values = values
		}
		return out, nil
	})
}
