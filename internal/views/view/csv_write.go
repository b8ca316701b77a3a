package view

import (
	"context"
	"io"
	"strconv"

	"daghar/internal/files/delimited"
	"daghar/internal/run/work"
)

// writeCSV formats the rows on the pool's workers and writes them in order.
func writeCSV(ctx context.Context, pool *work.Pool, w io.Writer, c Content) error {
	if _, err := w.Write(delimited.AppendRow(nil, c.Columns()...)); err != nil {
		return err
	}
	fields, size := c.fields(), c.Size()
	return c.writeBlocks(ctx, pool, w, true, func(b *block) {
		for i := range b.rows {
			b.bytes = appendFields(delimited.AppendFloats(b.bytes, b.samples[i*size:(i+1)*size]), fields, &b.rows[i])
		}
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
