// Package stream holds what a format hands to the timeline: trials, whose streams give a sensor's samples in chunks, as
// the files have them.
package stream

// A Trial is the streams that recorded one person together, with their labels.
type Trial struct {
	User, Serial string
	Position     string // of the device on the body; empty unless the dataset has several
	Source       string // the file, as folder/name
	Streams      []*Stream

	Rate   float64 // that its recordings shall have
	Timing Timing
	Gap    float64 // the longest step of a clock, in seconds, that does not end a recording
	Bridge bool    // a row with a missing value does not end a recording
	// SkipUnmeasured leaves out the rows that a device filled in with zeros or its last value.
	SkipUnmeasured bool

	// Sleeps tells that the device stops sampling while it lies still, so a gap is still time.
	Sleeps bool

	// One of these gives the activities.
	Labels    *Labels // of the rows of the first stream
	Intervals *Intervals
}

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
	// Counted is Even with stamps that only an audit looks at.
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
