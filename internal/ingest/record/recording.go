// Package record holds the recordings that the timeline makes and the steps change. Package readers makes Recording and the types
// of its fields public, so they must gain no exported name. What else inner code needs to know belongs in Place.
package record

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
	// A long recording comes in consecutive chunks. The times of each count from its own first sample.
	Offset    int  // samples in the chunks before
	Continues bool // another chunk follows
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

	Stamp int64   // of the trial's first row, in nanoseconds; 0 if the rows have no clock
	Start float64 // the seconds from that row to the recording's first, which is that of its first chunk
}

// Row gives the first source row at or after a time in seconds.
func (o Origin) Row(seconds float64) int {
	i := dsp.Ceil(seconds, o.Rate)
	if len(o.Rows) == 0 {
		return o.First + i
	}
	return o.Rows[min(max(i, 0), len(o.Rows)-1)]
}

// Len is the number of samples.
func (r *Recording) Len() int {
	if r == nil || len(r.Channels) == 0 {
		return 0
	}
	return len(r.Channels[0].Values)
}

// Seconds is the duration: the number of samples over the rate.
func (r *Recording) Seconds() float64 {
	if r.Len() == 0 {
		return 0
	}
	return float64(r.Len()) / r.Rate
}

// A Place says where and when a whole recording lies, whichever of its chunks it comes with.
type Place struct {
	File  string  // of the first sensor, as messages spell it
	Start float64 // the seconds from the trial's first row to the recording's first sample, by the stamps if there are any
	Pass  int     // how often the trial's clock has been set back before it
	Clock Clock   // of the recording's first sample
}

// A Piece is a recording, or a chunk of a long one, with its place.
type Piece struct {
	*Recording
	Place Place
}
