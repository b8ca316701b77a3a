package source

import (
	"bytes"
	"errors"
	"fmt"
	"strconv"
	"strings"

	"github.com/xuri/excelize/v2"

	"daghar/internal/files/source/sheetdate"
	"daghar/internal/files/unzip"
)

func newSheets(content []byte) (sheets []sheet, err error) {
	defer func() { // the library trusts some of the numbers in a file
		if cause := recover(); cause != nil {
			err = fmt.Errorf("%v", cause)
		}
	}()
	size, err := checkParts(content)
	if err != nil {
		return nil, err
	}
	book, err := excelize.OpenReader(bytes.NewReader(content),
		excelize.Options{UnzipSizeLimit: maxWorkbook, UnzipXMLSizeLimit: maxWorkbook})
	if err != nil {
		return nil, err
	}
	defer book.Close()
	properties, err := book.GetWorkbookProps()
	if err != nil {
		return nil, err
	}
	from1904 := properties.Date1904 != nil && *properties.Date1904
	if from1904 {
		markDates(book)
	}
	w := newSheetWriter(size)
	for _, name := range book.GetSheetList() {
		if err := copyRows(w, book, name, from1904); err != nil {
			return nil, err
		}
		visible, err := book.GetSheetVisible(name)
		if err := errors.Join(err, w.endSheet(name, !visible)); err != nil {
			return nil, err
		}
	}
	return w.sheets, nil
}

// checkParts returns a workbook's unpacked size. It refuses a large workbook, which the library would first unpack up to the
// limit, and a damaged one, as the library ignores checksums.
func checkParts(content []byte) (int, error) {
	const mostParts = 100_000
	archive, err := unzip.Open(bytes.NewReader(content), int64(len(content)), mostParts)
	if err != nil {
		return 0, err
	}
	var size uint64
	for _, part := range archive.File {
		if size += min(part.UncompressedSize64, maxWorkbook+1); size > maxWorkbook {
			return 0, errLargeWorkbook
		}
	}
	for _, part := range archive.File {
		if err := unzip.Verify(part); err != nil {
			return 0, fmt.Errorf("%w: %s: %w", errDamagedWorkbook, part.Name, err)
		}
	}
	return int(size), nil
}

// markDates makes the library show dates, and no other numbers, as percentages. Its reader of rows tells no cell's
// style, and the call that does holds the whole sheet in memory several times.
func markDates(book *excelize.File) {
	const general, percent = 0, 9
	styles := book.Styles
	if styles == nil || styles.CellXfs == nil {
		return
	}
	codes := map[int]string{}
	if styles.NumFmts != nil {
		for _, format := range styles.NumFmts.NumFmt {
			codes[format.NumFmtID] = format.FormatCode
		}
	}
	styles.NumFmts = nil
	for i, style := range styles.CellXfs.Xf {
		shown := general
		if id := style.NumFmtID; id != nil && sheetdate.IsFormat(*id, codes[*id]) {
			shown = percent
		}
		styles.CellXfs.Xf[i].NumFmtID = &shown
	}
}

// copyRows gives a line for each row. Cells keep all their digits, and a date is its number of days since 1899-12-30.
func copyRows(w *sheetWriter, book *excelize.File, name string, from1904 bool) error {
	rows, err := book.Rows(name)
	if err != nil {
		return err
	}
	defer rows.Close()
	marked, err := book.Rows(name)
	if err != nil {
		return err
	}
	defer marked.Close()
	for n := 0; rows.Next(); n++ {
		cells, err := rows.Columns(excelize.Options{RawCellValue: true})
		if err == nil && from1904 && marked.Next() {
			err = shiftDates(cells, marked)
		}
		if err != nil {
			return err
		}
		if n > excelize.TotalRows {
			return errLargeWorkbook
		}
		if err := w.row(cells); err != nil {
			return err
		}
	}
	return rows.Error()
}

func shiftDates(cells []string, marked *excelize.Rows) error {
	shown, err := marked.Columns()
	for i := range min(len(cells), len(shown)) {
		if days, err := strconv.ParseFloat(cells[i], 64); err == nil && strings.HasSuffix(shown[i], "%") {
			cells[i] = strconv.FormatFloat(sheetdate.From1904(days), 'f', -1, 64)
		}
	}
	return err
}
