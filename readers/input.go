package readers

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"time"

	"daghar/internal/files/delimited"
	"daghar/internal/files/source"
	"daghar/internal/ingest/layout"
)

// An input is a file of a take, with the sensors that it holds.
type input struct {
	file    *source.File
	sensors []layout.Sensor
	repeats bool                 // a sensor repeats its last value in the rows of the others
	retime  func(stamps []int64) // corrects the clock in place; may be nil
}

// withSensor adds a sensor to the last input if that is the same file, and else starts another.
func withSensor(inputs []input, f *source.File, sensor layout.Sensor) []input {
	if len(inputs) == 0 || inputs[len(inputs)-1].file != f {
		inputs = append(inputs, input{file: f})
	}
	last := &inputs[len(inputs)-1]
	last.sensors = append(last.sensors, sensor)
	return inputs
}

// A locator finds columns in a table, and keeps the first fault.
type locator struct {
	table *delimited.Table
	file  *source.File
	shift int // 1 if the table has gained an index in front of its numbered columns
	err   error
}

// find gives -1 for no column.
func (l *locator) find(c layout.Column) int {
	if !c.Given() {
		return -1
	}
	if c.Number > 0 {
		c.Number += l.shift
	}
	i, err := c.Find(l.table.Header, l.table.Columns())
	if err != nil && l.err == nil {
		l.err = cmp.Or(l.table.Stray, fmt.Errorf("%s:1: %w", l.file, err))
	}
	return i
}

// has reports whether a table has a column.
func has(t *delimited.Table, c layout.Column) bool {
	_, err := c.Find(t.Header, t.Columns())
	return err == nil
}

// indexShift is 1 if the first column only counts the rows, though the recipe takes it for something else.
func (s *session) indexShift(t *delimited.Table, in input) int {
	columns := []layout.Column{s.Layout.User.Column, s.Layout.Trial.Column, s.Layout.Activity.Column}
	for _, sensor := range in.sensors {
		if columns = append(columns, sensor.Columns...); sensor.Clock != nil && (sensor.Clock.Unit != "ms" || t.Header != nil) {
			columns = append(columns, sensor.Clock.Column)
		}
	}
	last := slices.MaxFunc(columns, func(a, b layout.Column) int { return cmp.Compare(a.Number, b.Number) })
	takesFirst := slices.ContainsFunc(columns, func(c layout.Column) bool { return c.Number == 1 })
	unnamed := t.Header == nil || slices.Contains([]string{"", "index", "unnamed: 0"}, layout.Bare(t.Header[0]))
	if t.Counted && takesFirst && unnamed && last.Number < t.Columns() {
		return 1
	}
	return 0
}

// A tap reads the columns of one stream.
type tap struct {
	*stream
	clock    *layout.Clock
	stampAt  int
	valuesAt []int
	calendar delimited.Calendar
}

// read takes a block. With no clock, a row's stamp comes from its number and the rate.
func (t *tap) read(table *delimited.Table, rate float64) (err error) {
	if t.clock != nil {
		t.stamps, err = appendStamps(t.stamps, table, t.stampAt, *t.clock, &t.calendar)
	}
	if err == nil && t.clock != nil && t.clock.Since > 0 {
		earliest := time.Date(t.clock.Since, 1, 1, 0, 0, 0, 0, time.UTC).UnixNano()
		for i := len(t.stamps) - table.Len(); i < len(t.stamps); i++ {
			if t.stamps[i] < earliest {
				t.stamps[i], t.incomplete = delimited.NoInteger, true
			}
		}
	}
	for row := 0; t.clock == nil && row < table.Len(); row++ {
		t.stamps = append(t.stamps, int64(math.Round(float64(table.Before()+row)*1e9/rate)))
	}
	if err == nil {
		err = appendColumns(t.values, table, t.valuesAt)
	}
	t.incomplete = t.incomplete || table.Missing > 0
	return err
}

func appendStamps(dst []int64, t *delimited.Table, column int, clock layout.Clock, calendar *delimited.Calendar) ([]int64,
	error) {
	if clock.Unit == layout.Date {
		return t.AppendDates(dst, column, calendar)
	}
	if !clock.Dates {
		calendar = nil
	}
	dst, err := t.AppendStamps(dst, column, clock.Scale(), calendar)
	if large, ok := errors.AsType[delimited.TooLarge](err); ok {
		const thisCentury = 5e9 // seconds since 1970
		unit := layout.TimeUnits()[min(int(math.Ceil(math.Log10(math.Abs(large.Value)/thisCentury)/3)), 3)]
		return nil, t.Errorf(large.Row, "the stamp %.6g would be centuries if it were in %s; "+
			"correct it, or declare `unit: %s` under `time`",
			large.Value, clock.Unit, unit)
	}
	for row := 0; err != nil && row < min(t.Len(), 3); row++ {
		if delimited.IsDate(t.Text(row, column)) {
			return nil, t.Errorf(row, "%.40q is a date and no number of %s; declare `unit: date` under `time`", t.Text(row, column),
				clock.Unit)
		}
	}
	return dst, err
}

// calibrate applies signs, scales and offsets.
func (t *tap) calibrate() {
	for _, one := range t.each() {
		for c, column := range one.values {
			sensor := one.sensors[0]
			scale, offset := sensor.Scale, sensor.Offset
			if sensor.Columns[c].Negated {
				scale, offset = -scale, -offset
			}
			for i := 0; i < len(column) && (scale != 1 || offset != 0); i++ {
				column[i] = float64(scale*column[i]) + offset
			}
		}
	}
}

// taps gives neighbours on one clock a tap together.
func (in input) taps(l *locator) (taps []*tap) {
	for i, sensor := range in.sensors {
		if i == 0 || sensor.Clock != in.sensors[i-1].Clock || sensor.Hold+in.sensors[i-1].Hold > 0 {
			t := &tap{stream: &stream{file: in.file, line: l.table.Line}, clock: sensor.Clock}
			if taps = append(taps, t); t.clock != nil {
				t.stampAt, t.calendar.Order = l.find(t.clock.Column), t.clock.Order
			}
		}
		t := taps[len(taps)-1]
		t.sensors = append(t.sensors, sensor)
		for _, c := range sensor.Columns {
			t.valuesAt, t.values = append(t.valuesAt, l.find(c)), append(t.values, nil)
		}
	}
	return taps
}
