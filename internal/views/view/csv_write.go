package view

import (
	"context"
	"io"
	"strconv"
	"sync"

	"daghar/internal/files/delimited"
	"daghar/internal/run/work"
)

// A chunk is the scratch memory for some rows.
type chunk struct {
	samples []float32
	text    []byte
}

var chunks = sync.Pool{New: func() any { return new(chunk) }}

// writeCSV formats the rows on the pool's workers and writes them in order.
func writeCSV(ctx context.Context, pool *work.Pool, w io.Writer, c Content) error {
	if _, err := w.Write(delimited.AppendRow(nil, c.Columns()...)); err != nil {
		return err
	}
	const valuesAtOnce = 32 << 10
	rows, fields := valuesAtOnce/c.Size()+1, c.fields()
	return work.Ordered(ctx, pool, (c.Len+rows-1)/rows, func(task int) (*chunk, error) {
		ch := chunks.Get().(*chunk)
		ch.text, ch.samples = ch.text[:0], append(ch.samples[:0], make([]float32, c.Size())...)
		var row Row
		for i := task * rows; i < min((task+1)*rows, c.Len); i++ {
			if err := c.Samples(ch.samples, i); err != nil {
				return nil, err
			}
			row = c.Row(i)
			ch.text = appendFields(delimited.AppendFloats(ch.text, ch.samples), fields, &row)
		}
		return ch, nil
	}, func(ch *chunk) error {
		defer chunks.Put(ch)
		_, err := w.Write(ch.text)
		return err
	})
}

// appendFields ends a line.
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
