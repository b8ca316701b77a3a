package view

import (
	"context"
	"io"
	"strconv"
	"sync"

	"daghar/internal/files/delimited"
	"daghar/internal/run/work"
)

// A rowBuffer is the scratch memory for some rows.
type rowBuffer struct {
	samples []float32
	text    []byte
}

var rowBuffers = sync.Pool{New: func() any { return new(rowBuffer) }}

// writeCSV formats the rows on the pool's workers and writes them in order.
func writeCSV(ctx context.Context, pool *work.Pool, w io.Writer, c Content) error {
	if _, err := w.Write(delimited.AppendRow(nil, c.Columns()...)); err != nil {
		return err
	}
	const valuesAtOnce = 32 << 10
	rows, fields := valuesAtOnce/c.Size()+1, c.fields()
	return work.Ordered(ctx, pool, (c.Len+rows-1)/rows, func(task int) (*rowBuffer, error) {
		buffer := rowBuffers.Get().(*rowBuffer)
		buffer.text, buffer.samples = buffer.text[:0], append(buffer.samples[:0], make([]float32, c.Size())...)
		var row Row
		for i := task * rows; i < min((task+1)*rows, c.Len); i++ {
			if err := c.Samples(buffer.samples, i); err != nil {
				return nil, err
			}
			row = c.Row(i)
			buffer.text = appendFields(delimited.AppendFloats(buffer.text, buffer.samples), fields, &row)
		}
		return buffer, nil
	}, func(buffer *rowBuffer) error {
		defer rowBuffers.Put(buffer)
		_, err := w.Write(buffer.text)
		return err
	})
}

// appendFields appends the columns that follow the signal, and the line end.
func appendFields(dst []byte, fields []field, row *Row) []byte {
	for _, f := range fields {
		if f.text != nil {
			dst = delimited.AppendText(dst, *f.text(row))
		} else {
			dst = strconv.AppendInt(dst, int64(*f.number(row)), 10)
		}
		dst = append(dst, ',')
	}
	dst[len(dst)-1] = '\n'
	return dst
}
