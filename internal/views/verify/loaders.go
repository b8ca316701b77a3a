package verify

// This file holds what DAGHAR's loaders need of a view, beyond its being readable.

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"daghar/internal/views/pipeline"
	"daghar/internal/views/view"
)

func (f *folderCheck) checkHeader(h view.Header) error {
	if f.layout == nil {
		f.layout = &h.Layout
	}
	switch {
	case f.entry != nil && (h.Steps != f.entry.Steps || !slices.Equal(h.Channels, f.entry.Channels)):
		return errors.New("has other signal columns than the manifest lists; build it again")
	case h.Steps != f.layout.Steps || !slices.Equal(h.Channels, f.layout.Channels):
		return errors.New("has other signal columns than the part before it; all parts need the same")
	case f.departs:
		return nil
	case f.View != pipeline.Baseline && h.Steps != view.StandardSteps:
		return fmt.Errorf("has %d samples of each channel; the %s view has %d", h.Steps, f.View, view.StandardSteps)
	}
	return checkColumns(h)
}

// checkColumns reads the header as the loaders do: they take each column whose name holds a channel's, in file order.
func checkColumns(h view.Header) error {
	standard := view.Layout{Channels: view.StandardChannels(), Steps: h.Steps}
	expected := standard.Columns()[:standard.Size()]
	for _, name := range h.Names {
		isSignal := slices.ContainsFunc(standard.Channels, func(channel string) bool { return strings.Contains(name, channel) })
		switch {
		case name != view.ClassColumn && strings.HasPrefix(name, view.ClassColumn):
			return fmt.Errorf("loaders would take the column %.60q for the label; rename it", name)
		case !isSignal:
		case len(expected) == 0 || name != expected[0]:
			return fmt.Errorf("loaders would take the column %.60q for a sample that it is not; rename it, "+
				"or put the columns in order from accel-x-0 to gyro-z-%d", name, h.Steps-1)
		default:
			expected = expected[1:]
		}
	}
	if len(expected) > 0 {
		return fmt.Errorf("the column %s is missing; loaders need accel-x to gyro-z", expected[0])
	}
	return nil
}

func (f *folderCheck) checkUser(user, path string) error {
	if other, seen := f.fileOfUser[user]; seen && f.recordings == nil {
		return fmt.Errorf("user %q is also in %s; keep each user in one part", user, other)
	} else if seen {
		f.sharesUsers = true
	}
	if f.fileOfUser[user] = path; !f.departs && (strings.TrimSpace(user) == "" || strings.ContainsAny(user, "/\x00")) {
		return fmt.Errorf("the user is %q; give a name that a file could have", user)
	}
	return nil
}
