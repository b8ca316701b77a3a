package view

import (
	"bytes"
	"errors"
	"io"
	"slices"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/parquet-go/parquet-go"
)

// Query engines skip the row groups and pages whose bounds exclude what is asked for, so a wrong bound loses rows.
func TestParquetStatesTheTrueBoundsOfEveryColumn(t *testing.T) {
	c, _ := madeUp(5500, 400) // two row groups, which one worker fills with the same writer
	read := c.Read
	c.Read = func(first int, rows []Row, samples []float32) error {
		err := read(first, rows, samples)
		for i := range rows {
			rows[i].Source = "a" + strings.Repeat("é", 20) + rows[i].Source // a bound that is cut short would split a letter
		}
		return err
	}
	var content bytes.Buffer
	if err := Write(t.Context(), nil, "parquet", &content, c); err != nil {
		t.Fatal(err)
	}
	file, err := parquet.OpenFile(bytes.NewReader(content.Bytes()), int64(content.Len()))
	if err != nil {
		t.Fatal(err)
	}
	if len(file.RowGroups()) != 2 {
		t.Fatalf("got %d row groups", len(file.RowGroups()))
	}
	names := c.Columns()
	for _, group := range file.RowGroups() {
		for i, chunk := range group.ColumnChunks() {
			checkBounds(t, names[i], chunk.(*parquet.FileColumnChunk))
		}
	}
}

// checkBounds compares the statistics and the page index of a row group's column with its values.
func checkBounds(t *testing.T, name string, chunk *parquet.FileColumnChunk) {
	t.Helper()
	compare := chunk.Type().Compare
	requireBounds := func(what string, low, high parquet.Value, values []parquet.Value) {
		least, greatest := slices.MinFunc(values, compare), slices.MaxFunc(values, compare)
		if compare(low, least) != 0 || compare(high, greatest) != 0 || !utf8.ValidString(low.String()+high.String()) {
			t.Fatalf("%s: %s runs from %q to %q, but states %q and %q", name, what, least, greatest, low, high)
		}
	}
	index, err := chunk.ColumnIndex()
	if err != nil {
		t.Fatal(err)
	}
	pages := chunk.Pages()
	defer pages.Close()
	var lows, highs []parquet.Value
	for i := range index.NumPages() {
		values := nextPage(t, pages)
		requireBounds("a page", index.MinValue(i), index.MaxValue(i), values)
		lows, highs = append(lows, index.MinValue(i)), append(highs, index.MaxValue(i))
	}
	low, high, _ := chunk.Bounds()
	requireBounds("a row group", low, high, slices.Concat(lows, highs))
	if index.IsDescending() {
		slices.Reverse(lows)
		slices.Reverse(highs)
	}
	isSorted := slices.IsSortedFunc(lows, compare) && slices.IsSortedFunc(highs, compare)
	if (index.IsAscending() || index.IsDescending()) && !isSorted {
		t.Fatalf("%s: the index states an order that its pages do not have", name)
	}
}

func nextPage(t *testing.T, pages parquet.Pages) []parquet.Value {
	t.Helper()
	page, err := pages.ReadPage()
	if err != nil {
		t.Fatal(err)
	}
	values := make([]parquet.Value, page.NumValues())
	n, err := page.Values().ReadValues(values)
	if n != len(values) || err != nil && !errors.Is(err, io.EOF) {
		t.Fatalf("read %d of %d values: %v", n, len(values), err)
	}
	return values
}
