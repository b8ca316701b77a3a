// Package stream holds what a format hands to the timeline: trials, whose streams give a sensor's samples in chunks, as
// the files have them.
package stream

import "daghar/internal/ingest/record"

// A Trial is the streams that recorded one person together, with their labels.
type Trial struct {
	User, Serial string
	Position     string // of the device on the body; empty unless the dataset has several
	Source       string // the file, as folder/name
	Streams      []*Stream

	Rate   float64 // that its recordings shall have
	Timing Timing
	Gap    float64 // the longest step of a clock, in seconds, that does not end a recording
	Care

	// Sleeps tells that the device stops sampling while it lies still, so a gap is still time.
	Sleeps bool

	Dating *Dating // nil if nothing but their size tells whether the stamps are dates
	// Restarts are where the clock of all streams stood still during a pause.
	Restarts []Restart
	// Repeats are the ranges of the first stream's data rows that an earlier trial of the user holds too. Both ends are included.
	Repeats [][2]int

	// One of these gives the activities.
	Labels    *Labels // of the rows of the first stream
	Intervals *Intervals
}

// Care is what a recipe asks the timeline to do about faults.
type Care struct {
	Bridge         bool // a row with a missing value does not end a recording
	KeepStamps     bool // no stamp is repaired
	SkipUnmeasured bool // leave out the rows that a device filled in with zeros or its last value
	Calibrate      bool // correct each accelerometer by gravity
	NonWear        NonWear
}

// NonWear says what to do with an hour or more in which an accelerometer lay still.
type NonWear string

// The choices, as a recipe spells them.
const (
	WarnOfNonWear NonWear = ""
	KeepNonWear   NonWear = "keep" // the device is known to have been worn
	SkipNonWear   NonWear = "skip"
)

// A Dating says how a trial's stamps relate to the calendar. It may gain offsets as the file is read.
type Dating struct {
	Spelled bool  // the file gives dates, and not bare numbers
	Wall    bool  // the stamps count local time, and not UTC
	Device  bool  // the local time is that of a device, which was set where it was worn
	Epoch   int64 // the nanoseconds since 1970 at stamp 0, if the stamps count from the start of the recording
	Zone    record.Zone
}

// A Restart gives the stamp at which a clock went on after a pause, and the true time then.
type Restart struct{ Stamp, Time int64 }

// A Timing says what a trial's stamps mean.
type Timing int

// The timings.
const (
	// Stamped samples lie where their stamps say. The clock may be faulty, and may be set back.
	Stamped Timing = iota
	// Rising is Stamped for a sound clock that is never set back, so a row that does not advance it is left out.
	Rising
	// Even rows follow one another at the trial's rate, and pair by number. Their stamps, if any, only show jumps.
	Even
	// Delivered is Even with stamps that tell when rows were delivered. They also show a rate that is over 5% off.
	Delivered
	// Counted is Even with stamps whose jumps are noted, and end nothing.
	Counted
)

// ByRow reports whether the number of a row gives its time.
func (t Timing) ByRow() bool { return t == Even || t == Delivered || t == Counted }

// Err gives the first fault in reading the streams. A stream ends at its fault.
func (t *Trial) Err() error {
	for _, s := range t.Streams {
		if err := s.Err(); err != nil {
			return err
		}
	}
	return nil
}

// ActivityOf gives that of a data row of the first stream, or "" if it has none or only its time can tell.
func (t *Trial) ActivityOf(row int) (activity string) {
	if t.Labels != nil {
		activity, _, _ = t.Labels.At(row)
	} else if seconds := (float64(row) + 0.5) / t.Rate; t.Timing.ByRow() {
		if later := t.Intervals.After(0, seconds); len(later) > 0 && Seconds(later[0].Start, 0) <= seconds {
			activity = later[0].Activity
		}
	}
	return activity
}

// A Sensor describes some of a stream's columns.
type Sensor struct {
	Name     string
	Kind     Kind
	Channels []string // their names
	Unit     string
	Gravity  bool      // an accelerometer's values include gravity
	Limits   []float64 // of each channel: the magnitude from which a value is a fault; may be nil
	OwnStart bool      // its clock is not the first sensor's, and both start together
	Hold     float64   // if not 0, its last value is taken every so many seconds, and it has no gaps
}

// A Kind says which steps and checks apply to a sensor.
type Kind string

// The kinds.
const (
	Accel   Kind = "accel"
	Gyro    Kind = "gyro"
	Other   Kind = "other"   // the steps only resample and filter it
	Gravity Kind = "gravity" // it is added to the first sensor, which lacks gravity
	Extra   Kind = ""        // a view keeps it only if the recipe lists its channels
)

// IsMotion reports whether the sensor is an accelerometer or a gyroscope.
func (s Sensor) IsMotion() bool { return s.Kind == Accel || s.Kind == Gyro }

// Axes describes a sensor that is named for its kind, with the channels x, y and z.
func Axes(kind Kind, unit string, gravity bool) Sensor {
	name := string(kind)
	return Sensor{Name: name, Kind: kind, Channels: []string{name + "-x", name + "-y", name + "-z"}, Unit: unit, Gravity: gravity}
}
