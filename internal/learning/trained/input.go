package trained

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"daghar/internal/ingest/record"
	"daghar/internal/learning/loader"
	"daghar/internal/views/manifest"
	"daghar/internal/views/pipeline"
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
	if !slices.ContainsFunc(steps, pipeline.Step.SetsRate) {
		steps = slices.Insert(steps, 0, resampleTo(m.Rate))
	}
	conversion, err := m.conversion()
	if err != nil {
		return err
	}
	if conversion.Accel != "" {
		if m.Gravity, err = r.sharedGravity(ctx, data.Entries, all); err != nil {
			return err
		}
		if !m.Gravity && !slices.ContainsFunc(steps, named(pipeline.RemoveGravity)) {
			r.Warn("the training data came without gravity; the model will filter it out of new recordings, as the standard steps do")
			at := slices.IndexFunc(steps, named(pipeline.Magnitude))
			if at < 0 {
				at = len(steps)
			}
			steps = slices.Insert(steps, at, pipeline.StandardGravityFilter())
		}
	}
	if conversion.Accel != "" || conversion.Gyro != "" {
		steps = slices.Insert(steps, 0, conversion)
	}
	m.Steps = slices.Insert(steps, 0, pipeline.Step{Name: pipeline.AddGravity})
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
func sensorOf(channel, unit string) record.Sensor {
	if !strings.Contains(channel, "-") {
		return ""
	}
	return map[record.Unit]record.Sensor{
		record.G: record.Accelerometer, record.MetersPerSecondSquared: record.Accelerometer,
		record.RadiansPerSecond: record.Gyroscope, record.DegreesPerSecond: record.Gyroscope,
	}[record.Unit(unit)]
}

// conversion gives the step that brings any recording into the model's units.
func (m *Model) conversion() (pipeline.Step, error) {
	units := map[record.Sensor]record.Unit{}
	for i, channel := range m.Channels {
		sensor, unit := sensorOf(channel, m.Units[i]), record.Unit(m.Units[i])
		if sensor == "" {
			continue
		}
		if earlier := units[sensor]; earlier != "" && earlier != unit {
			return pipeline.Step{}, fmt.Errorf("%s is in %s and another sensor of its kind in %s; "+
				"add the step convert_units, and build again", channel, m.Units[i], earlier)
		}
		units[sensor] = unit
	}
	return pipeline.Step{Name: pipeline.ConvertUnits, Accel: units[record.Accelerometer], Gyro: units[record.Gyroscope]}, nil
}
