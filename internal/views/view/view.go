// Package view reads and writes the files of a view: one row a window, the signal first and then its description.
package view

import (
	"fmt"
	"strconv"
)

// The columns that follow the signal.
const (
	ActivityColumn = "activity code"
	UserColumn     = "user"
	SerialColumn   = "serial"
	SourceColumn   = "csv"
	IndexColumn    = "index"
	WindowColumn   = "window"
	ClassColumn    = "standard activity code"
	PositionColumn = "position"
	ClockColumn    = "clock"
)

// Folder gives the name of a view's folder.
func Folder(view string) string { return view + "_view" }

// Views lists the views, from the least processed to the most.
func Views() []string { return []string{"baseline", "standardized", "oriented"} }

// Parts lists the sides of a split, which name a dataset's files.
func Parts() []string { return []string{"train", "validation", "test"} }

// StandardChannels lists the channels that DAGHAR's loaders expect.
func StandardChannels() []string {
	return []string{"accel-x", "accel-y", "accel-z", "gyro-x", "gyro-y", "gyro-z"}
}

// StandardSteps is the length of a window that DAGHAR's loaders expect in a standardized view.
const StandardSteps = 60

// StandardClassNames lists DAGHAR's classes in the order of their codes.
func StandardClassNames() []string {
	return []string{"sit", "stand", "walk", "stair up", "stair down", "run"}
}

// A Row describes a window.
type Row struct {
	Activity, User, Serial, Source string
	Index, Window, Class           int
	Position                       string
	Clock                          string // when the window starts, in ISO 8601; empty if the stamps are not dates
}

// A Key names a window within its dataset.
type Key struct {
	User, Serial, Activity string
	Window                 int
}

// Key gives the window's name.
func (r Row) Key() Key { return Key{r.User, r.Serial, r.Activity, r.Window} }

func (k Key) String() string {
	return fmt.Sprintf("window %d of user %s, serial %s, activity %s", k.Window, k.User, k.Serial, k.Activity)
}

// A Layout is the columns of a file.
type Layout struct {
	Channels    []string
	Steps       int
	HasPosition bool
	HasClock    bool
}

// Size is the number of signal values in a row.
func (l Layout) Size() int { return len(l.Channels) * l.Steps }

// Columns names all columns in order.
func (l Layout) Columns() []string {
	columns := make([]string, 0, l.Size()+8)
	for _, channel := range l.Channels {
		for step := range l.Steps {
			columns = append(columns, channel+"-"+strconv.Itoa(step))
		}
	}
	for _, f := range l.fields() {
		columns = append(columns, f.name)
	}
	return columns
}

// A field is a column that follows the signal. It is text or a number.
type field struct {
	name   string
	text   func(*Row) *string
	number func(*Row) *int
}

func (l Layout) fields() []field {
	fields := []field{
		{name: ActivityColumn, text: func(r *Row) *string { return &r.Activity }},
		{name: UserColumn, text: func(r *Row) *string { return &r.User }},
		{name: SerialColumn, text: func(r *Row) *string { return &r.Serial }},
		{name: SourceColumn, text: func(r *Row) *string { return &r.Source }},
		{name: IndexColumn, number: func(r *Row) *int { return &r.Index }},
		{name: WindowColumn, number: func(r *Row) *int { return &r.Window }},
		{name: ClassColumn, number: func(r *Row) *int { return &r.Class }},
	}
	if l.HasPosition {
		fields = append(fields, field{name: PositionColumn, text: func(r *Row) *string { return &r.Position }})
	}
	if l.HasClock {
		fields = append(fields, field{name: ClockColumn, text: func(r *Row) *string { return &r.Clock }})
	}
	return fields
}
