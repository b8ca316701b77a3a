package pipeline

import (
	"daghar/internal/files/strictyaml"
	"daghar/internal/ingest/record"
	"daghar/internal/numeric/dsp"
)

// StandardGravityFilter is the step remove_gravity with its default options.
func StandardGravityFilter() Step { return Step{Name: RemoveGravity, Order: 3, Cutoff: 0.3} }

func readRemoveGravity(options strictyaml.Value) Step {
	m, usual := options.Map("order", "cutoff", "always", "joined"), StandardGravityFilter()
	return Step{
		Cutoff: m.Get("cutoff").Float(usual.Cutoff, 0.001, maxRate), Order: readOrder(m, usual.Order),
		Always: m.Get("always").Bool(), Joined: m.Get("joined").Bool(),
	}
}

func planRemoveGravity(s Step, v *view) *misfit {
	fault := planButterworth(s, v)
	if s.Joined && v.joined != nil {
		return &misfit{"joined", "a view can have one joined filter; remove the other"}
	} else if s.Joined {
		v.joined, v.early = &joinedFilter{s}, len(v.steps)-1
	}
	return fault
}

// removeGravity is a zero-phase Butterworth high-pass on the accelerometer.
func removeGravity(s Step, r *record.Recording) (*record.Recording, error) {
	const padSeconds = 10
	filter, err := s.design(dsp.HighPass, r)
	if err != nil {
		return nil, err
	}
	x, indices := signalOf(r, s.removesGravityFrom)
	return withoutGravity(r, indices, filter.ZeroPhase(x, dsp.Padding{Samples: dsp.Ceil(padSeconds, r.Rate)})), nil
}

// removesGravityFrom also holds for a channel whose source has removed gravity, if the step says always.
func (s Step) removesGravityFrom(c record.Channel) bool {
	return c.Sensor == record.Accelerometer && (c.Gravity || s.Always)
}

func withoutGravity(r *record.Recording, indices []int, filtered dsp.Signal) *record.Recording {
	out := copyOf(r)
	for k, i := range indices {
		out.Channels[i].Values, out.Channels[i].Gravity = filtered[k], false
	}
	return out
}
