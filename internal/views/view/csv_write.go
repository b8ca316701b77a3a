package view

import (
	"context"
	"io"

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
		text := delimited.Rows(b.bytes)
		for i := range b.rows {
			text.Floats(b.samples[i*size : (i+1)*size])
			for _, f := range fields {
				if f.text != nil {
					text.Text(*f.text(&b.rows[i]))
				} else {
					text.Int(*f.number(&b.rows[i]))
				}
			}
			text.EndRow()
		}
		b.bytes = text
	})
}
