package view

import (
	"bufio"
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"

	"github.com/klauspost/compress/zip"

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

func damagedArray(name string, cause error) error {
	return fmt.Errorf("%s cannot be read (%w); build the view again", name, cause)
}

func scanNPZ(r io.ReaderAt, size int64, v Visitor) error {
	file, err := zip.NewReader(r, size)
	if err != nil {
		return damagedArray("the archive", err)
	}
	member, err := file.Open("X.npy")
	if err != nil {
		return damagedArray("X", errors.New("it is missing"))
	}
	defer member.Close()
	x := bufio.NewReaderSize(member, 256<<10)
	a, err := readArrayHeader(x)
	if err == nil && (a.kind != 'f' || len(a.shape) != 3 || a.shape[1]*a.shape[2] > maxRow/16) {
		err = errors.New("it is not float32 of windows, channels and steps")
	}
	if err != nil {
		return damagedArray("X", err)
	}
	h, cells, err := readNPZColumns(file, a)
	if err != nil {
		return err
	}
	if err := v.Header(h); err != nil {
		return err
	}
	samples, raw := make([]float32, h.Size()), make([]byte, 4*h.Size())
	for i := range a.shape[0] {
		if _, err := io.ReadFull(x, raw); err != nil {
			return damagedArray("X", err)
		}
		for k := range samples {
			samples[k] = math.Float32frombits(binary.LittleEndian.Uint32(raw[4*k:]))
		}
		if err := h.visitRow(v, samples, func(column int) string { return cells[h.Names[column]][i] }); err != nil {
			return fmt.Errorf("row %d: %w", i+1, err)
		}
	}
	if _, err := io.Copy(io.Discard, x); err != nil {
		return damagedArray("X", err)
	}
	return nil
}

// readNPZColumns gives the header that the file would have as CSV, and the cells of the columns after the signal.
func readNPZColumns(file *zip.Reader, x npyArray) (h Header, cells map[string][]string, err error) {
	read := func(name string, n int) ([]string, error) {
		member, err := file.Open(name)
		if err != nil {
			return nil, nil // parseHeader reports a missing array if it is a required one
		}
		defer member.Close()
		list, err := readCells(bufio.NewReader(member))
		if err == nil && len(list) != n {
			err = fmt.Errorf("it has %d values, and X has %d", len(list), n)
		}
		if err != nil {
			return nil, damagedArray(name, err)
		}
		return append([]string{}, list...), nil
	}
	l := Layout{Steps: x.shape[2], HasPosition: true}
	if l.Channels, err = read("channels.npy", x.shape[1]); err != nil {
		return h, nil, err
	}
	columns, cells := l.Columns()[:l.Size()], map[string][]string{}
	for _, f := range l.fields() {
		if cells[f.name], err = read(arrayName(f.name), x.shape[0]); err != nil {
			return h, nil, err
		} else if cells[f.name] != nil {
			columns = append(columns, f.name)
		}
	}
	h, err = parseHeader(columns)
	return h, cells, err
}
