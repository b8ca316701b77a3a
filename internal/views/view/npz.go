package view

import (
	"context"
	"encoding/binary"
	"errors"
	"io"
	"math"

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

func writeNPZ(ctx context.Context, pool *work.Pool, w io.Writer, c Content) error {
	members := []archive.Member{
		{Name: "X.npy", Write: func(w io.Writer) error { return writeSamples(ctx, w, c) }},
		archive.Bytes("channels.npy", textArray(c.Channels)),
	}
	for _, f := range c.fields() {
		var texts []string
		var numbers []int
		for i := range c.Len {
			if row := c.Row(i); f.text != nil {
				texts = append(texts, *f.text(&row))
			} else {
				numbers = append(numbers, *f.number(&row))
			}
		}
		if f.text != nil {
			members = append(members, archive.Bytes(arrayName(f.name), textArray(texts)))
		} else {
			members = append(members, archive.Bytes(arrayName(f.name), integerArray(numbers)))
		}
	}
	return pool.Do(ctx, func() error { return archive.Zip(w, archive.Stored, members) })
}

func writeSamples(ctx context.Context, w io.Writer, c Content) error {
	out, samples := npyArray{'f', 4, []int{c.Len, len(c.Channels), c.Steps}}.header(), make([]float32, c.Size())
	for i := range c.Len {
		if err := errors.Join(c.Samples(samples, i), ctx.Err()); err != nil {
			return err
		}
		for _, x := range samples {
			out = binary.LittleEndian.AppendUint32(out, math.Float32bits(x))
		}
		if len(out) >= 256<<10 {
			if _, err := w.Write(out); err != nil {
				return err
			}
			out = out[:0]
		}
	}
	_, err := w.Write(out)
	return err
}
