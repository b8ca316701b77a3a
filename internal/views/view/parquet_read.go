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
	file, err := parquet.OpenFile(r, size, parquet.SkipPageIndex(true), parquet.SkipBloomFilters(true))
	if err != nil {
		return damagedParquet(err)
	}
	var columns []string
	for _, path := range file.Schema().Columns() {
		columns = append(columns, strings.Join(path, "."))
	}
	h, err := parseHeader(columns)
	if err != nil {
		return err
	}
	if err := v.Header(h); err != nil {
		return err
	}
	reader := parquet.NewReader(file)
	defer reader.Close()
	rows, samples := make([]parquet.Row, 64), make([]float32, h.Size())
	for done := 0; ; {
		n, err := reader.ReadRows(rows)
		if err != nil && !errors.Is(err, io.EOF) {
			return damagedParquet(err)
		}
		for _, values := range rows[:n] {
			done++
			if err := h.visitParquetRow(v, samples, values); err != nil {
				return fmt.Errorf("row %d: %w", done, err)
			}
		}
		if err != nil || n == 0 {
			return nil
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
