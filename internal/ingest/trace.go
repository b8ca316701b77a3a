package ingest

import (
	"slices"

	"daghar/internal/ingest/stream"
)

// A Trace is the accelerometers and gyroscopes that recorded one user together, as their files have them. A long one comes in
// parts of 262,144 rows of each sensor. It is valid during the call that passes it.
type Trace struct {
	User     string
	Activity func(row int) string // of a data row of the first sensor's file; "" if it has none
	Rate     float64              // that the reader or the recipe declares
	Gap      float64              // the longest step, in seconds, that does not end a recording
	Handling Handling
	// Where rows count as evenly spaced, their stamps may be ignored for the rate, and for jumps too.
	KeepsRate, IgnoresJumps bool

	Bridges bool           // a row with a missing value does not end a recording
	Sensors []TracedSensor // the accelerometer first; in a later part, one may have no rows
	Part    int            // counts from 0
	Sleeps  bool           // the device stops sampling while it lies still, so a gap is still time
}

const traceRows = 1 << 18

// A Handling says what a reader does with stamps and missing values.
type Handling int

// The handlings.
const (
	ByStamps    Handling = iota // samples lie where their stamps say
	ByRows                      // samples count as evenly spaced; stamps only show jumps and another rate
	AsPublished                 // as the DAGHAR paper's generator did
)

func (o Options) handlingOf(timing stream.Timing) Handling {
	if o.Published {
		return AsPublished
	} else if timing.ByRow() {
		return ByRows
	}
	return ByStamps
}

// A TracedSensor is three columns of a file.
type TracedSensor struct {
	Name, Unit string
	Gravity    bool
	Values     [][]float64 // x, y and z; NaN where one is missing
	Times      []float64   // seconds on a clock that the sensors share, NaN where missing; nil if the file has none
	File       string      // as messages spell it
	Rows       []int       // the file's data row of each sample
	Lines      func(row int) int
}

// Len is the number of samples.
func (s TracedSensor) Len() int { return len(s.Rows) }

// Row gives the data row of a sample, or -1 if there is no such sample.
func (s TracedSensor) Row(i int) int {
	if i < 0 || i >= len(s.Rows) {
		return -1
	}
	return s.Rows[i]
}

// Line gives the line of a sample, or 0 if there is no such sample.
func (s TracedSensor) Line(i int) int {
	if s.Row(i) < 0 || s.Lines == nil {
		return 0
	}
	return s.Lines(s.Row(i))
}

// observer shows Trace copies of the streams that the timeline reads afterwards.
func (o Options) observer() func(*stream.Trial) {
	if o.Trace == nil {
		return nil
	}
	return func(t *stream.Trial) {
		var copies []*stream.Stream
		for _, s := range t.Streams {
			if slices.ContainsFunc(s.Sensors, stream.Sensor.IsMotion) {
				copies = append(copies, s.Copy())
			}
		}
		if t.Err() != nil || slices.ContainsFunc(copies, func(s *stream.Stream) bool { return s.Len() == 0 }) {
			return
		}
		trace := Trace{
			User: t.User, Activity: t.ActivityOf, Rate: t.Rate, Gap: t.Gap, Handling: o.handlingOf(t.Timing), Bridges: t.Bridge,
			KeepsRate: t.Timing == stream.Even || t.Timing == stream.Counted, IgnoresJumps: t.Timing == stream.Counted,
			Sleeps: t.Sleeps,
		}
		for origin := copies[0].Peek(traceRows).FirstStamp(); ; trace.Part++ {
			trace.Sensors = nextPart(copies, origin)
			if !slices.ContainsFunc(trace.Sensors, func(s TracedSensor) bool { return s.Len() > 0 }) {
				return
			}
			o.Trace(&trace)
		}
	}
}

func nextPart(streams []*stream.Stream, origin int64) (sensors []TracedSensor) {
	for _, s := range streams {
		c := s.Take(traceRows)
		times, rows := c.Times(origin), c.AppendRows(nil)
		for sensor, values := range s.BySensor(c) {
			if sensor.IsMotion() {
				sensors = append(sensors, TracedSensor{sensor.Name, sensor.Unit, sensor.Gravity, values, times, s.File, rows, s.Line})
			}
		}
	}
	return sensors
}
