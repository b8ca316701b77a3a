package formats

import (
	"slices"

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
	sensors []layout.Sensor // on one clock
	clockColumns
	valuesAt []int
	tagsAt   []int
	aside    *sideColumn[int64] // has the stamps, if they are in a file of their own
	chunk    stream.Chunk       // the rows so far
	tagged   []bool             // of each of them, whether it is the sensor's; nil if all are
}

// columnReaders gives neighbours on one clock a reader together.
func columnReaders(t *table, sensors []layout.Sensor) (readers []*columnReader) {
	for i, sensor := range sensors {
		if i == 0 || sensor.Clock != sensors[i-1].Clock || sensor.Hold+sensors[i-1].Hold > 0 ||
			!slices.Equal(sensor.Tags, sensors[i-1].Tags) {
			r := &columnReader{}
			if readers = append(readers, r); sensor.Clock != nil && sensor.Clock.Files == nil {
				r.findClock(t, *sensor.Clock)
			}
			r.tagsAt = t.findTags(sensor.Tags)
		}
		r := readers[len(readers)-1]
		r.sensors = append(r.sensors, sensor)
		for _, c := range sensor.Columns {
			r.valuesAt = append(r.valuesAt, t.find(c))
		}
	}
	return readers
}

// sensorsOf gives the reader's sensors as a list has them, which may be that of an exception.
func (r *columnReader) sensorsOf(list []layout.Sensor) []layout.Sensor {
	sensors := slices.Clone(r.sensors)
	for i, own := range sensors {
		if at := slices.IndexFunc(list, func(s layout.Sensor) bool { return s.Name == own.Name }); at >= 0 {
			sensors[i] = list[at]
		}
	}
	return sensors
}

// start begins a chunk at a data row, with room for some rows.
func (r *columnReader) start(first, rows int) {
	r.tagged = nil
	r.chunk = stream.Chunk{First: first, Values: dsp.NewSignal(len(r.valuesAt), rows)}
	for c, column := range r.chunk.Values {
		r.chunk.Values[c] = column[:0]
	}
	if r.sensors[0].Clock != nil {
		r.chunk.Stamps = make([]int64, 0, rows)
	}
}

// read adds the table's block to the chunk. After an error, the chunk is as it was.
func (r *columnReader) read(t *table) (err error) {
	c, missing := r.chunk, t.Missing
	c.Values = slices.Clone(c.Values)
	if r.aside != nil {
		stamps, fault := r.aside.take(t)
		c.Stamps, c.Incomplete, err = append(c.Stamps, stamps...), c.Incomplete || slices.Contains(stamps, stream.NoStamp), fault
	} else if c.Stamps != nil {
		c.Stamps, err = r.appendTo(c.Stamps, t)
	}
	for k := 0; k < len(c.Values) && err == nil; k++ {
		c.Values[k], err = t.AppendFloats(c.Values[k], r.valuesAt[k])
	}
	if err != nil {
		return err
	}
	for row := 0; r.tagsAt != nil && row < t.Len(); row++ {
		r.tagged = append(r.tagged, t.hasTags(row, r.tagsAt, r.sensors[0].Tags))
	}
	c.Incomplete = c.Incomplete || t.Missing > missing
	r.chunk = c
	return nil
}

// scale applies signs, scales and offsets in place.
func scale(columns dsp.Signal, sensors []layout.Sensor) {
	for _, sensor := range sensors {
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
