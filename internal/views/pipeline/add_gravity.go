package pipeline

import (
	"strings"

	"daghar/internal/files/strictyaml"
	"daghar/internal/ingest/record"
)

func readAddGravity(options strictyaml.Value) Step {
	options.Map()
	return Step{}
}

// addGravity adds gravity.x to accel-x, and so on, where the accelerometer lacks gravity and the source has kept it.
func addGravity(_ Step, r *record.Recording) (*record.Recording, error) {
	out := copyOf(r)
	for i, c := range r.Channels {
		axis, isAccel := strings.CutPrefix(c.Name, "accel-")
		at := channelIndex(r, "gravity."+axis)
		if !isAccel || c.Gravity || at < 0 {
			continue
		}
		gravity, sum := r.Channels[at], make([]float64, len(c.Values))
		factor := unitFactor(gravity.Unit, c.Unit)
		for k, g := range gravity.Values[:len(sum)] {
			sum[k] = c.Values[k] + float64(factor*g)
		}
		out.Channels[i].Values, out.Channels[i].Gravity = sum, true
	}
	return out, nil
}
