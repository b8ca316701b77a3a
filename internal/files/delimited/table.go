// Package delimited reads tables of numbers from text, however it was saved, and says where it is wrong.
//
// A table is read in blocks of rows, and a block column by column, so that a column that nobody asks for is never
// parsed and no row allocates.
package delimited

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"sync"
)

// MaxLine is the longest row, in bytes.
const MaxLine = 4 << 20

const (
	blockSize = 128 << 10 // bytes; a block and its cell ends stay in the second-level cache
	margin    = 64        // bytes around a block, so that a parser may load whole words at its edges
)

// A Layout is what the caller knows about a table beforehand.
type Layout struct {
	Columns    int  // how many a table without a header has; 0 if unknown
	Terminator byte // a mark that may end each row, such as a semicolon; 0 if none
	// Words tells that the table is mostly text, so that only its first line can show the separator.
	Words bool
	// Lenient passes over the lines that are no data, and takes a cell that cannot be read for a missing value.
	Lenient bool
	// Skip is how many first lines are titles, whatever they hold.
	Skip int
}

// A Table reads rows in blocks. Rows and columns count from 0; rows count from the start of the block.
type Table struct {
	// Header holds the names of the columns, and is nil if the table has none.
	Header []string
	// Units holds the cells of a row of units under the header, one for each name, and is nil if there is no such row.
	Units []string
	// Titles holds the first 200 lines above the data, but for the header, its units and empty lines.
	Titles []string
	// Messages holds the last 4 lines that a lenient table has passed over so far.
	Messages []string
	// Remarks counts the titles and comments passed over so far. Empty rows hold nothing and are not counted.
	Remarks int
	// Missing counts the cells given as NaN so far.
	Missing int
	// Damaged counts the lines that a lenient table has passed over so far as no data, and FirstDamaged is the first.
	Damaged, FirstDamaged int
	// Broken counts those of them that start as a number, and so once were data. LastBroken is the last.
	Broken, LastBroken int
	// Counted tells that the first column starts by counting the rows, as an index does.
	Counted bool
	// Stray is the fault of a last row above the data that would be a header if it had the data's separator.
	Stray error

	name string
	dialect
	habits
	input
	block
	lines    LineMap
	before   int // rows in earlier blocks
	nextLine int // of the first unread byte, from 1
	err      error
}

// input is the text that has been read but not yet divided into rows.
type input struct {
	reader     io.Reader
	buffers    *buffers
	start, end int // the unread part of buffers.raw
	ended      bool
	unfinished bool // the last line had no line end
}

type buffers struct {
	raw, tidy []byte
	ends      []uint32
	floats    []float64
}

var spare = sync.Pool{New: func() any { return &buffers{raw: make([]byte, margin+blockSize+margin)} }}

// Open works out the encoding, the separator and the header from the start of r. Errors call the table name.
// A table with no data is no error: it has no blocks.
func Open(name string, r io.Reader, layout Layout) (*Table, error) {
	t := &Table{name: name, nextLine: 1}
	t.input = input{reader: r, buffers: spare.Get().(*buffers), start: margin, end: margin}
	t.terminator, t.lenient = layout.Terminator, layout.Lenient
	if err := t.begin(layout); err != nil {
		t.Close()
		return nil, err
	}
	return t, nil
}

func (t *Table) begin(layout Layout) error {
	if err := t.decode(); err != nil {
		return err
	}
	if err := t.skipTitles(layout.Skip); err != nil {
		return err
	}
	return t.sniff(layout)
}

// Close gives the table's memory to the next one. Only Line may be called afterwards.
func (t *Table) Close() {
	if t.buffers != nil {
		spare.Put(t.buffers)
	}
	t.buffers, t.block = nil, block{}
}

// Columns is the number of columns, which is 0 in an empty table.
func (t *Table) Columns() int { return t.width - t.skip }

// Len is the number of rows in the block.
func (t *Table) Len() int { return t.rows }

// Before is the number of rows in the earlier blocks; after the last, it is the number of all rows.
func (t *Table) Before() int { return t.before }

// Line gives the line, from 1, of a row that is counted from the start of the table.
func (t *Table) Line(row int) int { return t.lines.At(row) }

// Estimate guesses, a little high, the number of rows in a table of size bytes.
func (t *Table) Estimate(size int64) int { return int(size/int64(max(t.rowBytes, 1))*33/32) + 16 }

// Err gives the fault that made Next stop, if there was one.
func (t *Table) Err() error { return t.err }

// Next moves to the next block, and reports whether there is one.
func (t *Table) Next() bool {
	t.before += t.rows
	t.block = block{}
	for t.err == nil && t.rows == 0 {
		if t.err = t.fill(); t.err != nil || t.start == t.end {
			break
		}
		start := t.start
		if !t.divideRegular() {
			t.err = t.divideAny()
		}
		switch {
		case t.err != nil:
		case t.start > start:
			t.dropCutRow()
		case t.lenient && t.end-t.start >= MaxLine:
			t.err = t.passOverLongLine()
		default:
			t.err = t.grow()
		}
	}
	return t.err == nil && t.rows > 0
}

func (in *input) unread() []byte { return in.buffers.raw[in.start:in.end] }

// fill moves the unread text to the front of the buffer and reads until it is full. At the end of the input it
// supplies a last line end.
func (t *Table) fill() error {
	raw := t.buffers.raw
	t.start, t.end = margin, margin+copy(raw[margin:], t.unread())
	for !t.ended && t.end < len(raw)-margin {
		n, err := t.reader.Read(raw[t.end : len(raw)-margin])
		t.end += n
		if t.ended = errors.Is(err, io.EOF); err != nil && !t.ended {
			return err
		}
	}
	if t.ended && t.newline != 0 && t.end > t.start && raw[t.end-1] != t.newline {
		raw[t.end], t.unfinished = t.newline, raw[t.end-1] != '\r'
		t.end++
	}
	return nil
}

// grow makes room for a row that the buffer does not hold.
func (t *Table) grow() error {
	size := len(t.buffers.raw) - 2*margin
	if t.ended || size >= MaxLine {
		line, _, whole := bytes.Cut(t.unread(), []byte{t.newline})
		if whole && bytes.IndexByte(line, '"') >= 0 {
			return t.faultAt(t.nextLine, "a quote is opened and never closed; close it or remove it")
		}
		return t.faultAt(t.nextLine, "the line is longer than %d MiB; is this a text file with one row a line?", MaxLine>>20)
	}
	t.buffers.raw = append(t.buffers.raw, make([]byte, size)...)
	return nil
}

// Errorf makes an error about a row of the block, which names the file and the line.
func (t *Table) Errorf(row int, format string, args ...any) error {
	return t.faultAt(t.Line(t.before+row), format, args...)
}

func (t *Table) faultAt(line int, format string, args ...any) error {
	return fmt.Errorf("%s:%d: %s", t.name, line, fmt.Sprintf(format, args...))
}
