package ingest

import (
	"cmp"
	"context"
	"fmt"
	"math"

	"daghar/internal/ingest/layout"
	"daghar/internal/ingest/measure"
	"daghar/internal/ingest/note"
	"daghar/internal/ingest/stream"
	"daghar/internal/ingest/timeline"
)

// A survey reads the top of so many batches, and about so many rows in all.
const surveyBatches, surveyRows = 64, 200_000

// A reading is what was measured of one sensor of a trial. A rate of 0 or a missing level is unknown.
type reading struct {
	sensor   stream.Sensor
	rate     float64
	level    measure.Level
	hasLevel bool
	from     *stream.Stream
	top      stream.Chunk // the first rows, with the sensor's channels alone
}

// readings measures the accelerometers and gyroscopes in the first rows of a trial.
func readings(t *stream.Trial) (all []reading) {
	const rows = 1 << 16
	for _, s := range t.Streams {
		top := s.Peek(rows)
		if top.Len() == 0 {
			return nil
		}
		rate := timeline.Rate(t, s)
		for sensor, values := range s.BySensor(top) {
			if r := (reading{sensor: sensor, rate: rate, from: s}); sensor.IsMotion() {
				r.top = stream.Chunk{Stamps: top.Stamps, Values: values}
				r.level, r.hasLevel = measure.LevelOf(values, rate)
				r.hasLevel = r.hasLevel && top.Len() >= 20
				all = append(all, r)
			}
		}
	}
	return all
}

// contradiction says how a reading contradicts what the recipe declares, or is empty. The main gyroscope's unit is judged apart.
func (r reading) contradiction(spec *layout.Spec) string {
	const fastest = 5000 // Hz
	if clock := spec.ClockOf(r.sensor.Name); clock != nil && r.rate > 0 && (r.rate*spec.Gap < 1 || r.rate > fastest) {
		remedy := "check `time`, or raise `gap`"
		if unit, ok := measure.TimeUnit(r.rate * math.Pow10(clock.Scale()-9)); ok && unit != clock.Unit && clock.Unit != layout.Date {
			remedy = fmt.Sprintf("declare `unit: %s` under `time`", unit)
		}
		return fmt.Sprintf("%s has %.3g samples a second by its stamps in %s; %s", r.sensor.Name, r.rate, clock.Unit, remedy)
	}
	if how := r.level.Contradiction(r.sensor.Unit, r.sensor.Gravity); r.hasLevel && how != "" && !r.isMainGyro() {
		return r.sensor.Name + " " + how
	}
	return ""
}

// survey gives the rate of the dataset's recordings, and stops a dataset that as a whole contradicts its recipe.
func (d *Dataset) survey(ctx context.Context, root string) (rate float64, err error) {
	o, n := d.options, min(len(d.batches), surveyBatches)
	spec, isAudit := o.Layout, o.Observe != nil // an audit goes on, and reports the faults itself
	o.Observe, o.Rate, o.TopRows = nil, spec.Rate, surveyRows/max(n, 1)
	var sensors [][]reading
	gyros := gyroUsers{index: map[string]int{}}
	for i := 0; i < n && (spec.Rate == 0 || !spec.Trust); i++ {
		err := d.batches[i*len(d.batches)/n](o, &note.Report{}, func(t *stream.Trial) error {
			all := readings(t)
			d.dated = d.dated || timeline.IsDated(t)
			gyros.add(t, all)
			for k, r := range all {
				if k == len(sensors) {
					sensors = append(sensors, nil)
				}
				r.from, r.top = nil, stream.Chunk{} // frees the rows
				sensors[k] = append(sensors[k], r)
			}
			return nil
		})
		if ctx.Err() != nil || err != nil && !isAudit {
			return 0, cmp.Or(ctx.Err(), err)
		}
	}
	var fault string
	for k, readings := range sensors {
		r := typical(readings)
		if fault = cmp.Or(fault, r.contradiction(spec)); k == 0 {
			rate = min(max(math.Round(r.rate), 1), 10_000)
		}
	}
	if how := measure.GyroContradiction(gyros.evidence); how != "" {
		fault = cmp.Or(fault, "gyro "+how)
	}
	if fault != "" && !spec.Trust && !isAudit {
		return 0, fmt.Errorf("%s: in %s, %s; if the recipe is right, add `trust: true` under `reader`", spec.Place, root, fault)
	}
	return cmp.Or(spec.Rate, rate, 1), nil
}

// typical gives the median reading.
func typical(readings []reading) reading {
	var rates []float64
	var levels []measure.Level
	for _, r := range readings {
		if r.rate > 0 {
			rates = append(rates, r.rate)
		}
		if r.hasLevel {
			levels = append(levels, r.level)
		}
	}
	sensor := readings[0].sensor
	return reading{sensor: sensor, rate: measure.Median(rates), level: measure.Typical(levels, sensor.Unit), hasLevel: levels != nil}
}

// oddSensors warns of those of a trial that contradict the recipe, though the dataset as a whole does not.
func (d *Dataset) oddSensors(t *stream.Trial) []note.Note {
	spec := d.options.Layout
	if spec == nil || spec.Trust {
		return nil
	}
	var found note.Report
	all := readings(t)
	noteOddGyro(t, all, &found)
	for _, r := range all {
		if how := r.contradiction(spec); how != "" {
			found.Add(note.Of(note.OddSensor, 1).About(r.sensor.Name, how).At(t.Streams[0].File, 0))
		}
	}
	return found.Notes
}
