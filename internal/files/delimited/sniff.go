package delimited

import (
	"bytes"
	"slices"
	"strconv"
)

// sampleRows is how many rows the dialect is judged by, not counting empty ones and comments.
const sampleRows = 12

// A sampledRow is a row near the top of the table.
type sampledRow struct {
	row
	text    []byte // as it stands in the file
	numbers int    // cells that hold one; in a table of words, dates count too
}

// hasContent is false for an empty row, a comment and junk.
func (r *sampledRow) hasContent() bool { return !r.remark && r.filled() > 0 }

// median gives the middle size of the rows that hold a number, or 0 if there is none.
func median(rows []sampledRow, size func(sampledRow) int) int {
	sizes := []int{}
	for _, r := range rows {
		if r.numbers > 0 {
			sizes = append(sizes, size(r))
		}
	}
	if slices.Sort(sizes); len(sizes) == 0 {
		return 0
	}
	return sizes[len(sizes)/2]
}

func numberCells(r sampledRow) int { return r.numbers }
func filledCells(r sampledRow) int { return r.filled() }
func allCells(r sampledRow) int    { return len(r.cells) }

// sniff settles the dialect and consumes what stands above the data.
func (t *Table) sniff(layout Layout) error {
	separators := []byte{',', '\t', ';', '|', ' '}
	if line, _, _ := bytes.Cut(t.unread(), []byte{t.newline}); len(line) < 64 {
		if named, ok := bytes.CutPrefix(bytes.Trim(line, "\"\r"), []byte("sep=")); ok && len(named) > 0 {
			separators = []byte{named[0]}
			t.start, t.nextLine = t.start+len(line)+1, t.nextLine+1
		}
	}
	if line, _, _ := bytes.Cut(t.unread(), []byte{t.newline}); layout.Words {
		count := func(separator byte) int { return bytes.Count(line, []byte{separator}) }
		separators = []byte{slices.MaxFunc(separators[:min(len(separators), 3)], func(a, b byte) int { return count(a) - count(b) })}
	}
	rows := t.chooseSeparator(separators)
	for !t.ended && len(rows) < 2 { // rows so long that the buffer holds no sample
		if err := t.grow(); err != nil {
			return err
		}
		if err := t.fill(); err != nil {
			return err
		}
		rows = t.chooseSeparator(separators)
	}

	if !layout.Words {
		rows = t.reconsiderAsWords(rows, separators)
	}
	above := t.firstData(rows, layout)
	if above < len(rows) && countsColumns(rows[above]) && (above == 0 || rows[above-1].filled() < rows[above].filled()) {
		rows[above].remark = true
		above++
	}
	for _, r := range rows[:above] {
		if r.junk {
			t.passOver(r.text, t.nextLine)
		}
		t.noteStray(r)
		t.start, t.nextLine = t.start+r.size, t.nextLine+r.lines
	}
	t.readHeader(rows[:above], rows[above:], layout)
	data := t.typicalRows(rows[above:])
	t.measure(data, layout)
	if t.Units != nil {
		t.Units = append(t.Units, make([]string, len(t.Header))...)[:len(t.Header)]
	}
	if t.lenient {
		t.learnHabits(data, rows[above:])
	}
	return nil
}

// chooseSeparator takes the separator that yields the most numbers and the least else, and gives the top rows as it
// divides them.
func (t *Table) chooseSeparator(separators []byte) (best []sampledRow) {
	bestScore := -1
	for _, separator := range separators {
		if bestScore >= 0 && bytes.IndexByte(t.unread()[:min(t.end-t.start, 8<<10)], separator) < 0 {
			continue
		}
		d := t.dialect
		d.separator = separator
		rows, score, cells, scored := d.sample(t.unread()), 0, 0, 0
		for _, r := range rows {
			if r.numbers > 0 && scored < sampleRows { // a wrong separator makes the sample longer, which must not count
				score, scored = score+1000*r.numbers*r.numbers/r.filled(), scored+1
			}
			cells = max(cells, len(r.cells))
		}
		if score == 0 { // as in a table that is only a header
			score = min(cells, 30)
		}
		if score > bestScore {
			best, bestScore, t.separator = rows, score, separator
		}
	}
	return best
}

// sample divides the top of text. It goes on through titles until it has seen enough data.
func (d *dialect) sample(text []byte) (rows []sampledRow) {
	for data, titles := 0, 0; data < sampleRows && titles < mostTitles; {
		var r sampledRow
		if !d.nextRow(&r.row, text, true) {
			break
		}
		r.text = text[:r.size]
		for _, cell := range r.cells {
			if !r.remark && looksNumeric(cell) {
				r.numbers++
			}
		}
		if r.numbers == 0 && r.isBareStampAfter(rows) {
			r.numbers = 1 // as a row has whose stamp is a number
		}
		if r.numbers > 1 {
			data++
		} else if !r.remark && r.filled() > 0 {
			titles++
		}
		rows, text = append(rows, r), text[r.size:]
	}
	return rows
}

