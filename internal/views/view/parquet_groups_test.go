package view

import (
	"bytes"
	"slices"
	"testing"

	"github.com/parquet-go/parquet-go"
)

func TestALargeFooterIsReadAGroupAtATime(t *testing.T) {
	type row struct {
		Number int64
		Text   string `parquet:",dict"`
	}
	var file bytes.Buffer
	want := []row{{1, "a"}, {2, "b"}, {3, "a"}, {4, "c"}, {5, "c"}}
	if err := parquet.Write(&file, want, parquet.MaxRowsPerRowGroup(2)); err != nil {
		t.Fatal(err)
	}
	for maxFooter, wantPieces := range map[int64]int{0: 3, maxWholeFooter: 1} {
		var got []row
		pieces := 0
		for piece, err := range parquetPieces(bytes.NewReader(file.Bytes()), int64(file.Len()), maxFooter) {
			if pieces++; err != nil {
				t.Fatal(err)
			}
			rows := make([]row, 10)
			n, _ := parquet.NewGenericReader[row](piece).Read(rows)
			got = append(got, rows[:n]...)
		}
		if pieces != wantPieces || !slices.Equal(got, want) {
			t.Errorf("got %v in %d pieces, want %d", got, pieces, wantPieces)
		}
	}
}
