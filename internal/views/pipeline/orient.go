package pipeline

import (
	"math"
	"slices"

	"daghar/internal/files/strictyaml"
	"daghar/internal/ingest/record"
	"daghar/internal/numeric/dsp"
)

// removedGravity marks the channels in which the oriented view's steps carry what remove_gravity took away.
const removedGravity record.Sensor = "removed gravity"

func isRemovedGravity(c record.Channel) bool { return c.Sensor == removedGravity }

// An orientation is what a view needs to turn its windows into the body's frame.
type orientation struct {
	up       dsp.Vector // for data without gravity; zero if the recipe names no axis
	reversed bool       // the accelerometer has the signs of an iPhone, which would mirror the frame
	place    string     // of the standardized view in the recipe
}

func readUp(v strictyaml.Value) (up dsp.Vector) {
	axes := []string{"+x", "+y", "+z", "-x", "-y", "-z"}
	if i := slices.Index(axes, v.OneOf("", axes...)); i >= 0 {
		up[i%3] = float64(1 - i/3*2)
	}
	return up
}

// withRemovedGravity gives a filtered recording with further channels: what the filter took from each axis that had gravity.
func withRemovedGravity(before, filtered *record.Recording) *record.Recording {
	out := copyOf(filtered)
	axes, found := axesOf(allNames(before), "accel")
	if found < len(axes) || slices.ContainsFunc(axes[:], func(i int) bool { return !before.Channels[i].Gravity }) {
		return out
	}
	for _, i := range axes {
		removed := slices.Clone(before.Channels[i].Values)
		for k, kept := range filtered.Channels[i].Values {
			removed[k] -= kept
		}
		out.Channels = append(out.Channels, record.Channel{Sensor: removedGravity, Values: removed})
	}
	return out
}

// axesOf gives the indices of a sensor's x, y and z, and how many of them there are.
func axesOf(channels []string, sensor string) (axes [3]int, found int) {
	for k, axis := range []string{"-x", "-y", "-z"} {
		if axes[k] = slices.Index(channels, sensor+axis); axes[k] >= 0 {
			found++
		}
	}
	return axes, found
}

const needsAxes = "the oriented view needs %[1]s-x, %[1]s-y and %[1]s-z"

// sensorsToTurn gives the axes of the accelerometer, and of the gyroscope if there is one, or else names a sensor that lacks
// some.
func sensorsToTurn(channels []string) (sensors [][3]int, lacking string) {
	for _, sensor := range []string{"accel", "gyro"} {
		switch axes, found := axesOf(channels, sensor); {
		case found == len(axes):
			sensors = append(sensors, axes)
		case found > 0 || sensor == "accel":
			return nil, sensor
		}
	}
	return sensors, ""
}

// A turner turns the windows of one recording.
type turner struct {
	sensors  [][3]int   // the channels of the accelerometer, and of the gyroscope if there is one
	gravity  dsp.Signal // its mean over a window points up; nil if the data never had any
	up       dsp.Vector
	reversed bool
}

// turnerOf gives the turner of a recording that has been through the steps, and the recording without the removed gravity.
func (o orientation) turnerOf(r *record.Recording) (*turner, *record.Recording, error) {
	t, out := &turner{up: o.up, reversed: o.reversed}, copyOf(r)
	t.gravity, _ = signalOf(r, isRemovedGravity)
	out.Channels = slices.DeleteFunc(out.Channels, isRemovedGravity)
	var lacking string
	if t.sensors, lacking = sensorsToTurn(channelNames(out)); lacking != "" {
		return nil, nil, stepFault(o.place, r, needsAxes+"; read all three, and keep them under `channels`", lacking)
	}
	if accel := t.sensors[0]; t.gravity == nil && out.Channels[accel[0]].Gravity {
		t.gravity = dsp.Signal{out.Channels[accel[0]].Values, out.Channels[accel[1]].Values, out.Channels[accel[2]].Values}
	}
	if t.gravity == nil && t.up == (dsp.Vector{}) {
		return nil, nil, stepFault(o.place, r, "the accelerometer has no gravity, so the oriented view cannot tell which way is up; "+
			"name the device's axis that points up with the recipe's key `up`, as in `up: +x`, or for predict with --up")
	}
	return t, out, nil
}

// turn rewrites a window, which starts at the recording's sample first. It reports whether all values are still finite.
func (t *turner) turn(window []float32, first, steps int) (finite bool) {
	up := t.up
	for k, values := range t.gravity {
		up[k] = 0
		for _, g := range values[first : first+steps] {
			up[k] += g
		}
	}
	axes := func(channels [3]int) (x dsp.Axes) {
		for k, c := range channels {
			x[k] = window[c*steps : (c+1)*steps]
		}
		return x
	}
	for k := 0; k < len(up) && t.reversed; k++ {
		values := axes(t.sensors[0])[k]
		for i, v := range values {
			values[i] = -v
		}
		if t.gravity != nil {
			up[k] = -up[k]
		}
	}
	frame := dsp.BodyFrame(axes(t.sensors[0]), up)
	for _, channels := range t.sensors {
		frame.Turn(axes(channels))
	}
	return !slices.ContainsFunc(window, func(x float32) bool { return math.IsInf(float64(x), 0) })
}

// allNames is channelNames with an empty name for each channel of removed gravity, so that the indices are the recording's.
func allNames(r *record.Recording) (all []string) {
	for _, c := range r.Channels {
		all = append(all, c.Name)
	}
	return all
}
