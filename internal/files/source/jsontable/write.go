package jsontable

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"

	"github.com/go-json-experiment/json/jsontext"

	"daghar/internal/files/spill"
)

// A writer is one pass that writes a table's rows.
type writer struct {
	*Table
	reader  recordReader
	out     *bufio.Writer
	row     [][]byte
	line    []byte
	rows    int
	json    countingReader
	written int64 // bytes of rows
	err     error // of out, or errSparse

	kept   spill.File // the rows of arrays that run side by side
	pieces map[*array][]io.Reader
}

// Write reads the file that was surveyed from r, and writes its titles, header and rows to w. A damaged one of JSON's
// lines becomes a message in place of a row, which the reader of the table may refuse or pass over.
func (t *Table) Write(w io.Writer, r io.Reader) error {
	if t.arrays == nil {
		return nil
	}
	p := &writer{Table: t, out: bufio.NewWriterSize(w, topSize), row: make([][]byte, len(t.header))}
	p.json.from = r
	defer p.kept.Close()
	p.writeTop()
	var err error
	switch in := plain(&p.json); {
	case t.byLine:
		err = eachLine(in, p.writeLine)
	case t.arrays[0].shape == &t.top:
		err = eachValue(in, func(d *jsontext.Decoder) error { return p.writeRecord(d, t.arrays[0]) })
	default:
		p.pieces = map[*array][]io.Reader{}
		err = eachValue(in, func(d *jsontext.Decoder) error { return p.descend(d, t.top.item) })
	}
	if err == nil && t.sideBySide {
		err = p.joinPieces()
	}
	if err != nil {
		return t.explain(err)
	}
	return p.out.Flush()
}

func (p *writer) writeTop() {
	for _, title := range p.titles {
		fmt.Fprintln(p.out, title)
	}
	if p.headless {
		return
	}
	for i, name := range p.header {
		p.row[i] = []byte(name)
	}
	p.writeCells(p.row)
	clear(p.row)
}

func (p *writer) writeLine(d *jsontext.Decoder, text []byte, line int) (enough bool, err error) {
	for opensRecord(text) && err == nil { // a logger may have left out a line end
		rest := text[d.InputOffset():]
		if len(rest) == 0 {
			return false, nil
		}
		if !opensRecord(bytes.TrimSpace(rest)) {
			break
		}
		err = p.writeRecord(d, p.arrays[0])
	}
	if err == nil || isSyntax(err) {
		_, err = fmt.Fprintf(p.out, "line %d of the JSON is no whole record,\n", line) // the comma shows the separator
	}
	return false, err
}

// descend looks for the chosen arrays in the next value.
func (p *writer) descend(d *jsontext.Decoder, s *shape) error {
	at := slices.IndexFunc(p.arrays, func(a *array) bool { return a.shape == s })
	switch kind := d.PeekKind(); {
	case kind == '[' && at >= 0 && p.sideBySide:
		return p.keepArray(d, p.arrays[at])
	case kind == '[' && at >= 0:
		return within(d, func(int) error { return p.writeRecord(d, p.arrays[at]) })
	case kind != '{':
		return d.SkipValue()
	}
	return within(d, func(int) error {
		key, err := scalar(nil, d)
		if err != nil {
			return err
		}
		return p.descend(d, s.at(string(clipped(key))))
	})
}

func (p *writer) writeRecord(d *jsontext.Decoder, a *array) error {
	if err := p.reader.read(d, a.item); err != nil {
		return err
	}
	cells := p.row
	switch {
	case p.sideBySide:
		cells = cells[a.columns[0]:][:len(a.columns)]
	case p.stacked():
		cells[0] = append(cells[0][:0], a.name...)
	case p.partial:
		cells[len(cells)-1] = p.reader.others
	}
	p.reader.eachRow(&p.reader.record, p.row, a.columns, func() {
		if p.interval > 0 {
			cells[0] = strconv.AppendFloat(cells[0][:0], float64(p.rows)*p.interval, 'f', 6, 64)
			cells[0] = bytes.TrimSuffix(bytes.TrimRight(cells[0], "0"), []byte("."))
		}
		p.writeCells(cells)
		p.rows++
	})
	return p.err
}

func (p *writer) writeCells(cells [][]byte) {
	if p.err != nil {
		return
	}
	line := p.line[:0]
	for _, cell := range cells {
		line = append(appendCell(line, cell), ',')
	}
	if len(line) == len(cells) { // an empty line would not count as a row
		line = slices.Insert(line, 0, []byte("NaN")...)
	}
	line[len(line)-1] = '\n'
	p.line = line
	p.written += int64(len(line))
	if p.json.isOutgrownBy(p.written) {
		p.err = errSparse
		return
	}
	_, p.err = p.out.Write(line)
}

func appendCell(dst, cell []byte) []byte {
	if !slices.ContainsFunc(cell, func(c byte) bool { return c == ',' || c == '"' || c == '#' }) {
		return append(dst, cell...)
	}
	return append(append(append(dst, '"'), bytes.ReplaceAll(cell, []byte(`"`), []byte(`""`))...), '"')
}

// keepArray writes an array's part of each row to the spill file.
func (p *writer) keepArray(d *jsontext.Decoder, a *array) error {
	out, start := p.out, p.kept.Size()
	defer func() { p.out = out }()
	p.out = bufio.NewWriterSize(&p.kept, topSize)
	if err := within(d, func(int) error { return p.writeRecord(d, a) }); err != nil {
		return err
	}
	err := p.out.Flush()
	if p.kept.Size() > start {
		p.pieces[a] = append(p.pieces[a], p.kept.From(start))
	}
	return err
}

// joinPieces writes the arrays side by side. One that ends early leaves its cells empty.
func (p *writer) joinPieces() error {
	var parts []*bufio.Reader
	for _, a := range p.arrays {
		parts = append(parts, bufio.NewReader(io.MultiReader(p.pieces[a]...)))
	}
	for {
		line, ended := p.line[:0], 0
		for i, part := range parts {
			switch text, err := part.ReadBytes('\n'); {
			case errors.Is(err, io.EOF):
				line, ended = append(line, bytes.Repeat([]byte(","), len(p.arrays[i].columns))...), ended+1
			case err != nil:
				return fmt.Errorf("%s: its temporary copy cannot be read (%w); set TMPDIR to another folder", p.name, err)
			default:
				line = append(append(line, text[:len(text)-1]...), ',')
			}
		}
		if ended == len(parts) {
			return nil
		}
		line[len(line)-1], p.line = '\n', line
		if _, err := p.out.Write(line); err != nil {
			return err
		}
	}
}
