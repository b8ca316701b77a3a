package view

import (
	"bufio"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"math"
	"strconv"
	"strings"

	"daghar/internal/files/delimited"
)

// maxRow is the longest row of a view, in bytes.
const maxRow = 64 << 20

// scanCSV takes plain CSV only, as the programs that read views do.
func scanCSV(r io.ReaderAt, size int64, v Visitor) error {
	limit := &io.LimitedReader{R: io.NewSectionReader(r, 0, size)}
	text := csv.NewReader(bufio.NewReaderSize(limit, 256<<10))
	text.ReuseRecord = true
	var h Header
	var samples []float32
	for line := 0; ; {
		limit.N = maxRow
		cells, err := text.Read()
		fault, isFault := errors.AsType[*csv.ParseError](err)
		switch {
		case limit.N == 0:
			return lineError{line + 1, fmt.Errorf("the row is longer than %d MiB; is this a view?", maxRow>>20)}
		case isFault:
			return lineError{fault.Line, fmt.Errorf("%w; the file is cut short or damaged, so build it again", fault.Err)}
		case errors.Is(err, io.EOF) && h.Names == nil:
			return errors.New("is empty; build the view again")
		case errors.Is(err, io.EOF):
			return nil
		case err != nil:
			return err
		}
		if line, _ = text.FieldPos(0); h.Names != nil {
			h.parseSamples(samples, cells)
			err = h.visitRow(v, samples, func(column int) string { return delimited.Unescape(cells[column]) })
		} else if h, err = parseHeader(unescapeNames(cells)); err == nil {
			samples, err = make([]float32, h.Size()), v.Header(h)
		}
		if err != nil {
			return lineError{line, err}
		}
	}
}

func unescapeNames(cells []string) []string {
	cells[0] = strings.TrimPrefix(cells[0], "\uFEFF")
	for i, cell := range cells {
		cells[i] = delimited.Unescape(cell)
	}
	return cells
}

// parseSamples gives NaN for a cell that is not a number, which visitRow then reports.
func (h Header) parseSamples(dst []float32, cells []string) {
	for i, column := range h.signal {
		x, err := strconv.ParseFloat(cells[column], 32)
		if err != nil {
			x = math.NaN()
		}
		dst[i] = float32(x)
	}
}
