package source

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"path"
	"slices"
	"strings"

	"daghar/internal/files/source/xls"
)

// maxWorkbook bounds the unpacked size of a workbook, which is held in memory.
const maxWorkbook = 1 << 30

var (
	errLargeWorkbook   = errors.New("it is too large")
	errDamagedWorkbook = errors.New("is damaged")
)

// IsWorkbook reports whether a name ends in .xlsx or .xls.
func IsWorkbook(name string) bool {
	return strings.EqualFold(path.Ext(name), ".xlsx") || strings.EqualFold(path.Ext(name), ".xls")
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

// firstSheet takes a hidden sheet only if no visible one has content.
func (r *Reader) firstSheet() (text io.Reader, otherSheets int, err error) {
	sheets, err := r.sheets()
	if len(sheets) == 0 {
		return bytes.NewReader(nil), 0, err
	}
	first := max(slices.IndexFunc(sheets, func(s sheet) bool { return !s.hidden }), 0)
	return bytes.NewReader(sheets[first].text), len(sheets) - 1, nil
}

// sheets goes by the content, as programs give the name .xls to either kind of workbook, and to plain text.
func (r *Reader) sheets() (sheets []sheet, err error) {
	var content []byte
	if r.file.Size <= maxWorkbook {
		content, err = io.ReadAll(io.LimitReader(r, maxWorkbook+1))
	}
	switch {
	case err != nil:
		return nil, err
	case r.file.Size > maxWorkbook || len(content) > maxWorkbook:
		err = errLargeWorkbook
	case bytes.HasPrefix(content, []byte(xls.Magic)):
		sheets, err = oldSheets(content)
	case bytes.HasPrefix(content, []byte("PK")) || strings.EqualFold(path.Ext(r.file.Path), ".xlsx"):
		sheets, err = newSheets(content)
	default:
		sheets = []sheet{{name: "Sheet1", text: content}}
	}
	if errors.Is(err, errDamagedWorkbook) {
		return nil, fmt.Errorf("%s: %w; get it again", r.file, err)
	} else if err != nil {
		return nil, fmt.Errorf("%s: cannot be read as a workbook of up to %d GiB (%w); save it again, or as CSV", r.file,
			maxWorkbook>>30, err)
	}
	return sheets, nil
}

func oldSheets(content []byte) ([]sheet, error) {
	const mostColumns = 256
	book, err := xls.Read(content)
	if err != nil {
		return nil, err
	}
	w := newSheetWriter(len(content))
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
		if err := w.endSheet(s.Name, s.Hidden); err != nil {
			return nil, err
		}
	}
	return w.sheets, nil
}
