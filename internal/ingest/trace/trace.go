// Package trace is what a reader tells an audit: samples and stamps as the files have them, before anything is mended
// or left out.
package trace

import "daghar/internal/numeric/dsp"

// A Trace is the sensors that recorded one user together. It is valid during the call that passes it.
type Trace struct {
	User     string
	Activity func(row int) string // of a row of the first sensor's file; "" if it has none
	Rate     float64              // that the reader or the recipe declares
	Gap      float64              // the longest step, in seconds, that does not end a recording
	Handling Handling
	Bridges  bool     // a row with a missing value does not end a recording
	Sensors  []Sensor // the accelerometer first
}

// A Handling says what a reader does with stamps and missing values.
type Handling int

// The handlings.
const (
	Placed    Handling = iota // samples lie where their stamps say
	Even                      // samples count as evenly spaced; stamps only show jumps and another rate
	Published                 // as the paper's generator did
)

// A Sensor is three columns of a file.
type Sensor struct {
	Name, Unit string
	Gravity    bool
	Values     dsp.Signal // NaN where one is missing
	Times      []float64  // seconds on a clock that the sensors share, NaN where missing; nil if the file has none
	File       string     // as messages spell it
	Rows       []int      // the file's data row of each sample; nil if they are all its rows
	Lines      func(row int) int
}

// Row gives the data row of a sample.
func (s Sensor) Row(i int) int {
	if s.Rows == nil {
		return i
	}
	return s.Rows[i]
}

// Line gives the line of a sample.
func (s Sensor) Line(i int) int { return s.Lines(s.Row(i)) }

// MissingValue is the reason under which readers count what they leave out for one.
const MissingValue = "with a missing value"
