package delimited

import (
	"bytes"
)

// An ending is what the last cells of a table's rows have had in common so far.
type ending struct {
	rows     int
	decimals int    // characters after the decimal mark; varied if they differ, or a cell is no number
	text     []byte // of the latest cell
	repeats  int    // how many of the latest cells have that text
}

const varied = -1

func decimalsOf(cell []byte) int {
	if !looksNumeric(cell) {
		return varied
	}
	if mark := bytes.IndexAny(cell, ".,"); mark >= 0 {
		return len(cell) - mark - 1
	}
	return 0
}

func (e *ending) add(cell []byte) {
	if n := decimalsOf(cell); e.rows == 0 {
		e.decimals = n
	} else if n != e.decimals {
		e.decimals = varied
	}
	if !bytes.Equal(cell, e.text) {
		e.text, e.repeats = append(e.text[:0], cell...), 0
	}
	e.rows, e.repeats = e.rows+1, e.repeats+1
}

// isCut reports whether a cell stops short of what the rows before it have.
func (e *ending) isCut(cell []byte) bool {
	const evidence = 3 // rows
	if len(cell) > 0 && isMissing(cell) {
		return false
	}
	if e.decimals != varied {
		return e.rows >= evidence && decimalsOf(cell) < e.decimals
	}
	return e.repeats >= evidence && len(cell) > 0 && len(cell) < len(e.text) && bytes.HasPrefix(e.text, cell) && !isValue(e.text)
}

// dropCutRow takes a last line without a line end off a lenient table's block, if its last cell was cut.
func (t *Table) dropCutRow() {
	const watched = 16 // rows of each block but the last, so that a sound table pays next to nothing
	if !t.lenient || t.rows == 0 || t.usual <= t.skip || t.ended && !t.unfinished {
		return
	}
	c, last := t.column(t.usual-1-t.skip), t.rows-1
	line, first := t.Line(t.before+last), max(last-watched, 0)
	if t.unfinished {
		first = 0
	}
	for row := first; row < last; row++ {
		t.ending.add(trim(c.cell(row)))
	}
	cell := trim(c.cell(last))
	if !t.unfinished || t.start < t.end || line != t.nextLine-1 || !t.ending.isCut(cell) {
		t.ending.add(cell)
		return
	}
	text := t.buffers.raw[margin : t.end-1]
	t.passOver(text[bytes.LastIndexByte(text, t.newline)+1:], line)
	t.rows--
}
