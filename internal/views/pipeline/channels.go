package pipeline

import (
	"slices"

	"daghar/internal/files/strictyaml"
	"daghar/internal/ingest/record"
	"daghar/internal/names"
)

// A channelChoice keeps the listed channels in their order or, with no list, those of the sensors.
type channelChoice struct {
	wanted []string
	place  string // in the recipe
}

func readChannels(v strictyaml.Value) channelChoice {
	var wanted []string
	for _, item := range v.List("a list of channels, such as [accel-x, accel-y, accel-z]") {
		if name := item.Text(""); slices.Contains(wanted, name) {
			item.Faultf("%q is listed twice; remove one", name)
		} else {
			wanted = append(wanted, name)
		}
	}
	if v.IsList() && wanted == nil {
		v.Faultf("the list is empty; name a channel, or remove the key to keep the accelerometer and the gyroscope")
	}
	return channelChoice{wanted, v.Place()}
}

func (choice channelChoice) apply(r *record.Recording) (*record.Recording, error) {
	out := copyOf(r)
	if choice.wanted == nil {
		out.Channels = slices.DeleteFunc(out.Channels, func(c record.Channel) bool { return c.Sensor == "" })
		return out, nil
	}
	out.Channels = out.Channels[:0]
	for _, name := range choice.wanted {
		i := channelIndex(r, name)
		if i < 0 {
			return nil, stepFault(choice.place, r, "there is no channel %q; %s", name, names.Hint(name, channelNames(r)))
		}
		out.Channels = append(out.Channels, r.Channels[i])
	}
	for _, c := range r.Channels {
		if isRemovedGravity(c) {
			out.Channels = append(out.Channels, c)
		}
	}
	return out, nil
}

func channelIndex(r *record.Recording, name string) int {
	return slices.IndexFunc(r.Channels, func(c record.Channel) bool { return c.Name == name })
}

func channelNames(r *record.Recording) (all []string) {
	for _, c := range r.Channels {
		if !isRemovedGravity(c) {
			all = append(all, c.Name)
		}
	}
	return all
}
