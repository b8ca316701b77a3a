package readers

import (
	"cmp"
	"fmt"
	"math"

	"daghar/internal/gauge"
	"daghar/internal/layout"
)

// A survey reads the top of so many takes, and about so many rows in all.
const surveyTakes, surveyRows = 64, 200_000

// A reading is what was measured of one sensor of a series. A rate of 0 or a missing level is unknown.
type reading struct {
	sensor   layout.Sensor
	rate     float64
	level    gauge.Level
	hasLevel bool
}

func (one series) measure() (readings []reading) {
	for _, st := range one.streams {
		var rate float64
		if len(st.stamps) > 1 {
			top := stream{stamps: st.stamps[:min(len(st.stamps), 4000)]}
			rate = gauge.Rate(top.seconds(st.stamps[0]))
		}
		for c := 0; c < len(st.values); c += 3 {
			r := reading{sensor: one.sensors[len(readings)], rate: rate}
			r.level, r.hasLevel = gauge.Measure(st.values[c:c+3], rate)
			r.hasLevel = r.hasLevel && len(st.stamps) >= 20
			readings = append(readings, r)
		}
	}
	return readings
}

// contradiction says how a reading belies what the recipe declares, or is empty.
func (r reading) contradiction(gap float64) string {
	const fastest = 5000 // Hz
	if clock := r.sensor.Clock; clock != nil && r.rate > 0 && (r.rate*gap < 1 || r.rate > fastest) {
		remedy := "check `time`, or raise `gap`"
		if unit, ok := gauge.TimeUnit(r.rate * math.Pow10(clock.Scale()-9)); ok && unit != clock.Unit && clock.Unit != layout.Date {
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
		all, err := (&session{Options: l.Options}).loadSeries(takes[i*len(takes)/n], surveyRows/n)
		if err != nil && l.Observe == nil { // an audit goes on, and reports it with its batch
			return 0, err
		}
		for _, one := range all {
			for k, r := range one.measure() {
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
	var levels []gauge.Level
	for _, r := range readings {
		if r.rate > 0 {
			rates = append(rates, r.rate)
		}
		if r.hasLevel {
			levels = append(levels, r.level)
		}
	}
	return reading{readings[0].sensor, gauge.Median(rates), gauge.Typical(levels, readings[0].sensor.Unit), levels != nil}
}

func (s *session) warnIfOdd(one series) {
	if s.Layout.Trust {
		return
	}
	for _, r := range one.measure() {
		if how := r.contradiction(s.Layout.Gap); how != "" {
			odd := Note{Unit: "file", Reason: "whose " + r.sensor.Name + " is unlike the rest", Remedy: "look at it: " + how, Kept: true}
			s.leaveOut(odd, 1, one.lead.file, 0)
		}
	}
}
