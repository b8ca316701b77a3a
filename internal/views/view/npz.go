package view

import (
	"context"
	"encoding/binary"
	"io"
	"math"
	"slices"
	"sync"
	"unicode/utf8"

	"daghar/internal/files/archive"
	"daghar/internal/run/work"
)

// arrayName gives the member of an npz file that holds a column.
func arrayName(column string) string {
	if column == ClassColumn {
		return "y.npy"
	}
	return column + ".npy"
}

// writeNPZ goes through the rows once for each array. While it writes the samples, it learns how wide the texts are.
func writeNPZ(ctx context.Context, pool *work.Pool, w io.Writer, c Content) error {
	array := func(w io.Writer, a npyArray, encode func(*block)) error {
		if _, err := w.Write(a.header()); err != nil {
			return err
		}
		return c.writeBlocks(ctx, pool, w, a.kind == 'f', encode)
	}
	var mu sync.Mutex
	fields, widths := c.fields(), map[string]int{}
	members := []archive.Member{{Name: "X.npy", Write: func(w io.Writer) error {
		return array(w, npyArray{'f', 4, []int{c.Len, len(c.Channels), c.Steps}}, func(b *block) {
			b.bytes = slices.Grow(b.bytes, 4*len(b.samples))[:4*len(b.samples)]
			for i, x := range b.samples {
				binary.LittleEndian.PutUint32(b.bytes[4*i:], math.Float32bits(x))
			}
			for _, f := range fields {
				width := f.widest(b.rows)
				mu.Lock()
				widths[f.name] = max(widths[f.name], width)
				mu.Unlock()
			}
		})
	}}, archive.Bytes("channels.npy", textArray(c.Channels))}
	for _, f := range fields {
		members = append(members, archive.Member{Name: arrayName(f.name), Write: func(w io.Writer) error {
			a := npyArray{'i', 8, []int{c.Len}}
			if f.text != nil {
				a.kind, a.width = 'U', max(widths[f.name], 1)
			}
			return array(w, a, func(b *block) {
				for i := range b.rows {
					if f.text != nil {
						b.bytes = a.appendText(b.bytes, *f.text(&b.rows[i]))
					} else {
						b.bytes = binary.LittleEndian.AppendUint64(b.bytes, uint64(*f.number(&b.rows[i])))
					}
				}
			})
		}})
	}
	return archive.Zip(w, archive.Stored, members)
}

// widest gives the most characters that the field has in some rows, which is 0 for a number.
func (f field) widest(rows []Row) (width int) {
	for i := 0; i < len(rows) && f.text != nil; i++ {
		if text := *f.text(&rows[i]); len(text) > width {
			width = max(width, utf8.RuneCountInString(text))
		}
	}
	return width
}
