package formats

import (
	"errors"
	"math"
	"slices"
	"time"

	"daghar/internal/files/delimited"
	"daghar/internal/ingest/layout"
	"daghar/internal/ingest/stream"
	"daghar/internal/numeric/dsp"
)

// inColumns describes a sensor whose cells are its values. The clock may be nil.
func inColumns(sensor stream.Sensor, clock *layout.Clock, columns ...layout.Column) layout.Sensor {
	return layout.Sensor{Sensor: sensor, Clock: clock, Columns: columns, Scale: 1}
}

// columnsFrom gives three columns from a number on.
func columnsFrom(first int) []layout.Column {
	return []layout.Column{layout.Numbered(first), layout.Numbered(first + 1), layout.Numbered(first + 2)}
}

// columnsXYZ gives the columns named with a prefix and x, y and z.
func columnsXYZ(prefix string) []layout.Column {
	return []layout.Column{layout.Named(prefix + "x"), layout.Named(prefix + "y"), layout.Named(prefix + "z")}
}

// A columnReader parses the columns of one stream.
type columnReader struct {
	sensors  []layout.Sensor // on one clock
	stampAt  int
	valuesAt []int
	calendar delimited.Calendar
	chunk    stream.Chunk // the rows so far
}

// columnReaders gives neighbours on one clock a reader together.
func columnReaders(t *table, sensors []layout.Sensor) (readers []*columnReader) {
	for i, sensor := range sensors {
		if i == 0 || sensor.Clock != sensors[i-1].Clock || sensor.Hold+sensors[i-1].Hold > 0 {
			r := &columnReader{}
			if readers = append(readers, r); sensor.Clock != nil {
				r.stampAt, r.calendar.Order = t.find(sensor.Clock.Column), sensor.Clock.Order
			}
		}
		r := readers[len(readers)-1]
		r.sensors = append(r.sensors, sensor)
		for _, c := range sensor.Columns {
			r.valuesAt = append(r.valuesAt, t.find(c))
		}
	}
	return readers
}

func (r *columnReader) describe() (sensors []stream.Sensor) {
	for _, sensor := range r.sensors {
		sensors = append(sensors, sensor.Sensor)
	}
	return sensors
}

// start begins a chunk at a data row, with room for some rows.
func (r *columnReader) start(first, rows int) {
	r.chunk = stream.Chunk{First: first, Values: dsp.NewSignal(len(r.valuesAt), rows)}
	for c, column := range r.chunk.Values {
		r.chunk.Values[c] = column[:0]
	}
	if r.sensors[0].Clock != nil {
		r.chunk.Stamps = make([]int64, 0, rows)
	}
}

// read adds the table's block to the chunk.
func (r *columnReader) read(t *delimited.Table) (err error) {
	c, missing := &r.chunk, t.Missing
	if clock := r.sensors[0].Clock; clock != nil {
		if c.Stamps, err = appendStamps(c.Stamps, t, r.stampAt, *clock, &r.calendar); err != nil {
			return err
		}
		earliest := time.Date(max(clock.Since, 1970), 1, 1, 0, 0, 0, 0, time.UTC).UnixNano()
		for i := len(c.Stamps) - t.Len(); clock.Since > 0 && i < len(c.Stamps); i++ {
			if c.Stamps[i] < earliest {
				c.Stamps[i], c.Incomplete = stream.NoStamp, true
			}
		}
	}
	for k := 0; k < len(c.Values) && err == nil; k++ {
		c.Values[k], err = t.AppendFloats(c.Values[k], r.valuesAt[k])
	}
	c.Incomplete = c.Incomplete || t.Missing > missing
	return err
}

// finish gives the chunk, with signs, scales and offsets applied.
func (r *columnReader) finish() stream.Chunk {
	columns := r.chunk.Values
	for _, sensor := range r.sensors {
		for _, c := range sensor.Columns {
			scale, offset, values := sensor.Scale, sensor.Offset, columns[0]
			if columns = columns[1:]; c.Negated {
				scale, offset = -scale, -offset
			}
			for i := 0; i < len(values) && (scale != 1 || offset != 0); i++ {
				values[i] = float64(scale*values[i]) + offset
			}
		}
	}
	return r.chunk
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
			"correct it, or declare `unit: %s` under `time`", large.Value, clock.Unit, unit)
	}
	for row := 0; err != nil && row < min(t.Len(), 3); row++ {
		if delimited.IsDate(t.Text(row, column)) {
			return nil, t.Errorf(row, "%.40q is a date and no number of %s; declare `unit: date` under `time`", t.Text(row, column),
				clock.Unit)
		}
	}
	return dst, err
}

// indexShift is 1 if the first column only counts the rows, though the recipe takes it for something else.
func indexShift(t *delimited.Table, in input) int {
	columns := slices.Clone(in.labels[:])
	for _, sensor := range in.sensors {
		if columns = append(columns, sensor.Columns...); sensor.Clock != nil && (sensor.Clock.Unit != "ms" || t.Header != nil) {
			columns = append(columns, sensor.Clock.Column)
		}
	}
	takesFirst := slices.ContainsFunc(columns, func(c layout.Column) bool { return c.Number == 1 })
	takesLast := slices.ContainsFunc(columns, func(c layout.Column) bool { return c.Number >= t.Columns() })
	unnamed := t.Header == nil || slices.Contains([]string{"", "index", "unnamed: 0"}, layout.Bare(t.Header[0]))
	if t.Counted && takesFirst && unnamed && !takesLast {
		return 1
	}
	return 0
}
