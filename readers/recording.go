// Package readers turns raw datasets into recordings: the time-step table, one unbroken stretch at a time.
//
// A reader knows a file layout and nothing of the processing, which package pipelines declares. It finds its files
// at any depth of a folder, unpacked or still in their zips.
package readers

import (
	"daghar/internal/ingest"
	"daghar/internal/ingest/record"
)

// A Recording is one person's stretch of evenly spaced samples, with no gap and no missing value. It has their User, Serial,
// Position and Source, a Rate, Channels, Spans and an Origin. A long one comes in chunks, which Offset and Continues tell.
// Recordings share their samples, so make a changed copy rather than write to one.
type Recording = record.Recording

// A Channel is one column of samples: its Name, Sensor, Unit and Values, and whether they include Gravity.
type Channel = record.Channel

// A Sensor says which steps apply to a channel. It is empty for the channels that are only carried along.
type Sensor = record.Sensor

// The sensors that steps know.
const (
	Accelerometer = record.Accelerometer
	Gyroscope     = record.Gyroscope
)

// A Unit is the unit of a channel, as recipes spell it.
type Unit = record.Unit

// The units that steps convert between.
const (
	G                      = record.G
	MetersPerSecondSquared = record.MetersPerSecondSquared
	RadiansPerSecond       = record.RadiansPerSecond
	DegreesPerSecond       = record.DegreesPerSecond
)

// A Span is a stretch of a recording with one Activity. Its Start and End are seconds from the recording's first sample.
type Span = record.Span

// An Origin leads from a time in a recording back to a row of its source, whatever steps the recording has been through.
type Origin = record.Origin

// A Trace is the accelerometers and gyroscopes that recorded one user together, as their files have them. A long one comes in
// parts. It is valid during the call that passes it.
type Trace = ingest.Trace

// A TracedSensor is three columns of a file.
type TracedSensor = ingest.TracedSensor

// A Handling says what a reader does with stamps and missing values.
type Handling = ingest.Handling

// The handlings.
const (
	ByStamps    = ingest.ByStamps    // samples lie where their stamps say
	ByRows      = ingest.ByRows      // samples count as evenly spaced; stamps only show jumps and another rate
	AsPublished = ingest.AsPublished // as the DAGHAR paper's generator did
)
