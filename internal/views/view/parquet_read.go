package view

import (
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/parquet-go/parquet-go"
)

func damagedParquet(cause error) error {
	return fmt.Errorf("is not a whole Parquet file (%w); build it again", cause)
}

func scanParquet(r io.ReaderAt, size int64, v Visitor) (err error) {
	defer func() { // the library trusts some of the sizes in a file
		if cause := recover(); cause != nil {
			err = damagedParquet(fmt.Errorf("%v", cause))
		}
	}()
	var h Header
	done := 0
	for file, err := range parquetPieces(r, size, maxWholeFooter) {
		if err != nil {
			return damagedParquet(err)
		}
		if h.Names == nil {
			if h, err = visitParquetHeader(file, v); err != nil {
				return err
			}
		}
		if done, err = h.visitParquetRows(file, v, done); err != nil {
			return err
		}
	}
	return nil
}

func visitParquetHeader(file *parquet.File, v Visitor) (Header, error) {
	var columns []string
	for _, path := range file.Schema().Columns() {
		columns = append(columns, strings.Join(path, "."))
	}
	h, err := parseHeader(columns)
	if err != nil {
		return h, err
	}
	for _, group := range file.RowGroups() {
		h.Stated += int(group.NumRows())
	}
	h.Stated = max(h.Stated, int(file.NumRows()))
	return h, v.Header(h)
}

// visitParquetRows takes the number of rows before the file's, and gives it with them added.
func (h Header) visitParquetRows(file *parquet.File, v Visitor, done int) (int, error) {
	const valuesAtOnce = 32 << 10
	reader := parquet.NewReader(file)
	defer reader.Close()
	rows, samples := make([]parquet.Row, min(max(valuesAtOnce/len(h.Names), 8), 64)), make([]float32, h.Size())
	for {
		n, err := reader.ReadRows(rows)
		if err != nil && !errors.Is(err, io.EOF) {
			return done, damagedParquet(err)
		}
		for _, values := range rows[:n] {
			done++
			if err := h.visitParquetRow(v, samples, values); err != nil {
				return done, fmt.Errorf("row %d: %w", done, err)
			}
		}
		if err != nil || n == 0 {
			return done, nil
		}
	}
}

func (h Header) visitParquetRow(v Visitor, samples []float32, values parquet.Row) error {
	if len(values) != len(h.Names) {
		return errors.New("a column holds lists; a view has one value in each cell")
	}
	for i, column := range h.signal {
		switch value := values[column]; value.Kind() {
		case parquet.Float:
			samples[i] = value.Float()
		case parquet.Double:
			samples[i] = float32(value.Double())
		default:
			samples[i] = float32(math.NaN())
		}
	}
	return h.visitRow(v, samples, func(column int) string {
		switch value := values[column]; {
		case value.IsNull():
			return ""
		case slices.Contains([]parquet.Kind{parquet.Int32, parquet.Int64}, value.Kind()):
			return strconv.FormatInt(value.Int64(), 10)
		default:
			return value.String()
		}
	})
}
