// Package layout describes where a user's own files keep their samples, times and labels. It is the part of a recipe
// under `reader`.
package layout

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"daghar/internal/files/delimited"
	"daghar/internal/ingest/stream"
	"daghar/internal/names"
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
	Bridge  bool       // a row that is left out does not end a recording
	Block   int        // the rows of a file that are worked on at once

	User, Activity, Trial Field
	Labels                *Labels           // nil unless the activities are in files of intervals
	Spellings             map[string]string // of the activities that the recipe names, by their folded form
	Place                 string            // in the recipe
}

// DefaultBlock is the number of rows that are worked on at once, unless a recipe gives another.
const DefaultBlock = 1 << 17

// Excludes reports whether a file is no data.
func (s *Spec) Excludes(file string) bool {
	return slices.ContainsFunc(s.Exclude, func(p *Pattern) bool {
		_, matches := p.Match(file)
		return matches
	})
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
	// A value is Offset + Scale times its cell.
	Scale, Offset float64
}

// A Clock is a column of stamps.
type Clock struct {
	Column Column
	Unit   string // one of TimeUnits
	Order  delimited.DateOrder
	Dates  bool // a stamp that is no number may be a date
	Since  int  // the year before which a stamp counts as missing; 0 for none
}

// Date is the unit of stamps that are spelled out.
const Date = "date"

// TimeUnits lists the units of numeric stamps. Each is a thousandth of the one before.
func TimeUnits() []string { return []string{"s", "ms", "us", "ns"} }

// Scale is the power of ten that turns a numeric stamp into nanoseconds.
func (c Clock) Scale() int { return 9 - 3*slices.Index(TimeUnits(), c.Unit) }

// A Field says where a user, an activity or a trial comes from, if not from the path.
type Field struct {
	Column Column
	Value  string
}

// Labels are files in which each row gives the activity of a stretch of time.
type Labels struct {
	Files                 *Pattern
	Start, End            Clock
	Activity, User, Trial Column
	FromStart             bool // times count from the first sample of a file, not on its clock
}

// A Column is named, or numbered from 1. The zero value is no column.
type Column struct {
	Name    string
	Number  int
	Negated bool
}

// Given reports whether this is a column at all.
func (c Column) Given() bool { return c.Name != "" || c.Number > 0 }

// Numbered gives the column of a number.
func Numbered(number int) Column { return Column{Number: number} }

// Named gives the column of a name.
func Named(name string) Column { return Column{Name: name} }

var bracketed = regexp.MustCompile(`\s*[(\[][^()\[\]]*[)\]]`)

// Bare gives a column's name in lower case and without a unit in brackets.
func Bare(name string) string {
	if strings.ContainsAny(name, "([") {
		name = bracketed.ReplaceAllString(name, "")
	}
	return names.Fold(name)
}

// Find gives the column's index in a table with a header, which may be nil, and a number of columns.
func (c Column) Find(header []string, width int) (int, error) {
	switch {
	case c.Number > width:
		return 0, fmt.Errorf("the rows have %s, and the recipe asks for column %d; correct one of them",
			names.Count(width, "field"), c.Number)
	case c.Number > 0:
		return c.Number - 1, nil
	case header == nil:
		return 0, fmt.Errorf("there is no header to find %q in; add one, or give the columns by number", c.Name)
	}
	exact := func(name string) string { return name }
	for _, form := range []func(string) string{exact, names.Fold, Bare} {
		var found []string
		at, wanted := 0, form(c.Name)
		for i, name := range header {
			if form(name) == wanted && (wanted == names.Fold(c.Name) || wanted == c.Name) {
				at, found = i, append(found, strconv.Itoa(i+1))
			}
		}
		if len(found) > 1 {
			return 0, fmt.Errorf("columns %s are all named %q; give the one you mean by its number", names.And(found), c.Name)
		} else if len(found) == 1 {
			return at, nil
		}
	}
	return 0, fmt.Errorf("no column is named %q; %.400s", c.Name, names.Hint(c.Name, header))
}
