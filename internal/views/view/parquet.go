package view

import (
	"context"
	"errors"
	"io"
	"math"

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
	// Every column gets its bounds: the library writes a page index in any case, and fills it with zeros if they are skipped.
	file := parquet.NewWriter(w,
		parquetSchema(c.Layout), parquet.CreatedBy("daghar", "1", "1"), parquet.MaxRowsPerRowGroup(int64(rows)),
		parquet.PageBufferSize(4*min(rows, c.Len)+256), parquet.ColumnPageBuffers(parquet.NewChunkBufferPool(4<<10)),
		parquet.ColumnIndexSizeLimit(func([]string) int { return math.MaxInt }), // a text that is cut may not be UTF-8
	)
	return pool.Do(ctx, func() error {
		var idle []*parquet.ConcurrentRowGroupWriter
		groups := work.NewSequence(pool, func(group *parquet.ConcurrentRowGroupWriter) error {
			_, err := group.Commit()
			idle = append(idle, group)
			return err
		})
		for first, err := 0, error(nil); first < c.Len && err == nil; first += rows {
			if len(idle) == 0 {
				idle = append(idle, file.BeginRowGroup())
			}
			group := idle[len(idle)-1]
			idle = idle[:len(idle)-1]
			err = groups.Add(func() (*parquet.ConcurrentRowGroupWriter, error) {
				return group, fillRowGroup(ctx, group, c, first, min(first+rows, c.Len))
			})
		}
		if err := groups.Wait(); err != nil {
			return err
		}
		return file.Close()
	})
}

func fillRowGroup(ctx context.Context, group *parquet.ConcurrentRowGroupWriter, c Content, first, end int) error {
	b, fields, size := blocks.Get().(*block), c.fields(), c.Size()
	defer blocks.Put(b)
	values := make([]parquet.Row, 1) // pages end where they would if rows came one by one
	for ; first < end; first += len(b.rows) {
		if err := errors.Join(b.read(c, first, min(c.rowsInBlock(), end-first), true), ctx.Err()); err != nil {
			return err
		}
		for i := range b.rows {
			values[0] = appendValues(values[0][:0], b.samples[i*size:(i+1)*size], fields, &b.rows[i])
			if _, err := group.WriteRows(values); err != nil {
				return err
			}
		}
	}
	return nil
}

func appendValues(dst parquet.Row, samples []float32, fields []field, row *Row) parquet.Row {
	add := func(v parquet.Value) { dst = append(dst, v.Level(0, 0, len(dst))) }
	for _, x := range samples {
		add(parquet.FloatValue(x))
	}
	for _, f := range fields {
		if f.text != nil {
			add(parquet.ByteArrayValue([]byte(*f.text(row))))
		} else {
			add(parquet.Int64Value(int64(*f.number(row))))
		}
	}
	return dst
}
