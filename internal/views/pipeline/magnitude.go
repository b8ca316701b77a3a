package pipeline

import (
	"math"

	"daghar/internal/files/strictyaml"
	"daghar/internal/names"
	"daghar/readers"
)

// readMagnitude gives the step that adds the channel SENSOR-magnitude, the length of a sensor's vector.
func readMagnitude(options strictyaml.Value, v *view) {
	m := options.Map("sensor")
	sensor := m.Get("sensor").Text("accel")
	v.steps = append(v.steps, func(r *readers.Recording) (*readers.Recording, error) {
		var size readers.Channel
		sums := make([]float64, r.Len())
		for _, name := range []string{sensor + "-x", sensor + "-y", sensor + "-z"} {
			at := channelIndex(r, name)
			if at < 0 {
				return nil, stepFault(m.Place(), r, "there is no channel %q; %s", name, names.Hint(name, channelNames(r)))
			}
			size = r.Channels[at]
			for i, x := range size.Values {
				sums[i] += float64(x * x)
			}
		}
		for i, sum := range sums {
			sums[i] = math.Sqrt(sum)
		}
		size.Name, size.Values = sensor+"-magnitude", sums
		out := copyOf(r)
		if channelIndex(r, size.Name) < 0 {
			out.Channels = append(out.Channels, size)
		}
		return out, nil
	})
	v.needsAll = len(v.steps)
}
