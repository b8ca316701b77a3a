package view

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"
	"unicode/utf8"

	"daghar/internal/files/delimited"
)

// A csvFile reads a view as daghar writes it or, unless the visitor wants it plain, as a spreadsheet saves it again.
type csvFile struct {
	*rowReader
	Visitor
	numbers numberReader
	header  Header
	heading string // the header's row, which is there again if files were joined
	padded  bool   // the header has spaces around its cells, so those around texts mean nothing
	rows    int    // read so far, below the header
	samples []float32
}

func scanCSV(r io.ReaderAt, size int64, v Visitor) error {
	f := csvFile{rowReader: newRowReader(io.NewSectionReader(r, 0, size)), Visitor: v}
	err := f.readHeader()
	if errors.Is(err, io.EOF) {
		return errors.New("is empty; build the view again")
	}
	for err == nil {
		err = f.readRow()
	}
	if errors.Is(err, io.EOF) {
		return f.numbers.doubt
	}
	return lineError{f.line, err}
}

// findHeader passes over titles. If none of the first rows is a header, it gives the very first, whose fault is then told.
func (f *csvFile) findHeader() (string, error) {
	const maxTitles = 50
	first, err := f.next()
	if err != nil || f.Plain {
		return first, err
	}
	line := f.line
	for i, row := 0, first; i <= maxTitles && err == nil; i++ {
		if strings.Contains(row, "-0") && strings.Contains(strings.ToLower(row), ClassColumn) {
			return row, nil
		}
		row, err = f.next()
	}
	f.line = line
	return first, nil
}

func (f *csvFile) readHeader() (err error) {
	if f.heading, err = f.findHeader(); err != nil {
		return err
	}
	f.numbers.separator = slices.MaxFunc([]byte(",;\t|"), func(a, b byte) int {
		return cmp.Compare(strings.Count(f.heading, string(a)), strings.Count(f.heading, string(b)))
	})
	if f.Plain && (f.numbers.separator != ',' || f.wide || f.newline != '\n') {
		return errors.New("is not plain CSV, which loaders need; save it in UTF-8 with commas between cells, or build it again")
	}
	if strings.Count(f.heading, string(f.numbers.separator)) >= maxColumns {
		return fmt.Errorf("the header has more than %d columns; is this a view?", maxColumns)
	}
	columns, err := f.split(f.heading, f.numbers.separator, maxColumns)
	if err != nil {
		return err
	}
	if !f.Plain {
		columns = f.tidyNames(columns)
	}
	for i, name := range columns {
		columns[i] = delimited.Unescape(name)
	}
	if f.header, err = parseHeader(columns); err != nil {
		return err
	}
	f.samples = make([]float32, f.header.Size())
	return f.Header(f.header)
}

// tidyNames undoes what a spreadsheet or a person adds to a header: spaces, capitals and empty columns at its end.
func (f *csvFile) tidyNames(columns []string) []string {
	for i, name := range columns {
		columns[i] = strings.TrimSpace(toUTF8(name))
		f.padded = f.padded || columns[i] == ClassColumn && name != ClassColumn
	}
	if !slices.Contains(columns, ClassColumn) {
		for i, name := range columns {
			columns[i] = strings.ToLower(name)
		}
	}
	for len(columns) > 0 && columns[len(columns)-1] == "" {
		columns = columns[:len(columns)-1]
	}
	return columns
}

func toUTF8(text string) string {
	if utf8.ValidString(text) {
		return text
	}
	return string(delimited.ToUTF8([]byte(text)))
}

func (f *csvFile) readRow() error {
	row, err := f.next()
	if err != nil {
		return err
	}
	blank, columns := " "+string(f.numbers.separator), len(f.header.Names)
	if !f.Plain && (strings.TrimPrefix(row, "\uFEFF") == f.heading || strings.TrimLeft(row, blank+`"`) == "") {
		return nil
	}
	const spare = 1000 // empty cells that a row may have beyond the header's
	cells, err := f.split(row, f.numbers.separator, columns+spare+1)
	if err != nil {
		return err
	}
	for !f.Plain && len(cells) > columns && len(cells) <= columns+spare && strings.TrimSpace(cells[len(cells)-1]) == "" {
		cells = cells[:len(cells)-1]
	}
	if len(cells) != columns {
		if !f.Plain && (row[0] == '#' || row == "```") && len(cells) <= f.header.Size()/2+1 { // a comment, or the end of pasted text
			return nil
		}
		return fmt.Errorf("wrong number of fields: the header has %d; remove the row if it is no window, or build the view again",
			columns)
	}
	if f.rows++; f.rows == 1 && !f.Plain && f.areUnits(cells) {
		return nil
	}
	if err := f.parseSamples(cells); err != nil {
		return err
	}
	return f.header.visitRow(f.Visitor, f.samples, func(column int) string { return f.textOf(cells[column]) })
}

// areUnits reports whether a row holds neither a class nor any sample.
func (f *csvFile) areUnits(cells []string) bool {
	return wholeNumber(cells[f.header.index[ClassColumn]]) < 0 &&
		!slices.ContainsFunc(f.header.signal, func(column int) bool { return isNumber(cells[column]) })
}

func (f *csvFile) textOf(cell string) string {
	if f.padded {
		cell = strings.TrimSpace(cell)
	}
	if !f.Plain {
		cell = toUTF8(cell)
	}
	return delimited.Unescape(cell)
}

func (f *csvFile) parseSamples(cells []string) (err error) {
	for i, column := range f.header.signal {
		if !f.Plain {
			if f.samples[i], err = f.numbers.parse(cells[column], f.line); err != nil {
				return err
			}
		} else if x, err := parseFloat32(cells[column]); err == nil {
			f.samples[i] = x
		} else {
			f.samples[i] = float32(math.NaN())
		}
		if !(math.Abs(float64(f.samples[i])) <= math.MaxFloat32) {
			return fmt.Errorf("%s is no finite 32-bit number, but %.40q; write one such as -1.25, or build the view again",
				f.header.Names[column], cells[column])
		}
	}
	return nil
}
