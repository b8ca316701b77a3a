package jsontable

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"

	"github.com/go-json-experiment/json/jsontext"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
)

const (
	topSize     = 64 << 10 // bytes that show whether a file is JSON lines
	longestText = 16 << 20 // bytes of a string, and of one of JSON's lines
)

// A limitError is sound JSON that makes no table. Its text ends with a remedy.
type limitError string

func (e limitError) Error() string { return string(e) }

const errLongText limitError = "a text or a line is longer than 16 MiB; remove it, or save the samples as CSV"

func tolerant() []jsontext.Options {
	return []jsontext.Options{jsontext.AllowDuplicateNames(true), jsontext.AllowInvalidUTF8(true)}
}

// Starts reports whether the top of a file is that of a JSON object or array.
func Starts(top []byte) bool {
	d := jsontext.NewDecoder(&nanReader{r: withoutMark(bytes.NewReader(top))}, tolerant()...)
	if kind := d.PeekKind(); kind != '{' && kind != '[' {
		return false
	}
	for range 16 {
		if _, err := d.ReadToken(); err != nil {
			return errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) && d.InputOffset() > 1
		}
	}
	return true
}

func withoutMark(r io.Reader) io.Reader {
	return transform.NewReader(r, unicode.BOMOverride(transform.Nop))
}

// plain gives a file as standard JSON in UTF-8.
func plain(r io.Reader) *bufio.Reader {
	return bufio.NewReaderSize(&nanReader{r: withoutMark(r)}, topSize)
}

// A nanReader respells Python's NaN, which is no JSON, as an empty string of the same length.
type nanReader struct {
	r               io.Reader
	quoted, escaped bool
	length          int // of the string so far
	matched         int // letters of NaN so far
}

func (n *nanReader) Read(p []byte) (int, error) {
	size, err := n.r.Read(p)
	for i, c := range p[:size] {
		switch {
		case n.quoted:
			n.quoted, n.escaped = c != '\n' && (c != '"' || n.escaped), c == '\\' && !n.escaped
			n.length++
		case c == '"':
			n.quoted, n.length = true, 0
		case c == "NaN"[n.matched]:
			p[i], n.matched = `"" `[n.matched], (n.matched+1)%3
		case n.matched > 0:
			if n.matched = 0; c != '\n' {
				p[i] = 0 // another word must stay an error
			}
		}
	}
	if n.length > longestText {
		return 0, errLongText
	}
	return size, err
}

// holdsLines reports whether each line is a record. The first may be damaged if the file's name promises lines.
func holdsLines(in *bufio.Reader, promised bool) bool {
	top, _ := in.Peek(topSize) // a fault comes again with the next read
	first, rest, _ := bytes.Cut(bytes.TrimSpace(top), []byte("\n"))
	second, _, _ := bytes.Cut(rest, []byte("\n"))
	isRecord := func(line []byte) bool {
		return opensRecord(bare(line)) && jsontext.Value(bare(line)).IsValid(tolerant()...)
	}
	return len(rest) > 0 && (isRecord(first) || promised && isRecord(second) && first[0] != '[')
}

func bare(line []byte) []byte { return bytes.TrimRight(bytes.TrimSpace(line), ",") }

func opensRecord(line []byte) bool { return len(line) > 0 && (line[0] == '{' || line[0] == '[') }

// eachLine calls read with a decoder of each line that is not empty, until it has had enough.
func eachLine(in io.Reader, read func(d *jsontext.Decoder, text []byte, line int) (enough bool, err error)) error {
	lines, options := bufio.NewScanner(in), tolerant()
	lines.Buffer(make([]byte, topSize), longestText)
	var d jsontext.Decoder
	line := 1
	for ; lines.Scan(); line++ {
		text := bare(lines.Bytes())
		if len(text) == 0 {
			continue
		}
		d.Reset(bytes.NewBuffer(text), options...)
		if enough, err := read(&d, text, line); err != nil {
			return &placedError{line: line, err: err}
		} else if enough {
			return nil
		}
	}
	if errors.Is(lines.Err(), bufio.ErrTooLong) || errors.Is(lines.Err(), errLongText) {
		return &placedError{line: line, err: errLongText}
	}
	return lines.Err()
}

// A placedError has a line or, if that is 0, an offset.
type placedError struct {
	line   int
	offset int64
	err    error
}

func (e *placedError) Error() string { return e.err.Error() }

func isSyntax(err error) bool {
	_, is := errors.AsType[*jsontext.SyntacticError](err)
	return is
}

// explain names the file and the line of a fault in the JSON. Faults of reading name the file themselves.
func (t *Table) explain(err error) error {
	placed, ok := errors.AsType[*placedError](err)
	if !ok {
		return err
	}
	if limit, ok := errors.AsType[limitError](placed.err); ok {
		return fmt.Errorf("%s:%d: %w", t.name, t.lineOf(placed), limit)
	}
	syntax, ok := errors.AsType[*jsontext.SyntacticError](placed.err)
	if !ok {
		return placed.err
	}
	placed.offset = syntax.ByteOffset
	if errors.Is(syntax.Err, io.ErrUnexpectedEOF) {
		return fmt.Errorf("%s:%d: the JSON ends too early; get the file again, or close its brackets", t.name, t.lineOf(placed))
	}
	return fmt.Errorf("%s:%d: is no JSON (%w); mend it there, or save the samples as CSV", t.name, t.lineOf(placed), syntax.Err)
}

func (t *Table) lineOf(e *placedError) int {
	if e.line > 0 {
		return e.line
	}
	content, err := t.open()
	if err != nil {
		return 1
	}
	defer content.Close()
	line, piece := 1, make([]byte, topSize)
	for before := io.LimitReader(withoutMark(content), e.offset); err == nil; {
		var n int
		n, err = before.Read(piece)
		line += bytes.Count(piece[:n], []byte("\n"))
	}
	return line
}

// scalar appends the next value, which is no object or array, as the text of a cell.
func scalar(dst []byte, d *jsontext.Decoder) ([]byte, error) {
	value, err := d.ReadValue()
	switch {
	case err != nil || value[0] == 'n':
		return dst, err
	case value[0] != '"':
		return append(dst, value...), nil
	case bytes.IndexByte(value, '\\') < 0:
		return append(dst, value[1:len(value)-1]...), nil
	}
	start := len(dst)
	dst, _ = jsontext.AppendUnquote(dst, value) // it replaces what is no UTF-8
	for i, c := range dst[start:] {
		if c < ' ' {
			dst[start+i] = ' '
		}
	}
	return dst, nil
}

// within calls read for each element of the next array, or each key of the next object.
func within(d *jsontext.Decoder, read func(index int) error) error {
	_, err := d.ReadToken()
	for i := 0; err == nil; i++ {
		if kind := d.PeekKind(); kind == '}' || kind == ']' || kind == 0 {
			_, err = d.ReadToken()
			break
		}
		err = read(i)
	}
	return err
}
