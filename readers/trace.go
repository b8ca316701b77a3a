package readers

import (
	"cmp"
	"math"

	"daghar/internal/files/delimited"
	"daghar/internal/ingest/layout"
	"daghar/internal/ingest/trace"
	"daghar/internal/names"
)

// traceRows shows an audit a recording whose first three or six channels are still the rows of one sheet or two. Its clocks are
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
	for i := range min(len(r.Channels)/3, 2) {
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

// traced gives a stream of three channels as an audit sees them, with times from an origin.
func (st *stream) traced(origin int64, sensor trace.Sensor) trace.Sensor {
	sensor.Values, sensor.File, sensor.Rows, sensor.Lines = st.values, st.file.String(), st.rows, st.line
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
					a.traced(a.firstStamp(), trace.Sensor{Name: "accel", Unit: string(MetersPerSecondSquared), Gravity: true}),
					g.traced(a.firstStamp(), trace.Sensor{Name: "gyro", Unit: string(RadiansPerSecond)}),
				},
			})
		}
	}
}

// trace shows an audit the motion sensors of a block, without its margins.
func (e *emitter) trace(b block) {
	out := &trace.Trace{User: e.user, Rate: e.rate, Gap: e.Layout.Gap, Bridges: e.Layout.Bridge, Activity: func(row int) string {
		return names.Fold(cmp.Or(e.lead.activityOf(row), e.take.Activity, e.Layout.Activity.Value))
	}}
	for _, st := range b.raw {
		for _, one := range st.part(st.own(st.rows)).each() {
			declared := one.sensors[0]
			if declared.Kind == layout.Other {
				continue
			} else if len(one.stamps) == 0 {
				return
			}
			sensor := one.traced(b.raw[0].firstStamp(), trace.Sensor{Name: declared.Name, Unit: declared.Unit, Gravity: declared.Gravity})
			if declared.Clock == nil {
				sensor.Times = nil
			}
			out.Sensors = append(out.Sensors, sensor)
		}
	}
	e.observe(out)
}
