package trained

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"daghar/internal/learning/loader"
	"daghar/internal/views/manifest"
	"daghar/readers"
)

// describeInput fills in the channels, the window and the steps. It refuses datasets whose windows are not alike.
func (m *Model) describeInput(ctx context.Context, r Request, data *loader.Data) error {
	m.Channels, m.Samples, m.Rate = data.Shape.Channels, data.Shape.Steps, data.Shape.Rate
	m.Seconds = float64(m.Samples) / m.Rate
	var all []processing
	for _, e := range data.Entries {
		p, err := processingOf(e, r.Warn)
		if err != nil {
			return err
		}
		all = append(all, p)
	}
	if err := m.shareUnitsAndRate(data.Entries); err != nil {
		return err
	}
	steps, err := union(all)
	if err != nil {
		return err
	}
	if !slices.ContainsFunc(steps, step.setsRate) {
		steps = slices.Insert(steps, 0, resampleTo(m.Rate))
	}
	conversion, err := m.conversion()
	if err != nil {
		return err
	}
	if conversion.options["accel"] != "" {
		if m.Gravity, err = r.sharedGravity(ctx, data.Entries, all); err != nil {
			return err
		}
		if !m.Gravity && !slices.ContainsFunc(steps, named("remove_gravity")) {
			r.Warn("the training data came without gravity; the model will filter it out of new recordings, as the standard steps do")
			at := slices.IndexFunc(steps, named("magnitude"))
			if at < 0 {
				at = len(steps)
			}
			steps = slices.Insert(steps, at, newStep("remove_gravity", nil))
		}
	}
	if len(conversion.options) > 0 {
		steps = slices.Insert(steps, 0, conversion)
	}
	m.Steps = texts(slices.Insert(steps, 0, newStep("add_gravity", nil)))
	return nil
}

func (m *Model) shareUnitsAndRate(entries []manifest.Entry) error {
	const remedy = "train on the oriented or the standardized view, or name only datasets that agree"
	first := entries[0]
	unit := func(e manifest.Entry, channel string) string { return e.Units[slices.Index(e.Channels, channel)] }
	for _, e := range entries {
		if e.Rate != first.Rate {
			return fmt.Errorf("%s is at %v Hz and %s at %v Hz; %s", first.Dataset, first.Rate, e.Dataset, e.Rate, remedy)
		}
		for _, c := range m.Channels {
			if unit(e, c) != unit(first, c) {
				return fmt.Errorf("%s has %s in %s and %s in %s; %s", first.Dataset, c, unit(first, c), e.Dataset, unit(e, c), remedy)
			}
		}
	}
	for _, c := range m.Channels {
		m.Units = append(m.Units, unit(first, c))
	}
	return nil
}

// sensorOf tells an accelerometer's channel from a gyroscope's by its unit. It gives "" for one that is only carried along.
func sensorOf(channel, unit string) readers.Sensor {
	if !strings.Contains(channel, "-") {
		return ""
	}
	return map[readers.Unit]readers.Sensor{
		readers.G: readers.Accelerometer, readers.MetersPerSecondSquared: readers.Accelerometer,
		readers.RadiansPerSecond: readers.Gyroscope, readers.DegreesPerSecond: readers.Gyroscope,
	}[readers.Unit(unit)]
}

// conversion gives the step that brings any recording into the model's units.
func (m *Model) conversion() (step, error) {
	units := map[string]string{}
	for i, channel := range m.Channels {
		sensor := string(sensorOf(channel, m.Units[i]))
		if sensor == "" {
			continue
		}
		if earlier := units[sensor]; earlier != "" && earlier != m.Units[i] {
			return step{}, fmt.Errorf("%s is in %s and another sensor of its kind in %s; add the step convert_units, and build again",
				channel, m.Units[i], earlier)
		}
		units[sensor] = m.Units[i]
	}
	return newStep("convert_units", units), nil
}
