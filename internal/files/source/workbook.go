package source

import (
	"bytes"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"path"
	"strings"

	"github.com/xuri/excelize/v2"

	"daghar/internal/files/source/xls"
)

// maxWorkbook bounds the unpacked size of a workbook, which is held in memory.
const maxWorkbook = 1 << 30

var errLargeWorkbook = errors.New("it is too large")

// IsWorkbook reports whether a name ends in .xlsx or .xls.
func IsWorkbook(name string) bool {
	return strings.EqualFold(path.Ext(name), ".xlsx") || strings.EqualFold(path.Ext(name), ".xls")
}

// A sheet is one with content, as tab-separated text.
type sheet struct {
	name string
	text []byte
}

// Sheets gives each sheet with content as a CSV file below the workbook, and nil for a file that is no workbook.
// The sheets hold their text in memory.
func (f *File) Sheets() ([]*File, error) {
	if !IsWorkbook(f.Path) {
		return nil, nil
	}
	r, err := f.Open()
	if err != nil {
		return nil, err
	}
	defer r.Close()
	sheets, err := r.sheets()
	if err != nil {
		return nil, err
	}
	sum, err := r.Sum()
	var files []*File
	for _, s := range sheets {
		files = append(files, &File{
			Path: f.Path + "/" + strings.ReplaceAll(s.name, "/", "_") + ".csv", Size: int64(len(s.text)), Depth: f.Depth,
			root: f.root, copied: bytes.NewReader(s.text), bookSum: sum,
		})
	}
	return files, err
}

func (r *Reader) firstSheet() (text io.Reader, otherSheets int, err error) {
	sheets, err := r.sheets()
	if len(sheets) == 0 {
		return bytes.NewReader(nil), 0, err
	}
	return bytes.NewReader(sheets[0].text), len(sheets) - 1, nil
}

// sheets goes by the content, as programs give the name .xls to either kind of workbook, and to plain text.
func (r *Reader) sheets() (sheets []sheet, err error) {
	content, err := io.ReadAll(io.LimitReader(r, maxWorkbook+1))
	switch {
	case err != nil:
		return nil, err
	case len(content) > maxWorkbook:
		err = errLargeWorkbook
	case bytes.HasPrefix(content, []byte(xls.Magic)):
		sheets, err = oldSheets(content)
	case bytes.HasPrefix(content, []byte("PK")) || strings.EqualFold(path.Ext(r.file.Path), ".xlsx"):
		sheets, err = newSheets(content)
	default:
		sheets = []sheet{{"Sheet1", content}}
	}
	if err != nil {
		return nil, fmt.Errorf("%s: cannot be read as a workbook of up to %d GiB (%w); save it again, or as CSV", r.file,
			maxWorkbook>>30, err)
	}
	return sheets, nil
}

// A sheetWriter collects the sheets of a workbook row by row.
type sheetWriter struct {
	sheets      []sheet
	text        bytes.Buffer
	out         *csv.Writer
	width, size int // cells of the sheet's widest row so far; bytes of the earlier sheets
}

func (w *sheetWriter) row(cells []string) error {
	if w.out == nil {
		w.out = csv.NewWriter(&w.text)
		w.out.Comma = '\t'
	}
	if w.size+w.text.Len() > maxWorkbook {
		return errLargeWorkbook
	}
	w.width = max(w.width, len(cells)) // a workbook leaves out the empty cells at the end of a row
	return w.out.Write(append(cells, make([]string, w.width-len(cells))...))
}

func (w *sheetWriter) endSheet(name string) {
	if w.out != nil {
		w.out.Flush()
	}
	if len(bytes.TrimSpace(w.text.Bytes())) > 0 {
		w.sheets = append(w.sheets, sheet{name, w.text.Bytes()})
	}
	*w = sheetWriter{sheets: w.sheets, size: w.size + w.text.Len()}
}

func newSheets(content []byte) (sheets []sheet, err error) {
	defer func() { // the library trusts some of the numbers in a file
		if cause := recover(); cause != nil {
			err = fmt.Errorf("%v", cause)
		}
	}()
	book, err := excelize.OpenReader(bytes.NewReader(content),
		excelize.Options{UnzipSizeLimit: maxWorkbook, UnzipXMLSizeLimit: maxWorkbook})
	if err != nil {
		return nil, err
	}
	defer book.Close()
	var w sheetWriter
	for _, name := range book.GetSheetList() {
		if err := w.copyRows(book, name); err != nil {
			return nil, err
		}
		w.endSheet(name)
	}
	return w.sheets, nil
}

// copyRows gives a line for each row. Cells keep all their digits, and a date is its number of days.
func (w *sheetWriter) copyRows(book *excelize.File, name string) error {
	rows, err := book.Rows(name)
	if err != nil {
		return err
	}
	defer rows.Close()
	for n := 0; rows.Next(); n++ {
		cells, err := rows.Columns(excelize.Options{RawCellValue: true})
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

func oldSheets(content []byte) ([]sheet, error) {
	const mostColumns = 256
	book, err := xls.Read(content)
	if err != nil {
		return nil, err
	}
	var w sheetWriter
	for _, s := range book {
		for row, rest := 0, s.Cells; len(rest) > 0; row++ {
			var cells []string
			for ; len(rest) > 0 && int(rest[0].Row) == row; rest = rest[1:] {
				column := int(rest[0].Column)
				if column >= mostColumns {
					return nil, errLargeWorkbook
				}
				cells = append(cells, make([]string, column+1-len(cells))...)
				cells[column] = rest[0].Text
			}
			if err := w.row(cells); err != nil {
				return nil, err
			}
		}
		w.endSheet(s.Name)
	}
	return w.sheets, nil
}
