package view

import (
	"bufio"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"

	"github.com/klauspost/compress/zip"
)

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
	if err == nil && (a.kind != 'f' || len(a.shape) != 3 || max(a.shape[1], a.shape[2]) > maxRow/16 ||
		a.shape[1]*a.shape[2] > maxRow/16) {
		err = errors.New("it is not float32 of windows, channels and steps")
	}
	if err != nil {
		return damagedArray("X", err)
	}
	h, cells, err := openNPZColumns(file, a)
	if err != nil {
		return err
	}
	h.Stated = a.shape[0]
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
		for k, c := range cells {
			if err := c.advance(); err != nil {
				return damagedArray(arrayName(h.Names[len(samples)+k]), err)
			}
		}
		if err := h.visitRow(v, samples, func(column int) string { return cells[column-len(samples)].cell }); err != nil {
			return fmt.Errorf("row %d: %w", i+1, err)
		}
	}
	if _, err := io.Copy(io.Discard, x); err != nil {
		return damagedArray("X", err)
	}
	return nil
}

// openNPZColumns gives the header that the file would have as CSV, and a reader for each column after the signal.
func openNPZColumns(file *zip.Reader, x npyArray) (h Header, cells []*cellReader, err error) {
	l := Layout{Steps: x.shape[2], HasPosition: true, HasClock: true} // every column that a file may have
	channels, err := openList(file, "channels.npy", x.shape[1])
	if err != nil {
		return h, nil, err
	}
	for channels != nil && len(l.Channels) < x.shape[1] {
		if err := channels.advance(); err != nil {
			return h, nil, damagedArray("channels.npy", err)
		}
		l.Channels = append(l.Channels, channels.cell)
	}
	columns := l.Columns()[:l.Size()]
	for _, f := range l.fields() {
		if c, err := openList(file, arrayName(f.name), x.shape[0]); err != nil {
			return h, nil, err
		} else if c != nil {
			columns, cells = append(columns, f.name), append(cells, c)
		}
	}
	h, err = parseHeader(columns)
	return h, cells, err
}

// openList opens a member that must hold n cells. It reads it through first, so that no damaged cell is handed on. It gives
// nil for a missing one, which parseHeader reports if it is required. A member holds nothing that needs closing.
func openList(file *zip.Reader, name string, n int) (c *cellReader, err error) {
	for _, isTrial := range []bool{true, false} {
		member, missing := file.Open(name)
		if missing != nil {
			return nil, nil
		}
		if c, err = newCellReader(member); err == nil && isTrial {
			err = c.skipAll()
		}
		if err == nil && c.shape[0] != n {
			err = fmt.Errorf("it has %d values, and X has %d", c.shape[0], n)
		}
		if err != nil {
			return nil, damagedArray(name, err)
		}
	}
	return c, nil
}
