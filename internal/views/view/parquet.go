package view

import (
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/parquet-go/parquet-go"

	"daghar/internal/run/work"
)

// orderedGroup keeps its columns in a given order, where a parquet.Group would sort them as text.
type orderedGroup struct {
	parquet.Group
	fields []parquet.Field
}

func (g orderedGroup) Fields() []parquet.Field { return g.fields }

func parquetSchema(l Layout) *parquet.Schema {
	group, fields := orderedGroup{Group: parquet.Group{}}, l.fields()
	for i, name := range l.Columns() {
		node := parquet.Leaf(parquet.FloatType)
		if i >= l.Size() && fields[i-l.Size()].text != nil {
			node = parquet.Encoded(parquet.String(), &parquet.RLEDictionary)
		} else if i >= l.Size() {
			node = parquet.Leaf(parquet.Int64Type)
		}
		group.Group[name], group.fields = node, append(group.fields, parquet.Group{name: node}.Fields()...)
	}
	return parquet.NewSchema("window", group)
}

func writeParquet(ctx context.Context, pool *work.Pool, w io.Writer, c Content) error {
	const valuesInGroup = 4 << 20 // a row group is held in memory
	rows := valuesInGroup/c.Size() + 1
	options := []parquet.WriterOption{
		parquetSchema(c.Layout), parquet.CreatedBy("daghar", "1", "1"), parquet.MaxRowsPerRowGroup(int64(rows)),
		parquet.PageBufferSize(4*min(rows, c.Len) + 256), parquet.ColumnPageBuffers(parquet.NewChunkBufferPool(4 << 10)),
	}
	// Whether 0 or -0 is the least of a page depends on the processor.
	for _, name := range c.Columns()[:c.Size()] {
		options = append(options, parquet.SkipPageBounds(name))
	}
	return pool.Do(ctx, func() error {
		file, samples, fields := parquet.NewWriter(w, options...), make([]float32, c.Size()), c.fields()
		var values parquet.Row
		for i := range c.Len {
			if err := errors.Join(c.Samples(samples, i), ctx.Err()); err != nil {
				return err
			}
			values = appendValues(values[:0], samples, fields, c.Row(i))
			if _, err := file.WriteRows([]parquet.Row{values}); err != nil {
				return err
			}
		}
		return file.Close()
	})
}

func appendValues(dst parquet.Row, samples []float32, fields []field, row Row) parquet.Row {
	add := func(v parquet.Value) { dst = append(dst, v.Level(0, 0, len(dst))) }
	for _, x := range samples {
		add(parquet.FloatValue(x))
	}
	for _, f := range fields {
		if f.text != nil {
			add(parquet.ByteArrayValue([]byte(*f.text(&row))))
		} else {
			add(parquet.Int64Value(int64(*f.number(&row))))
		}
	}
	return dst
}

func damagedParquet(cause error) error {
	return fmt.Errorf("is not a whole Parquet file (%w); build it again", cause)
}

func scanParquet(r io.ReaderAt, size int64, v Visitor) (err error) {
	defer func() { // the library trusts some of the sizes in a file
		if cause := recover(); cause != nil {
			err = damagedParquet(fmt.Errorf("%v", cause))
		}
	}()
	file, err := parquet.OpenFile(r, size, parquet.SkipPageIndex(true), parquet.SkipBloomFilters(true))
	if err != nil {
		return damagedParquet(err)
	}
	var columns []string
	for _, path := range file.Schema().Columns() {
		columns = append(columns, strings.Join(path, "."))
	}
	h, err := parseHeader(columns)
	if err != nil {
		return err
	}
	if err := v.Header(h); err != nil {
		return err
	}
	reader := parquet.NewReader(file)
	defer reader.Close()
	rows, samples := make([]parquet.Row, 64), make([]float32, h.Size())
	for done := 0; ; {
		n, err := reader.ReadRows(rows)
		if err != nil && !errors.Is(err, io.EOF) {
			return damagedParquet(err)
		}
		for _, values := range rows[:n] {
			done++
			if err := h.visitParquetRow(v, samples, values); err != nil {
				return fmt.Errorf("row %d: %w", done, err)
			}
		}
		if err != nil || n == 0 {
			return nil
		}
	}
}

func (h Header) visitParquetRow(v Visitor, samples []float32, values parquet.Row) error {
	if len(values) != len(h.Names) {
		return errors.New("a column holds lists; a view has one value in each cell")
	}
	for i, column := range h.signal {
		switch value := values[column]; value.Kind() {
		case parquet.Float:
			samples[i] = value.Float()
		case parquet.Double:
			samples[i] = float32(value.Double())
		default:
			samples[i] = float32(math.NaN())
		}
	}
	return h.visitRow(v, samples, func(column int) string {
		switch value := values[column]; {
		case value.IsNull():
			return ""
		case slices.Contains([]parquet.Kind{parquet.Int32, parquet.Int64}, value.Kind()):
			return strconv.FormatInt(value.Int64(), 10)
		default:
			return value.String()
		}
	})
}
