// Package layout describes where a user's own files keep their samples, times and labels. It is the part of a recipe
// under `reader`.
package layout

import (
	"cmp"
	"slices"

	"daghar/internal/files/delimited"
	"daghar/internal/ingest/stream"
)

// A Spec describes a dataset's files. For an app's exports it has no sensors: the reader knows them.
type Spec struct {
	Format  string     // its name
	Files   *Pattern   // nil for all exports
	Sensors []Sensor   // an accelerometer first
	Rate    float64    // of the recordings; 0 for that of the stamps
	Gap     float64    // the longest step, in seconds, that does not end a recording
	Trust   bool       // do not check the declarations against the data
	Exclude []*Pattern // of files that are no data
	Lenient bool       // a row that cannot be read is left out, and is no error
	Block   int        // the rows of a file that are worked on at once
	Skip    int        // first lines of a table that are no data

	Exceptions []Exception // the first that applies counts
	Gyroscope  string      // of an app's exports: Required, Ignored, or "" to read it where it is there

	SkipBadFiles, SkipCopies bool
	stream.Care

	User, Activity, Trial Field
	Labels                *Labels           // nil unless the activities are in files of intervals
	Spellings             map[string]string // of the activities that the recipe names, by their folded form
	Temperature           bool              // the recipe lists that channel of a wearable
	Place                 string            // in the recipe
}

// What a recipe can say of the gyroscope in an app's exports.
const (
	Required = "required"
	Ignored  = "ignored"
)

// Temperature names a wearable's optional channel.
const Temperature = "temperature"

// DefaultBlock is the number of rows that are worked on at once, unless a recipe gives another.
const DefaultBlock = 1 << 17

// Excludes reports whether a file is no data.
func (s *Spec) Excludes(file string) bool {
	return matchesAny(s.Exclude, file)
}

// OtherPatterns lists those of the files that go with the first sensor's: of activities, of clocks, and of sensors from the last.
func (s *Spec) OtherPatterns() []*Pattern {
	all, sensors := []*Pattern{s.Activity.Files}, slices.Clone(s.Sensors)
	for _, e := range s.Exceptions {
		sensors = append(sensors, e.Sensors...)
	}
	for _, sensor := range sensors {
		if sensor.Clock != nil {
			all = append(all, sensor.Clock.Files)
		}
	}
	for _, sensor := range slices.Backward(s.Sensors) {
		all = append(all, cmp.Or(sensor.Files, s.Files))
	}
	return slices.DeleteFunc(all, func(p *Pattern) bool { return p == nil })
}

// ClockOf gives the clock that the recipe declares for a sensor, or nil.
func (s *Spec) ClockOf(sensor string) *Clock {
	if i := slices.IndexFunc(s.Sensors, func(other Sensor) bool { return other.Name == sensor }); i >= 0 {
		return s.Sensors[i].Clock
	}
	return nil
}

// A Handle holds a spec where callers outside the module cannot see it. readers.Layout is defined as one.
type Handle struct{ spec *Spec }

// NewHandle wraps a spec, which may be nil.
func NewHandle(s *Spec) *Handle {
	if s == nil {
		return nil
	}
	return &Handle{s}
}

// Spec gives nil for a nil or zero handle.
func (h *Handle) Spec() *Spec {
	if h == nil {
		return nil
	}
	return h.spec
}

// A Sensor is some columns of a file.
type Sensor struct {
	stream.Sensor
	Files   *Pattern // nil if it is in the spec's files
	Clock   *Clock   // nil if the rows are evenly spaced
	Columns []Column
	Tags    []Tag // that mark its rows, where sensors take turns
	// A value is Offset + Scale times its cell.
	Scale, Offset float64
}

// A Tag is a text in a column.
type Tag struct {
	Column Column
	Text   string
}

// A Clock is a column of stamps.
type Clock struct {
	Column   Column
	Day      Column   // with the date, where Column has only the time of day
	Files    *Pattern // whose rows pair with the sensor's by number; nil if the column is in the sensor's files
	Unit     string   // one of TimeUnits, Date or Row
	OwnStart bool     // it is not the first sensor's clock, and both start together
	GapsOnly bool     // the rows follow one another at the recipe's rate, whatever their stamps
	Keep     bool     // its stamps are not repaired
	Order    delimited.DateOrder
	Dates    bool // a stamp that is no number may be a date
	Since    int  // the year before which a stamp counts as missing; 0 for none
}

// Date is the unit of stamps that are spelled out.
const Date = "date"

// Row is the unit of labels that count the data rows of a file from 0.
const Row = "row"

// TimeUnits lists the units of numeric stamps. Each is a thousandth of the one before.
func TimeUnits() []string { return []string{"s", "ms", "us", "ns"} }

// Scale is the power of ten that turns a numeric stamp into nanoseconds.
func (c Clock) Scale() int {
	if c.Unit == Row {
		return 0
	}
	return 9 - 3*slices.Index(TimeUnits(), c.Unit)
}

// A Field says where a user, an activity or a trial comes from, if not from the path.
type Field struct {
	Column Column
	Files  *Pattern // that hold the column, and whose rows pair with the first sensor's by number; may be nil
	Value  string
	Words  []string // of which the path holds one
}

// Labels are files in which each row gives the activity of a stretch of time.
type Labels struct {
	Files                 *Pattern
	Start, End            Clock
	Activity, User, Trial Column
	// says whether a row starts or stops its activity. With neither it nor End, a row holds until the next.
	Event     Column
	FromStart bool    // times count from the first row of a file, not on its clock
	Shift     float64 // seconds that are added to the times
}
