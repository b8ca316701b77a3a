package source

import (
	"bytes"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"path"
	"slices"
	"strings"

	"github.com/klauspost/compress/gzip"
	"github.com/xuri/excelize/v2"
)

// maxWorkbook bounds the unpacked size of a workbook, which is held in memory.
const maxWorkbook = 1 << 30

// Stem gives a path without the extensions of a table, such as .csv or .txt.gz, and reports whether it had any.
func Stem(name string) (stem string, isTable bool) {
	if strings.EqualFold(path.Ext(name), ".gz") {
		name, isTable = name[:len(name)-len(".gz")], true
	}
	if extension := path.Ext(name); slices.Contains(tableExtensions(), strings.ToLower(extension)) {
		return name[:len(name)-len(extension)], true
	}
	return name, isTable
}

func tableExtensions() []string { return []string{".csv", ".tsv", ".txt", ".dat", ".log", ".xlsx"} }

// innerExtension gives a name's extension in lower case, or the one before .gz.
func innerExtension(name string) string {
	return path.Ext(strings.TrimSuffix(strings.ToLower(name), ".gz"))
}

// Text gives the file as delimited text: unpacked if it is gzipped, as rows if it is JSON, and its first sheet with
// content if it is a workbook. It also counts the further sheets with content.
func (r *Reader) Text() (text io.Reader, otherSheets int, err error) {
	if strings.EqualFold(path.Ext(r.file.Path), ".xlsx") {
		if text, otherSheets, err = firstSheet(r); err != nil {
			err = fmt.Errorf("%s: cannot be read as a workbook of up to %d GiB (%w); save it again, or as CSV", r.file, maxWorkbook>>30,
				err)
		}
		return text, otherSheets, err
	}
	switch text, err = r.unpacked(); {
	case err != nil:
	case IsJSON(r.file.Path):
		text, err = r.jsonText(text)
	case !slices.Contains(tableExtensions(), innerExtension(r.file.Path)):
		text, err = r.textOrJSON(text)
	}
	return text, 0, err
}

func (r *Reader) unpacked() (content io.Reader, err error) {
	if !strings.EqualFold(path.Ext(r.file.Path), ".gz") {
		return r, nil
	}
	g := &gunzipper{file: r.file}
	if g.stream, err = gzip.NewReader(r); err != nil {
		return nil, g.fault(err)
	}
	return g, nil
}

type gunzipper struct {
	file     *File
	stream   *gzip.Reader
	unpacked uint64
}

func (g *gunzipper) Read(p []byte) (int, error) {
	n, err := g.stream.Read(p)
	if g.unpacked += uint64(n); err != nil && !errors.Is(err, io.EOF) {
		return n, g.fault(err)
	}
	if tooLarge := checkSize(g.file, g.unpacked, uint64(g.file.Size)); tooLarge != nil {
		return n, tooLarge
	}
	return n, err
}

func (g *gunzipper) fault(err error) error {
	return fmt.Errorf("%s: is not a whole gzip file (%w); get it again", g.file, err)
}

func firstSheet(r io.Reader) (text io.Reader, otherSheets int, err error) {
	defer func() { // the library trusts some of the numbers in a file
		if cause := recover(); cause != nil {
			err = fmt.Errorf("%v", cause)
		}
	}()
	book, err := excelize.OpenReader(r, excelize.Options{UnzipSizeLimit: maxWorkbook, UnzipXMLSizeLimit: maxWorkbook})
	if err != nil {
		return nil, 0, err
	}
	defer book.Close()
	var first []byte
	for _, name := range book.GetSheetList() {
		content, err := sheetText(book, name)
		switch {
		case err != nil:
			return nil, 0, err
		case len(bytes.TrimSpace(content)) == 0:
		case first == nil:
			first = content
		default:
			otherSheets++
		}
	}
	return bytes.NewReader(first), otherSheets, nil
}

// sheetText gives a line for each row. Cells keep all their digits, and a date is its number of days.
func sheetText(book *excelize.File, name string) ([]byte, error) {
	rows, err := book.Rows(name)
	if err != nil {
		return nil, err
	}
	defer rows.Close()
	var text bytes.Buffer
	out, width := csv.NewWriter(&text), 0
	out.Comma = '\t'
	for n := 0; rows.Next(); n++ {
		cells, err := rows.Columns(excelize.Options{RawCellValue: true})
		if err != nil {
			return nil, err
		}
		if n > excelize.TotalRows || text.Len() > maxWorkbook {
			return nil, errors.New("it is too large")
		}
		width = max(width, len(cells)) // a workbook leaves out the empty cells at the end of a row
		if err := out.Write(append(cells, make([]string, width-len(cells))...)); err != nil {
			return nil, err
		}
	}
	out.Flush()
	return text.Bytes(), rows.Error()
}
