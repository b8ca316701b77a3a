package delimited

import (
	"bytes"
	"slices"
)

// A dialect is how a table was saved.
type dialect struct {
	separator  byte
	newline    byte
	terminator byte // may end a row; 0 if none
	point      byte // the decimal mark; 0 until a number has shown it
	width      int  // cells in a row, without empty ones at the end
	skip       int  // leading cells that only count the rows
	rowBytes   int  // in a typical row
	lenient    bool // lines that are no data are passed over
}

// A row is one record, divided the slow way: with quotes, spaces and any line end.
type row struct {
	cells  [][]byte // trimmed and unquoted
	size   int      // bytes of the text that it took
	lines  int
	remark bool // it starts with a number sign
	junk   bool // it is binary, or opens a quote and leaves it open; only a lenient table looks
}

// split reads the first row of text into r, and reports false if the text ends before the row does.
func (d *dialect) split(r *row, text []byte) bool {
	*r = row{cells: r.cells[:0], remark: isRemark(text)}
	for at := 0; ; {
		cell, n := d.cell(text[at:], !r.remark)
		if at += n; at >= len(text) {
			return false
		}
		r.cells = append(r.cells, cell)
		if at++; text[at-1] == d.newline {
			r.size, r.lines = at, bytes.Count(text[:at], []byte{d.newline})
			break
		}
	}
	if last := &r.cells[max(r.filled(), 1)-1]; d.terminator != 0 {
		*last = trim(bytes.TrimSuffix(*last, []byte{d.terminator}))
	}
	if d.separator == ' ' && (len(r.cells) < d.width || r.filled() > d.width) { // columns aligned with runs of spaces
		r.cells = slices.DeleteFunc(r.cells, func(cell []byte) bool { return len(cell) == 0 })
	}
	return true
}

// isRemark reports whether text starts with a number sign that does not belong to a spreadsheet's error value.
func isRemark(text []byte) bool {
	if len(text) == 0 || text[0] != '#' {
		return false
	}
	return !slices.ContainsFunc([]string{"#DIV/0!", "#N/A", "#NAME?", "#NULL!", "#NUM!", "#REF!", "#VALUE!"},
		func(value string) bool { return bytes.HasPrefix(text, []byte(value)) })
}

// cell gives the first cell of text and the position of the separator or line end after it.
func (d *dialect) cell(text []byte, mayQuote bool) (cell []byte, end int) {
	for end < len(text) && text[end] == ' ' && d.separator != ' ' {
		end++
	}
	quoted := mayQuote && end < len(text) && text[end] == '"'
	if quoted {
		cell, end = unquote(text, end)
	}
	start := end
	for end < len(text) && text[end] != d.separator && text[end] != d.newline {
		end++
	}
	rest := trim(text[start:end])
	if !quoted {
		return rest, end
	}
	return append(slices.Clip(trim(cell)), rest...), end
}

// unquote gives the content of the quotes that open at text[open], and the position after them.
func unquote(text []byte, open int) (content []byte, end int) {
	doubled := false
	for end = open + 1; end < len(text); end++ {
		if text[end] != '"' {
			continue
		}
		if end+1 < len(text) && text[end+1] == '"' {
			doubled = true
			end++
			continue
		}
		if content = text[open+1 : end]; doubled {
			content = bytes.ReplaceAll(content, []byte(`""`), []byte(`"`))
		}
		return content, end + 1
	}
	return nil, len(text)
}

// trim removes white space, the no-break space of Windows-1252, and the mark that ends a DOS file, in any mix.
func trim(cell []byte) []byte {
	if n := len(cell); n == 0 || cell[0] > ' ' && cell[0] < 0x80 && cell[n-1] > ' ' && cell[n-1] < 0x80 {
		return cell
	}
	for before := -1; before != len(cell); {
		before = len(cell)
		cell = bytes.TrimSuffix(bytes.TrimSpace(cell), []byte{0x1A})
		if n := len(cell); n > 1 && cell[n-1] == 0xA0 && cell[n-2] < 0x80 {
			cell = cell[:n-1]
		}
		cell = bytes.TrimPrefix(cell, []byte{0xA0})
	}
	return cell
}

// filled is the number of cells up to the last that is not empty.
func (r *row) filled() int {
	n := len(r.cells)
	for n > 0 && len(r.cells[n-1]) == 0 {
		n--
	}
	return n
}
