package delimited

import (
	"io"
	"strconv"
	"strings"
)

// Rows is CSV text that grows cell by cell. Each cell is followed by a comma until EndRow ends its row.
type Rows []byte

// Text adds a cell for each text. The cells stay text in a spreadsheet, as AppendText describes.
func (r *Rows) Text(texts ...string) {
	for _, text := range texts {
		*r = append(AppendText(*r, text), ',')
	}
}

// Int adds a cell with a whole number.
func (r *Rows) Int(n int) { *r = append(strconv.AppendInt(*r, int64(n), 10), ',') }

// Float adds a cell with a number. The format and the precision are those of strconv.FormatFloat.
func (r *Rows) Float(x float64, format byte, precision int) {
	*r = append(strconv.AppendFloat(*r, x, format, precision, 64), ',')
}

// Floats adds a cell for each value, with the shortest text that reads back as that value.
func (r *Rows) Floats(values []float32) { *r = AppendFloats(*r, values) }

// EndRow ends the current row.
func (r *Rows) EndRow() {
	last := len(*r) - 1
	if last >= 0 && (*r)[last] == ',' {
		*r = (*r)[:last]
	}
	*r = append(*r, '\n')
}

// AppendRow appends a line of comma-separated texts.
func AppendRow(dst []byte, cells ...string) []byte {
	rows := Rows(dst)
	rows.Text(cells...)
	rows.EndRow()
	return rows
}

// A Writer sends Rows to an io.Writer in pieces of whole rows. After a failed write it writes nothing more.
type Writer struct {
	Rows
	out io.Writer
	err error
}

// NewWriter returns a writer whose user must call Flush after the last row.
func NewWriter(out io.Writer) *Writer { return &Writer{out: out} }

// EndRow ends the current row, and writes the rows so far if they are many. Flush reports a failure.
func (w *Writer) EndRow() {
	const pieceSize = 64 << 10 // bytes; a pipe on Linux takes this much at once
	w.Rows.EndRow()
	if len(w.Rows) >= pieceSize {
		w.send()
	}
}

// Flush writes the rows so far, and returns the first error of any write. Call it between rows only.
func (w *Writer) Flush() error {
	w.send()
	return w.err
}

func (w *Writer) send() {
	if w.err == nil && len(w.Rows) > 0 {
		_, w.err = w.out.Write(w.Rows)
	}
	w.Rows = w.Rows[:0]
}

// AppendText appends a text as one cell of a CSV file, in quotes if it needs them. A text that a spreadsheet would
// run as a formula gets an apostrophe in front, which Unescape takes off again.
func AppendText(dst []byte, text string) []byte {
	if isFormula(text) {
		text = "'" + text
	}
	if !strings.ContainsAny(text, ",\"\r\n") {
		return append(dst, text...)
	}
	dst = append(append(dst, '"'), strings.ReplaceAll(text, `"`, `""`)...)
	return append(dst, '"')
}

// Unescape gives the text that AppendText wrote as a cell.
func Unescape(cell string) string {
	if text, ok := strings.CutPrefix(cell, "'"); ok && isFormula(text) {
		return text
	}
	return cell
}

// isFormula looks past apostrophes, so that a text that starts with one survives the round trip too.
func isFormula(text string) bool {
	text = strings.TrimLeft(text, "'")
	return text != "" && strings.IndexByte("=+-@\t\r", text[0]) >= 0 && !looksNumeric([]byte(text))
}
