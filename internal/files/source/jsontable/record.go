package jsontable

import "github.com/go-json-experiment/json/jsontext"

const errLargeRecord limitError = "one record holds more than 64 MiB of values; " +
	"give each recording a file of its own, or save the samples as CSV"

// A cell is the text between two offsets of a recordReader's text.
type cell struct{ column, start, end int }

// A record is an element of an array of samples. It gives one row, or one for each element of the arrays that it spreads.
type record struct {
	cells   []cell
	aligned []*record // elements of arrays that run side by side
	listed  []*record // elements that have keys
}

// A recordReader holds one record at a time.
type recordReader struct {
	record
	text, key []byte
	others    []byte // the values that have no column, as key=value
	size      int    // bytes held, roughly
}

func (r *recordReader) read(d *jsontext.Decoder, s *shape) error {
	r.record, r.text, r.others, r.size = record{cells: r.cells[:0]}, r.text[:0], r.others[:0], 0
	return r.value(d, s, 0, &r.record)
}

// value reads the next value, whose columns start at first.
func (r *recordReader) value(d *jsontext.Decoder, s *shape, first int, into *record) (err error) {
	const largest, overhead = 64 << 20, 32
	if r.size += overhead; r.size+len(r.text)+len(r.others) > largest {
		return errLargeRecord
	}
	switch kind := d.PeekKind(); {
	case kind == '{':
		return within(d, func(int) error { return r.field(d, s, first, into) })
	case kind == '[':
		return within(d, func(i int) error { return r.element(d, s, i, first, into) })
	case kind == 'n':
		return d.SkipValue()
	case !s.hasColumn:
		return r.other(d)
	}
	start := len(r.text)
	r.text, err = scalar(r.text, d)
	into.cells = append(into.cells, cell{first, start, len(r.text)})
	return err
}

func (r *recordReader) field(d *jsontext.Decoder, s *shape, first int, into *record) (err error) {
	if r.key, err = scalar(r.key[:0], d); err != nil {
		return err
	}
	if field := s.fields[string(clipped(r.key))]; field != nil {
		return r.value(d, field, first+field.offset, into)
	}
	return r.other(d)
}

func (r *recordReader) element(d *jsontext.Decoder, s *shape, i, first int, into *record) error {
	first += s.itemOffset
	switch {
	case s.item == nil || !s.spreads && i >= s.longest:
		return r.other(d)
	case !s.spreads:
		return r.value(d, s.item, first+i*s.item.width, into)
	case s.item.keys != nil:
		into.listed = append(into.listed, new(record))
		return r.value(d, s.item, first, into.listed[len(into.listed)-1])
	case i == len(into.aligned):
		into.aligned = append(into.aligned, new(record))
	}
	return r.value(d, s.item, first, into.aligned[i])
}

// other keeps a value that the survey did not foresee.
func (r *recordReader) other(d *jsontext.Decoder) error {
	value, err := d.ReadValue()
	if len(r.others) > 0 {
		r.others = append(r.others, ' ')
	}
	r.others = append(append(append(r.others, clipped(r.key)...), '='), value...)
	return err
}

// eachRow fills the cells of row that columns names, and calls emit, for each row of a record.
func (r *recordReader) eachRow(from *record, row [][]byte, columns []int, emit func()) {
	for _, c := range from.cells {
		row[columns[c.column]] = r.text[c.start:c.end]
	}
	if from.aligned == nil && from.listed == nil {
		emit()
	}
	for _, below := range [...][]*record{from.aligned, from.listed} {
		for _, inner := range below {
			r.eachRow(inner, row, columns, emit)
		}
	}
	for _, c := range from.cells {
		row[columns[c.column]] = nil
	}
}
