package source

import (
	"bytes"
	"encoding/csv"
	"slices"
	"strconv"
)

// A sheet is one with content, as tab-separated text.
type sheet struct {
	name   string
	hidden bool
	text   []byte
}

// A sheetWriter collects the sheets of a workbook row by row.
type sheetWriter struct {
	sheets []sheet
	room   int // bytes of text that may still be made

	// Of the current sheet:
	lines  [][]byte // one for each row, without its end
	filled []int    // by column, the cells with content
	used   int      // rows with content

	line bytes.Buffer
	out  *csv.Writer
}

// newSheetWriter bounds the text by the workbook's unpacked size, as a few bytes can repeat a long text or name a far column.
func newSheetWriter(unpacked int) *sheetWriter {
	w := &sheetWriter{room: int(min(ratioAllowed+4*int64(unpacked), maxWorkbook))}
	w.out = csv.NewWriter(&w.line)
	w.out.Comma = '\t'
	return w
}

func (w *sheetWriter) row(cells []string) error {
	const perLine = 24 // bytes that even an empty one takes
	w.filled = append(w.filled, make([]int, max(len(cells)-len(w.filled), 0))...)
	size := perLine + len(cells)
	for column, cell := range cells {
		if size += len(cell); cell != "" {
			w.filled[column]++
		}
	}
	if size > perLine+len(cells) {
		w.used++
	}
	if w.room -= size; w.room < 0 {
		return errLargeWorkbook
	}
	w.line.Reset()
	err := w.out.Write(cells)
	w.out.Flush()
	w.lines = append(w.lines, bytes.Clone(bytes.TrimSuffix(w.line.Bytes(), []byte{'\n'})))
	return err
}

// endSheet leaves out the notes to the right of the table, and adds the empty cells that a workbook omits at a row's end.
func (w *sheetWriter) endSheet(name string, hidden bool) error {
	head, tableWidth := w.findTable()
	var text []byte
	var cells [][]byte
	width := 0
	for i, line := range w.lines {
		if cells = splitLine(cells[:0], line); i > head {
			cells = cells[:min(len(cells), tableWidth)]
		}
		width = max(width, len(cells))
		if w.room -= width - len(cells); w.room < 0 {
			return errLargeWorkbook
		}
		for column := range width {
			if column < len(cells) {
				text = append(text, cells[column]...)
			}
			text = append(text, '\t')
		}
		text[len(text)-1], w.lines[i] = '\n', nil
	}
	if len(bytes.TrimSpace(text)) > 0 {
		w.sheets = append(w.sheets, sheet{name, hidden, text})
	}
	w.lines, w.filled, w.used = nil, nil, 0
	return nil
}

// findTable gives the last row to keep whole, and the table's width. The header tells which of the sparse columns belong
// to the table. It is the full rows before the first with a number, or the first full row in a table of texts.
func (w *sheetWriter) findTable() (head, width int) {
	var dense []int // the columns that most rows fill
	for column, n := range w.filled {
		if 2*n > w.used {
			dense = append(dense, column)
		}
	}
	var cells [][]byte
	first, firstWidth := len(w.lines), 0
	for i, line := range w.lines {
		switch cells = splitLine(cells[:0], line); {
		case !isFull(cells, dense):
		case !slices.ContainsFunc(cells, isNumber):
			if head, width = i, max(width, len(cells)); i < first {
				first, firstWidth = head, width
			}
		case width > 0:
			return head, width
		default: // with no names to tell, a slower sensor's columns are those that adjoin
			for width = len(cells); width < len(w.filled) && w.filled[width] > 1; {
				width++
			}
			return i, width
		}
	}
	return first, firstWidth
}

// isFull reports whether a row fills the last of some columns, and half of them.
func isFull(cells [][]byte, columns []int) bool {
	filled, last := 0, false
	for _, column := range columns {
		if last = column < len(cells) && len(cells[column]) > 0; last {
			filled++
		}
	}
	return last && 2*filled >= len(columns)
}

func isNumber(cell []byte) bool {
	_, err := strconv.ParseFloat(string(cell), 64)
	return err == nil
}

// splitLine appends a line's cells with their quotes. There is at least one.
func splitLine(cells [][]byte, line []byte) [][]byte {
	start, quoted := 0, false
	for i, c := range line {
		if c == '"' {
			quoted = !quoted
		} else if c == '\t' && !quoted {
			cells, start = append(cells, line[start:i]), i+1
		}
	}
	return append(cells, line[start:])
}
