package pipeline

import (
	"math"

	"daghar/internal/files/strictyaml"
	"daghar/internal/ingest/record"
	"daghar/internal/names"
)

func readMagnitude(options strictyaml.Value) Step {
	return Step{Sensor: options.Map("sensor").Get("sensor").Text("accel")}
}

// addMagnitude adds the channel SENSOR-magnitude, the length of a sensor's vector.
func addMagnitude(s Step, r *record.Recording) (*record.Recording, error) {
	var size record.Channel
	sums := make([]float64, r.Len())
	for _, name := range []string{s.Sensor + "-x", s.Sensor + "-y", s.Sensor + "-z"} {
		at := channelIndex(r, name)
		if at < 0 {
			return nil, stepFault(s.place, r, "there is no channel %q; %s", name, names.Hint(name, channelNames(r)))
		}
		size = r.Channels[at]
		for i, x := range size.Values {
			sums[i] += float64(x * x)
		}
	}
	for i, sum := range sums {
		sums[i] = math.Sqrt(sum)
	}
	size.Name, size.Values = s.Sensor+"-magnitude", sums
	out := copyOf(r)
	if channelIndex(r, size.Name) < 0 {
		out.Channels = append(out.Channels, size)
	}
	return out, nil

}
