package readers

import (
	"cmp"
	"fmt"
	"math"

	"daghar/internal/ingest/layout"
	"daghar/internal/ingest/measure"
)

// A survey reads the top of so many takes, and about so many rows in all.
const surveyTakes, surveyRows = 64, 200_000

// A reading is what was measured of one sensor of a series. A rate of 0 or a missing level is unknown.
type reading struct {
	sensor   layout.Sensor
	rate     float64
	level    measure.Level
	hasLevel bool
}

// measure passes over the sensors of which nothing is known.
func (b block) measure() (readings []reading) {
	for _, st := range b.mended {
		var rate float64
		if len(st.stamps) > 1 {
			top := stream{stamps: st.stamps[:min(len(st.stamps), 4000)]}
			rate = measure.Rate(top.seconds(st.stamps[0]))
		}
		for _, one := range st.each() {
			if r := (reading{sensor: one.sensors[0], rate: rate}); r.sensor.Kind != layout.Other {
				r.level, r.hasLevel = measure.LevelOf(one.values, rate)
				r.hasLevel = r.hasLevel && len(st.stamps) >= 20
				readings = append(readings, r)
			}
		}
	}
	return readings
}

// measureTop gives the readings of each series in the first rows of a take.
func (s *session) measureTop(t take, rows int) (all [][]reading, err error) {
	l := &loader{session: &session{Options: s.Options}, limit: rows}
	defer l.shelf.close()
	series, err := l.loadSeries(t)
	for _, one := range series {
		b, err := l.top(one.tracks, rows*2)
		if err != nil {
			return nil, err
		} else if len(b.mended[0].rows) > 0 {
			all = append(all, b.measure())
		}
	}
	return all, err
}

// contradiction says how a reading belies what the recipe declares, or is empty.
func (r reading) contradiction(gap float64) string {
	const fastest = 5000 // Hz
	if clock := r.sensor.Clock; clock != nil && r.rate > 0 && (r.rate*gap < 1 || r.rate > fastest) {
		remedy := "check `time`, or raise `gap`"
		if unit, ok := measure.TimeUnit(r.rate * math.Pow10(clock.Scale()-9)); ok && unit != clock.Unit && clock.Unit != layout.Date {
			remedy = fmt.Sprintf("declare `unit: %s` under `time`", unit)
		}
		return fmt.Sprintf("%s has %.3g samples a second by its stamps in %s; %s", r.sensor.Name, r.rate, clock.Unit, remedy)
	}
	if how := r.level.Contradiction(r.sensor.Unit, r.sensor.Gravity); r.hasLevel && how != "" {
		return r.sensor.Name + " " + how
	}
	return ""
}

// survey gives the rate of the dataset's recordings, and stops a dataset that as a whole belies its recipe.
func (l *listing) survey(takes []take) (rate float64, err error) {
	spec, n := l.Layout, min(len(takes), surveyTakes)
	var sensors [][]reading
	for i := 0; i < n && (spec.Rate == 0 || !spec.Trust); i++ {
		all, err := l.measureTop(takes[i*len(takes)/n], surveyRows/n)
		if err != nil && l.Observe == nil { // an audit goes on, and reports it with its batch
			return 0, err
		}
		for _, readings := range all {
			for k, r := range readings {
				if k == len(sensors) {
					sensors = append(sensors, nil)
				}
				sensors[k] = append(sensors[k], r)
			}
		}
	}
	for k, readings := range sensors {
		r := typical(readings)
		if how := r.contradiction(spec.Gap); how != "" && !spec.Trust && l.Observe == nil {
			return 0, fmt.Errorf("%s: in %s, %s; if the recipe is right, add `trust: true` under `reader`", spec.Place, l.root, how)
		}
		if k == 0 {
			rate = min(max(math.Round(r.rate), 1), 10_000)
		}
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
	return reading{readings[0].sensor, measure.Median(rates), measure.Typical(levels, readings[0].sensor.Unit), levels != nil}
}

func (s *session) warnIfOdd(b block) {
	if s.Layout.Trust {
		return
	}
	for _, r := range b.measure() {
		if how := r.contradiction(s.Layout.Gap); how != "" {
			odd := Note{Unit: "file", Reason: "whose " + r.sensor.Name + " is unlike the rest", Remedy: "look at it: " + how, Kept: true}
			s.leaveOut(odd, 1, b.mended[0].file, 0)
		}
	}
}
