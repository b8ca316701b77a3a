// Package jsontable rewrites JSON and JSON lines as comma-separated text.
//
// A file is read twice, so that memory does not grow with it: Survey learns its shape, and Write gives its rows.
package jsontable

import (
	"errors"
	"fmt"
	"io"

	"github.com/go-json-experiment/json/jsontext"
)

const (
	shortArray = 16      // elements up to which an array beside a longer one only describes the recording
	settled    = 2 << 20 // bytes of JSON lines without a new key that end the survey
	mostTitles = 100
)

// A Table is the way in which one file's JSON becomes rows.
type Table struct {
	name string
	open func() (io.ReadCloser, error)

	top     shape // the file as an array of its outermost values
	byLine  bool
	partial bool // the survey ended early, so a last column takes the keys that it did not see

	arrays     []*array
	sideBySide bool    // the arrays are columns; else their rows follow each other
	interval   float64 // between rows, in ms, if the first column is made from it
	titles     []string
	header     []string
	headless   bool // the columns have only numbers for names
}

// An array is one that gives rows.
type array struct {
	*shape
	name    string
	columns []int // the table's column for each of its own
}

// Survey reads a file to learn its columns. Errors call it name. isLines tells that its name promises JSON lines.
func Survey(name string, open func() (io.ReadCloser, error), isLines bool) (*Table, error) {
	content, err := open()
	if err != nil {
		return nil, err
	}
	defer content.Close()
	counted := &countingReader{from: content}
	t, in := &Table{name: name, open: open, top: shape{item: new(shape)}}, plain(counted)
	if t.byLine = holdsLines(in, isLines); t.byLine {
		err = t.surveyLines(in)
	} else {
		err = t.surveyValues(in)
	}
	if err != nil {
		return nil, t.explain(err)
	}
	if err := t.plan(isLines); err != nil {
		return nil, fmt.Errorf("%s:1: %w", name, err)
	}
	if t.isSparse(counted.read) {
		return nil, fmt.Errorf("%s:1: %w", name, errSparse)
	}
	return t, nil
}

func (t *Table) surveyValues(in io.Reader) error {
	var v surveyor
	return eachValue(in, func(d *jsontext.Decoder) error {
		t.top.total++
		return v.value(d, t.top.item)
	})
}

// eachValue calls read at each outermost value.
func eachValue(in io.Reader, read func(*jsontext.Decoder) error) error {
	for d := jsontext.NewDecoder(in, tolerant()...); ; {
		var err error
		if d.PeekKind() != 0 {
			err = read(d)
		} else if _, err = d.ReadToken(); err == io.EOF { //nolint:errorlint // a file that is cut may wrap it
			return nil
		}
		if err != nil {
			return &placedError{offset: d.InputOffset(), err: err}
		}
	}
}

func (t *Table) surveyLines(in io.Reader) error {
	var v surveyor
	quiet := 0
	return eachLine(in, func(d *jsontext.Decoder, text []byte, _ int) (bool, error) {
		if t.partial = quiet > settled; t.partial || !opensRecord(text) {
			return t.partial, nil
		}
		keys := v.keys
		if err := v.value(d, t.top.item); err != nil && !isSyntax(err) && !errors.Is(err, io.EOF) { // Write marks a damaged line
			return false, err
		}
		if t.top.total, quiet = t.top.total+1, quiet+len(text); v.keys > keys {
			quiet = 0
		}
		return false, nil
	})
}
