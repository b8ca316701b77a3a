// Package readers turns raw datasets into recordings: the time-step table, one unbroken stretch at a time.
//
// A reader knows a file layout and nothing of the processing, which package pipelines declares. It finds its files
// at any depth of a folder, unpacked or still in their zips.
package readers

import "daghar/internal/numeric/dsp"

// A Recording is one person's stretch of evenly spaced samples, with no gap and no missing value. Recordings share
// their samples, so make a changed copy rather than write to one.
type Recording struct {
	User     string
	Serial   string  // the trial
	Position string  // of the device on the body; empty unless the dataset has several
	Source   string  // the file, as folder/name
	Rate     float64 // samples a second
	Channels []Channel
	Spans    []Span
	Origin   Origin
	// A recording of several hours comes in consecutive pieces. The times of each count from its own first sample.
	Offset    int  // samples in the pieces before
	Continues bool // another piece follows
}

// A Channel is one column of samples. All channels of a recording have the same length.
type Channel struct {
	Name    string
	Sensor  Sensor
	Unit    Unit
	Gravity bool // an accelerometer's values include gravity
	Values  []float64
}

// A Sensor says which steps apply to a channel. It is empty for the channels that are only carried along.
type Sensor string

// The sensors that steps know.
const (
	Accelerometer Sensor = "accel"
	Gyroscope     Sensor = "gyro"
)

// A Unit is the unit of a channel, as recipes spell it.
type Unit string

// The units that steps convert between.
const (
	G                      Unit = "g"
	MetersPerSecondSquared Unit = "m/s2"
	RadiansPerSecond       Unit = "rad/s"
	DegreesPerSecond       Unit = "deg/s"
)

// A Span is a stretch of a recording with one activity.
type Span struct {
	Activity   string  // the source's own code
	Start, End float64 // seconds from the recording's first sample; End is excluded
}

// An Origin leads from a time in a recording back to a row of its source, whatever steps the recording has been
// through. Rows are the accelerometer's data rows, counted from 0.
type Origin struct {
	Rate  float64 // of the samples as they were read
	First int     // the row of the first sample
	Rows  []int   // the row of each sample; nil if they follow one another
}

// Row gives the first source row at or after a time in seconds.
func (o Origin) Row(seconds float64) int {
	i := dsp.Ceil(seconds, o.Rate)
	if o.Rows == nil {
		return o.First + i
	}
	return o.Rows[min(i, len(o.Rows)-1)]
}

// Len is the number of samples.
func (r *Recording) Len() int {
	if len(r.Channels) == 0 {
		return 0
	}
	return len(r.Channels[0].Values)
}

// Seconds is the duration: the number of samples over the rate.
func (r *Recording) Seconds() float64 { return float64(r.Len()) / r.Rate }

// triad names three columns as the axes of a sensor.
func triad(sensor Sensor, unit Unit, gravity bool, values dsp.Signal) []Channel {
	channels := make([]Channel, 3)
	for i, axis := range []string{"-x", "-y", "-z"} {
		channels[i] = Channel{Name: string(sensor) + axis, Sensor: sensor, Unit: unit, Gravity: gravity, Values: values[i]}
	}
	return channels
}

// inertial gives the six channels of an accelerometer and of a gyroscope in rad/s.
func inertial(unit Unit, gravity bool, accel, gyro dsp.Signal) []Channel {
	return append(triad(Accelerometer, unit, gravity, accel), triad(Gyroscope, RadiansPerSecond, false, gyro)...)
}

// labelled makes all of r one span.
func (r *Recording) labelled(activity string) *Recording {
	r.Spans = []Span{{Activity: activity, End: r.Seconds()}}
	return r
}

// part gives the samples from from up to to, with what lies of the spans between them. The samples of r must be
// consecutive rows of its source.
func (r *Recording) part(from, to int) *Recording {
	p := *r
	p.Channels, p.Spans = make([]Channel, len(r.Channels)), nil
	for i, c := range r.Channels {
		c.Values = c.Values[from:to:to]
		p.Channels[i] = c
	}
	p.Origin = Origin{Rate: r.Rate, First: r.Origin.First + from}
	offset, end := float64(from)/r.Rate, float64(to)/r.Rate
	for _, s := range r.Spans {
		if s.End > offset && s.Start < end {
			p.Spans = append(p.Spans, Span{s.Activity, max(s.Start, offset) - offset, min(s.End, end) - offset})
		}
	}
	return &p
}
