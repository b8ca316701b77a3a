package delimited

import (
	"bufio"
	"bytes"
	"io"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
)

const byteOrderMark = "\uFEFF"

// decode arranges for the input to be UTF-8 or Windows-1252 without a byte-order mark, and finds its line end.
func (t *Table) decode() error {
	if err := t.fill(); err != nil {
		return err
	}
	if wide := wideEncoding(t.unread()); wide != nil {
		whole := io.MultiReader(bytes.NewReader(bytes.Clone(t.unread())), t.reader)
		t.reader, t.end, t.ended = wide.NewDecoder().Reader(whole), t.start, false
		if err := t.fill(); err != nil {
			return err
		}
	}
	if bytes.HasPrefix(t.unread(), []byte(byteOrderMark)) {
		t.start += len(byteOrderMark)
	}
	t.newline = lineEnd(t.unread())
	return t.fill()
}

// wideEncoding knows UTF-16 by its byte-order mark, or by the zero halves of its first two characters.
func wideEncoding(text []byte) encoding.Encoding {
	zeros := func(at int) bool {
		return len(text) >= 4 && text[at] == 0 && text[at+2] == 0 && text[1-at] != 0
	}
	switch {
	case bytes.HasPrefix(text, []byte{0xFF, 0xFE}), zeros(1):
		return unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)
	case bytes.HasPrefix(text, []byte{0xFE, 0xFF}), zeros(0):
		return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
	}
	return nil
}

// lineEnd gives the byte that ends lines. A carriage return counts only in a text with hardly any line feed.
func lineEnd(text []byte) byte {
	text = text[:min(len(text), 32<<10)]
	if bytes.Count(text, []byte{'\r'}) > 3*bytes.Count(text, []byte{'\n'}) {
		return '\r'
	}
	return '\n'
}

// toString reads a cell as UTF-8 or, if it is not, as Windows-1252.
func toString(cell []byte) string {
	if utf8.Valid(cell) {
		return string(cell)
	}
	runes := make([]rune, len(cell))
	for i, b := range cell {
		runes[i] = charmap.Windows1252.DecodeByte(b)
	}
	return string(runes)
}

// ToUTF8 gives a whole text, in any encoding that a table may have, as UTF-8 without a byte-order mark.
func ToUTF8(text []byte) []byte {
	if wide := wideEncoding(text); wide != nil {
		text, _ = wide.NewDecoder().Bytes(text) // it replaces what it cannot decode, and so never fails
	}
	return []byte(toString(bytes.TrimPrefix(text, []byte(byteOrderMark))))
}

// Lines reads a text line by line, in any encoding and with any line end that a table may have.
func Lines(r io.Reader) *bufio.Scanner {
	text := bufio.NewReaderSize(r, 32<<10)
	top, _ := text.Peek(4) // a fault comes again with the next read
	if wide := wideEncoding(top); wide != nil {
		text = bufio.NewReaderSize(wide.NewDecoder().Reader(text), 32<<10)
	}
	top, _ = text.Peek(text.Size())
	newline, lines := lineEnd(top), bufio.NewScanner(text)
	if bytes.HasPrefix(top, []byte(byteOrderMark)) {
		_, _ = text.Discard(len(byteOrderMark))
	}
	lines.Buffer(nil, MaxLine)
	lines.Split(func(data []byte, atEnd bool) (int, []byte, error) {
		if line, _, found := bytes.Cut(data, []byte{newline}); found || atEnd && len(data) > 0 {
			return min(len(line)+1, len(data)), line, nil
		}
		return 0, nil, nil
	})
	return lines
}
