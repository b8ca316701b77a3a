package pipeline

import (
	"daghar/internal/files/strictyaml"
	"daghar/internal/numeric/dsp"
	"daghar/readers"
)

// A gravityFilter is a zero-phase Butterworth high-pass on the accelerometer.
type gravityFilter struct {
	butterworth
	always bool // filter even what the source has removed gravity from
}

func readRemoveGravity(options strictyaml.Value, v *view) {
	m := options.Map("order", "cutoff", "always", "joined")
	f := gravityFilter{readButterworth(m, v, 3, m.Get("cutoff").Float(0.3, 0.001, maxRate)), m.Get("always").Bool()}
	switch {
	case v.joinFilter(m.Get("joined"), f):
	case v.orientation != nil:
		v.steps = append(v.steps, f.applyAndKeepRemoved)
	default:
		v.steps = append(v.steps, f.apply)
	}
}

func (f gravityFilter) applyAndKeepRemoved(r *readers.Recording) (*readers.Recording, error) {
	filtered, err := f.apply(r)
	if err != nil {
		return nil, err
	}
	return withRemovedGravity(r, filtered), nil
}

func (f gravityFilter) apply(r *readers.Recording) (*readers.Recording, error) {
	const padSeconds = 10
	filter, err := f.design(r)
	if err != nil {
		return nil, err
	}
	x, indices := signalOf(r, f.appliesTo)
	return withoutGravity(r, indices, filter.ZeroPhase(x, dsp.Padding{Samples: dsp.Ceil(padSeconds, r.Rate)})), nil
}

func (f gravityFilter) design(r *readers.Recording) (dsp.Filter, error) {
	return f.butterworth.design(dsp.HighPass, r)
}

func (f gravityFilter) appliesTo(c readers.Channel) bool {
	return c.Sensor == readers.Accelerometer && (c.Gravity || f.always)
}

func withoutGravity(r *readers.Recording, indices []int, filtered dsp.Signal) *readers.Recording {
	out := copyOf(r)
	for k, i := range indices {
		out.Channels[i].Values, out.Channels[i].Gravity = filtered[k], false
	}
	return out
}