// isBareStampAfter reports whether a row has a date or a time and lacks its values, and follows a header or a row of data. Such a
// row is data too, and not a title. A header may leave one cell empty, as above an index.
func (r *sampledRow) isBareStampAfter(earlier []sampledRow) bool {
	const fewestLacking = 2 // cells, as a sensor has several axes
	lacking := 0
	for _, cell := range r.cells {
		if isMissing(cell) {
			lacking++
		}
	}
	if r.remark || lacking < fewestLacking || !slices.ContainsFunc(r.cells, isMoment) {
		return false
	}
	for _, before := range slices.Backward(earlier) {
		if before.filled() > 0 {
			return len(before.cells) == len(r.cells) && (before.numbers > 0 || before.filled() >= len(r.cells)-1)
		}
	}
	return false
}

// typicalRows gives the rows that the table is measured by: those with a number, or all of a table of words.
func (t *Table) typicalRows(rows []sampledRow) []sampledRow {
	numbers := median(rows, numberCells)
	rows = slices.DeleteFunc(slices.Clone(rows), func(r sampledRow) bool { return !r.hasContent() || numbers > 0 && r.numbers == 0 })
	if !t.lenient {
		return rows
	}
	cells, filled := median(rows, allCells), median(rows, filledCells)
	return slices.DeleteFunc(rows, func(r sampledRow) bool { return len(r.cells) < cells && r.filled() < filled })
}

// measure finds the width of the rows, their size and their decimal mark.
func (t *Table) measure(rows []sampledRow, layout Layout) {
	var widths []int
	for _, r := range rows {
		widths, t.rowBytes = append(widths, r.filled()), t.rowBytes+r.size
	}
	t.rowBytes /= max(len(rows), 1)
	t.point, t.Counted = decimalMark(rows), len(rows) > 1 && countsRows(rows)
	slices.Sort(widths)

	switch {
	case layout.Columns > 0:
		if len(rows) > 0 && widths[len(widths)/2] == layout.Columns+1 && countsRows(rows) {
			t.skip = 1
		}
		t.width = t.skip + layout.Columns
	case t.Header != nil:
		// R leaves the row names out of its header.
		if len(rows) > 1 && widths[0] == len(t.Header)+1 && countsRows(rows) {
			t.skip = 1
		}
		t.width, t.Counted = t.skip+len(t.Header), t.Counted && t.skip == 0
		for _, r := range rows { // last columns that have a cell but no name
			if n := r.filled(); n > t.width && n == widths[0] && len(rows) > 1 {
				t.Header, t.width = append(t.Header, make([]string, n-t.width)...), n
			}
		}
	case len(rows) > 0:
		t.width = widths[len(widths)/2]
	}
}

// decimalMark gives the mark that most numbers have, or 0 if none has one.
func decimalMark(rows []sampledRow) byte {
	points, commas := 0, 0
	for _, r := range rows {
		for _, cell := range r.cells {
			if bytes.IndexByte(cell, ',') >= 0 && looksNumeric(cell) {
				commas++
			} else if bytes.IndexByte(cell, '.') >= 0 && looksNumeric(cell) {
				points++
			}
		}
	}
	switch {
	case commas > points:
		return ','
	case points > 0:
		return '.'
	}
	return 0
}

// countsRows reports whether the first column is 0, 1, 2 and so on, or the same from 1.
func countsRows(rows []sampledRow) bool {
	first, err := strconv.Atoi(string(rows[0].cells[0]))
	if err != nil || first < 0 || first > 1 {
		return false
	}
	for i, r := range rows {
		if string(r.cells[0]) != strconv.Itoa(first+i) {
			return false
		}
	}
	return true
}

// countsColumns reports whether a row is 0, 1, 2 and so on: the header that pandas gives to unnamed columns.
func countsColumns(r sampledRow) bool {
	cells := r.cells[:r.filled()]
	if len(cells) > 0 && len(cells[0]) == 0 {
		cells = cells[1:]
	}
	for i, cell := range cells {
		if string(cell) != strconv.Itoa(i) {
			return false
		}
	}
	return len(cells) >= 3
}

// noteStray looks at the unread row r, which stands above the data.
func (t *Table) noteStray(r sampledRow) {
	if r.remark || r.filled() == 0 {
		return
	}
	t.Stray = nil
	for _, other := range []byte{' ', '|', '\t', ';', ','} {
		if r.filled() == 1 && bytes.Count(r.cells[0], []byte{other}) > 1 {
			t.Stray = t.faultAt(t.nextLine+r.lines, "the rows are separated by %s, and the header on line %d by %s; "+
				"use one separator throughout", separatorName(t.separator), t.nextLine, separatorName(other))
		}
	}
}
