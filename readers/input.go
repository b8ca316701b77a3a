package readers

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"sort"

	"daghar/internal/delimited"
	"daghar/internal/dsp"
	"daghar/internal/layout"
	"daghar/internal/source"
)

// An input is a file of a take, with the sensors that it holds.
type input struct {
	file    *source.File
	sensors []layout.Sensor
	held    bool                 // a sensor repeats its last value in the rows of the others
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

// A label is what the columns of a row say of it.
type label struct{ user, trial, activity string }

// A passage is some rows with one label, up to the next passage.
type passage struct {
	label
	first int
}

// A load is what has been read of an input.
type load struct {
	input
	streams     []*stream // of the sensors, of which neighbours on one clock share one
	passages    []passage
	rows        int
	hasActivity bool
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
		if columns = append(columns, sensor.Columns[:]...); sensor.Clock != nil && (sensor.Clock.Unit != "ms" || t.Header != nil) {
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

// load reads an input, or little more than its first rows if limit is not 0. Only the lead must name the activity.
func (s *session) load(in input, lead bool, limit int) (*load, error) {
	out := &load{input: in}
	err := s.scan(in.file, delimited.Layout{}, func(t *delimited.Table) error {
		if !t.Next() {
			return nil
		}
		l := &locator{table: t, file: in.file, shift: s.indexShift(t, in)}
		taps, labelsAt := out.tap(l, min(t.Estimate(in.file.Size), cmp.Or(limit, math.MaxInt))), [3]int{-1, -1, -1}
		labelsAt[0], labelsAt[1] = l.find(s.Layout.User.Column), l.find(s.Layout.Trial.Column)
		if c := s.Layout.Activity.Column; c.Given() && (lead || c.Name != "" && has(t, c)) {
			labelsAt[2], out.hasActivity = l.find(c), true
		}
		for more := true; more && l.err == nil; more = t.Next() {
			for _, tap := range taps {
				if err := tap.read(t, s.Layout.Rate); err != nil {
					return err
				}
			}
			if out.readLabels(t, labelsAt); limit > 0 && out.rows >= limit {
				return errEnough
			}
		}
		return l.err
	})
	if err == nil && out.rows > 0 {
		out.calibrate()
	}
	return out, err
}

func (ld *load) tap(l *locator, rows int) (taps []*tap) {
	for i, sensor := range ld.sensors {
		if i == 0 || sensor.Clock != ld.sensors[i-1].Clock {
			t := &tap{stream: &stream{file: ld.file, line: l.table.Line}, clock: sensor.Clock}
			if t.clock != nil {
				t.stampAt, t.calendar.Order = l.find(t.clock.Column), t.clock.Order
			}
			taps, ld.streams = append(taps, t), append(ld.streams, t.stream)
		}
		for _, c := range sensor.Columns {
			taps[len(taps)-1].valuesAt = append(taps[len(taps)-1].valuesAt, l.find(c))
		}
	}
	for _, t := range taps {
		t.values = make(dsp.Signal, len(t.valuesAt))
		t.stamps = make([]int64, 0, reserve(t.values, rows))
	}
	return taps
}

// read takes a block. With no clock, a row's stamp comes from its number and the rate.
func (t *tap) read(table *delimited.Table, rate float64) (err error) {
	if t.clock != nil {
		t.stamps, err = appendStamps(t.stamps, table, t.stampAt, *t.clock, &t.calendar)
	}
	for row := 0; t.clock == nil && row < table.Len(); row++ {
		t.stamps = append(t.stamps, int64(math.Round(float64(table.Before()+row)*1e9/rate)))
	}
	if err == nil {
		err = appendColumns(t.values, table, t.valuesAt)
	}
	t.incomplete = table.Missing > 0
	return err
}

func appendStamps(dst []int64, t *delimited.Table, column int, clock layout.Clock, calendar *delimited.Calendar) ([]int64,
	error) {
	if clock.Unit == layout.Date {
		return t.AppendDates(dst, column, calendar)
	}
	dst, err := t.AppendIntegers(dst, column, clock.Scale())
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

// readLabels notes the passages of a block. The columns of the user, the trial and the activity may each be -1.
func (ld *load) readLabels(t *delimited.Table, columns [3]int) {
	var texts [3]string
	var ends [3]int
	for row := 0; row < t.Len(); row = slices.Min(ends[:]) {
		for i, column := range columns {
			if column < 0 {
				ends[i] = t.Len()
			} else if ends[i] == row {
				texts[i], ends[i] = t.Label(row, column), t.RunEnd(row, column)
			}
		}
		if l := (label{texts[0], texts[1], texts[2]}); ld.passages == nil || ld.passages[len(ld.passages)-1].label != l {
			ld.passages = append(ld.passages, passage{l, ld.rows + row})
		}
	}
	ld.rows += t.Len()
}

// calibrate applies signs, scales and offsets, and corrects the clock.
func (ld *load) calibrate() {
	var columns dsp.Signal
	for _, st := range ld.streams {
		if columns = append(columns, st.values...); ld.retime != nil {
			ld.retime(st.stamps)
		}
	}
	for c, column := range columns {
		sensor := ld.sensors[c/3]
		scale, offset := sensor.Scale, sensor.Offset
		if sensor.Columns[c%3].Negated {
			scale, offset = -scale, -offset
		}
		for i := 0; i < len(column) && (scale != 1 || offset != 0); i++ {
			column[i] = float64(scale*column[i]) + offset
		}
	}
}

// passageOf gives the passage that holds a row.
func (ld *load) passageOf(row int) passage {
	return ld.passages[sort.Search(len(ld.passages), func(k int) bool { return ld.passages[k].first > row })-1]
}
