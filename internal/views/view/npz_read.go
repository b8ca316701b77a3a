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
