package view

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"strings"

	"golang.org/x/text/encoding/unicode"
)

const (
	maxRow     = 64 << 20 // bytes
	maxColumns = 4 << 20
)

var errQuote = errors.New("a quote is out of place; the file is cut short or damaged, so build it again")

// A rowReader cuts a text into rows, and rows into cells. Unlike encoding/csv, it stops at a given number of cells, so a
// long row costs no more memory than its text.
type rowReader struct {
	text       *bufio.Reader
	wide       bool // the file is UTF-16
	newline    byte
	line, read int // the line at which the last row starts, and the number of lines read
	row        []byte
	cells      []string
}

func newRowReader(file io.Reader) *rowReader {
	const size = 256 << 10
	r := &rowReader{text: bufio.NewReaderSize(file, size), newline: '\n'}
	top, _ := r.text.Peek(2) // a fault comes again with the next read
	if r.wide = string(top) == "\xFF\xFE" || string(top) == "\xFE\xFF"; r.wide {
		r.text = bufio.NewReaderSize(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewDecoder().Reader(r.text), size)
	}
	top, _ = r.text.Peek(size)
	if end := bytes.IndexAny(top, "\r\n"); end >= 0 {
		if rest := bytes.TrimLeft(top[end:], "\r"); len(rest) > 0 && rest[0] != '\n' {
			r.newline = '\r'
		}
	}
	if bytes.HasPrefix(top, []byte("\uFEFF")) {
		_, _ = r.text.Discard(len("\uFEFF"))
	}
	return r
}

// next gives the next row that is not empty, without its line end. A line end between quotes belongs to the row.
func (r *rowReader) next() (string, error) {
	r.row, r.line = r.row[:0], r.read+1
	for quotes := 0; ; {
		piece, err := r.text.ReadSlice(r.newline)
		if len(r.row)+len(piece) > maxRow {
			return "", fmt.Errorf("the row is longer than %d MiB; is this a view?", maxRow>>20)
		}
		r.row, quotes = append(r.row, piece...), quotes+bytes.Count(piece, []byte{'"'})
		if errors.Is(err, bufio.ErrBufferFull) {
			continue
		} else if err != nil && !errors.Is(err, io.EOF) {
			return "", err
		}
		if r.read++; quotes%2 == 1 {
			if err != nil {
				return "", errQuote
			}
			continue
		}
		if row := bytes.TrimRight(r.row, "\r\n"); len(row) > 0 {
			return string(row), nil
		} else if err != nil {
			return "", err
		}
		r.row, r.line = r.row[:0], r.read+1
	}
}

// split gives the first cells of a row, at most limit of them. They are valid until the next call.
func (r *rowReader) split(row string, separator byte, limit int) ([]string, error) {
	r.cells = r.cells[:0]
	hasQuotes := strings.Contains(row, `"`)
	for len(r.cells) < limit {
		end := strings.IndexByte(row, separator)
		if end < 0 {
			end = len(row)
		}
		cell := row[:end]
		if hasQuotes && strings.Contains(cell, `"`) {
			var ok bool
			if cell, end, ok = unquote(row, separator); !ok {
				return nil, errQuote
			}
		}
		if r.cells = append(r.cells, cell); end == len(row) {
			break
		}
		row = row[end+1:]
	}
	return r.cells, nil
}

// unquote gives the text of the quoted cell that starts a row, and the index at which the cell ends.
func unquote(row string, separator byte) (cell string, end int, ok bool) {
	start := len(row) - len(strings.TrimLeft(row, " ")) + 1
	if row[start-1] != '"' {
		return "", 0, false
	}
	for end = start; end < len(row); end++ {
		if strings.HasPrefix(row[end:], `""`) {
			end++
		} else if row[end] == '"' {
			rest := strings.TrimLeft(row[end+1:], " ")
			return strings.ReplaceAll(row[start:end], `""`, `"`), len(row) - len(rest), rest == "" || rest[0] == separator
		}
	}
	return "", 0, false
}
