package trained

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"daghar/internal/names"
	"daghar/internal/views/view"
)

// These bound the memory and the time that a file can ask for. A net's weights do not: some have equally many for any window.
const (
	maxClasses, maxChannels, maxSteps = 1000, 128, 32
	maxValues                         = 1 << 16 // in a window
	maxAttended                       = 300     // samples in a window of the transformer, whose memory grows with their square
)

// check returns an error if the description, without the net and its weights, is not one that Train could give.
func (m *Model) check() error {
	net, _, _ := strings.Cut(m.Net, ":")
	switch {
	case !slices.Contains(view.Views(), m.View):
		return fmt.Errorf("there is no view %.40q", m.View)
	case len(m.Classes) < 2 || len(m.Classes) > maxClasses || !distinct(m.Classes):
		return fmt.Errorf("a model needs from 2 to %d classes, each with its own name, and there are %d", maxClasses, len(m.Classes))
	case len(m.Channels) < 1 || len(m.Channels) > maxChannels || !distinct(m.Channels) || len(m.Units) != len(m.Channels):
		return fmt.Errorf("a model needs from 1 to %d channels, each with its own name and a unit", maxChannels)
	case m.Samples < 1 || m.Samples > maxValues/len(m.Channels):
		return fmt.Errorf("a model's window holds from 1 to %s values", names.Number(maxValues))
	case names.Fold(net) == "imu-transformer" && m.Samples > maxAttended:
		return fmt.Errorf("a saved imu-transformer takes windows of at most %d samples", maxAttended)
	case !(m.Rate > 0 && math.Abs(m.Seconds*m.Rate-float64(m.Samples)) < 1e-9):
		return fmt.Errorf("%v s at %v Hz are not %d samples", m.Seconds, m.Rate, m.Samples)
	case strings.Contains(m.Net, "/") || len(m.Net) > 1000:
		return errors.New("a model is one net, with one value for each option")
	}
	return m.checkSteps()
}

func distinct(all []string) bool {
	return !slices.Contains(all, "") && len(slices.Compact(slices.Sorted(slices.Values(all)))) == len(all)
}

// checkSteps makes sure that the steps can run on any recording, and end at the model's rate.
func (m *Model) checkSteps() error {
	if len(m.Steps) > maxSteps {
		return fmt.Errorf("a model has at most %d steps", maxSteps)
	}
	rate := 0.0
	for _, s := range m.Steps {
		if s.Joined {
			return fmt.Errorf("%.80q is no step of a model", s)
		}
		rate = cmp.Or(s.Rate, rate)
	}
	if rate != m.Rate {
		return fmt.Errorf("the steps do not end at %v Hz", m.Rate)
	}
	return m.Input().Check()
}
