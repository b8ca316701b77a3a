package readers

import (
	"cmp"
	"math"

	"daghar/internal/delimited"
	"daghar/internal/names"
	"daghar/internal/trace"
)

// traceRows shows an audit a recording whose first six channels are still the rows of one sheet or two. Its clocks are
// those of the two sensors, if it has any.
func (s *session) traceRows(r *Recording, sheets []sheet, clocks ...[]float64) {
	if s.Observe == nil {
		return
	}
	t := &trace.Trace{User: r.User, Rate: r.Rate, Gap: maxStep, Handling: trace.Even, Activity: func(row int) string {
		for _, span := range r.Spans {
			if at := (float64(row) + 0.5) / r.Rate; span.Start <= at && at < span.End {
				return span.Activity
			}
		}
		return ""
	}}
	for i := range 2 {
		c, sh := r.Channels[3*i:], sheets[min(i, len(sheets)-1)]
		sensor := trace.Sensor{
			Name: string(c[0].Sensor), Unit: string(c[0].Unit), Gravity: c[0].Gravity,
			Values: [][]float64{c[0].Values, c[1].Values, c[2].Values}, File: sh.file.String(), Lines: sh.line,
		}
		if clocks != nil {
			sensor.Times = clocks[i]
		}
		if t.Sensors = append(t.Sensors, sensor); sensor.Values.Len() == 0 {
			return
		}
	}
	s.observe(t)
}

func (s *session) observe(t *trace.Trace) {
	if s.Published {
		t.Handling = trace.Published
	}
	s.Observe(t)
}

// traced gives three channels of a stream as an audit sees them, with times from an origin.
func (st *stream) traced(channel int, origin int64, sensor trace.Sensor) trace.Sensor {
	sensor.Values, sensor.File, sensor.Rows, sensor.Lines = st.values[channel:channel+3], st.file.String(), st.rows, st.line
	sensor.Times = st.seconds(origin)
	for i, stamp := range st.stamps {
		if stamp == delimited.NoInteger {
			sensor.Times[i] = math.NaN()
		}
	}
	return sensor
}

// firstStamp gives the first that is not missing.
func (st *stream) firstStamp() int64 {
	for _, stamp := range st.stamps {
		if stamp != delimited.NoInteger {
			return stamp
		}
	}
	return 0
}

// traceWISDM shows an audit the activities that are wanted and that both sensors have.
func (s *session) traceWISDM(user string, accel, gyro map[string]*stream) {
	for activity, a := range accel {
		if g := gyro[activity]; s.Observe != nil && g != nil && s.wants(activity) {
			s.observe(&trace.Trace{
				User: user, Activity: func(int) string { return activity }, Rate: wisdmRate, Gap: maxStep,
				Sensors: []trace.Sensor{
					a.traced(0, a.firstStamp(), trace.Sensor{Name: "accel", Unit: string(MetersPerSecondSquared), Gravity: true}),
					g.traced(0, a.firstStamp(), trace.Sensor{Name: "gyro", Unit: string(RadiansPerSecond)}),
				},
			})
		}
	}
}

func (s *session) traceSeries(t take, one series, rate float64) {
	out := &trace.Trace{User: one.user, Rate: rate, Gap: s.Layout.Gap, Activity: func(row int) string {
		return names.Fold(cmp.Or(one.lead.passageOf(row).activity, t.Activity, s.Layout.Activity.Value))
	}}
	for _, st := range one.raw {
		for c := 0; c < len(st.values); c += 3 {
			declared := one.sensors[len(out.Sensors)]
			sensor := st.traced(c, one.raw[0].firstStamp(),
				trace.Sensor{Name: declared.Name, Unit: declared.Unit, Gravity: declared.Gravity})
			if declared.Clock == nil {
				sensor.Times = nil
			}
			if out.Sensors = append(out.Sensors, sensor); len(st.stamps) == 0 {
				return
			}
		}
	}
	s.observe(out)
}
