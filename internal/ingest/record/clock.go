package record

import (
	"math"
	"slices"
	"time"
)

// A Clock tells the date and time at which something starts. The zero value tells none.
type Clock struct {
	Dated bool
	Stamp int64 // nanoseconds since 1970 in UTC or, if Wall is true, on a local clock whose offset is unknown
	Wall  bool
	Zone  Zone
}

// A Zone gives the offset from UTC. The zero value is unknown, and gives UTC itself.
type Zone struct {
	Location *time.Location // nil unless the zone is known by its name
	Offsets  []Offset       // as a file states them, in its order
}

// An Offset holds from an instant on.
type Offset struct {
	From    int64 // nanoseconds since 1970
	Seconds int   // east of UTC
}

// FixedZone gives the zone that always has one offset.
func FixedZone(seconds int) Zone { return Zone{Offsets: []Offset{{math.MinInt64, seconds}}} }

// IsKnown reports whether the zone is more than the zero value.
func (z Zone) IsKnown() bool { return z.Location != nil || z.Offsets != nil }

// OffsetAt gives the seconds east of UTC at an instant.
func (z Zone) OffsetAt(stamp int64) int {
	if z.Location != nil {
		_, seconds := time.Unix(0, stamp).In(z.Location).Zone()
		return seconds
	}
	for i, offset := range slices.Backward(z.Offsets) {
		if offset.From <= stamp || i == 0 {
			return offset.Seconds
		}
	}
	return 0
}

// Instant gives the instant at which the zone's clocks show a time. Both are nanoseconds since 1970.
func (z Zone) Instant(wall int64) int64 {
	near := wall - 1e9*int64(z.OffsetAt(wall))
	return wall - 1e9*int64(z.OffsetAt(near))
}

// After gives the clock of what starts some seconds later.
func (c Clock) After(seconds float64) Clock {
	c.Stamp += int64(math.Round(seconds * 1e9))
	return c
}

// In gives the clock in the zone that the user has asked for, if that is not nil. A time with no offset then counts as UTC.
func (c Clock) In(location *time.Location) Clock {
	if location != nil {
		c.Wall, c.Zone = false, Zone{Location: location}
	}
	return c
}

// A Moment is the time that a clock shows, in little memory. The zero value tells no date.
type Moment struct {
	Stamp  int64 // nanoseconds since 1970
	Offset int32 // seconds east of UTC
	Form   Form
}

// A Form says how much is known of a moment.
type Form uint8

// The forms.
const (
	noDate        Form = iota
	localTime          // the offset is unknown
	universalTime      // the instant is known, and the local time is not
	zonedTime
)

// Moment gives the time that the clock shows.
func (c Clock) Moment() Moment {
	m := Moment{Stamp: c.Stamp, Offset: int32(c.Zone.OffsetAt(c.Stamp)), Form: universalTime}
	switch {
	case !c.Dated:
		return Moment{}
	case c.Zone.IsKnown():
		m.Form = zonedTime
	case c.Wall:
		m.Form = localTime
	}
	return m
}

// Time gives the local date and time.
func (m Moment) Time() time.Time { return time.Unix(0, m.Stamp).In(time.FixedZone("", int(m.Offset))) }

// Append appends the moment in ISO 8601 to the millisecond, with the offset if that is known. It appends nothing if there is no
// date.
func (m Moment) Append(dst []byte) []byte {
	const local = "2006-01-02T15:04:05.000"
	if m.Form == noDate {
		return dst
	}
	layout := [...]string{localTime: local, universalTime: local + "Z", zonedTime: local + "-07:00"}[m.Form]
	return m.Time().Round(time.Millisecond).AppendFormat(dst, layout)
}

func (m Moment) String() string { return string(m.Append(nil)) }
