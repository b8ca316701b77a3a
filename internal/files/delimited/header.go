package delimited

import (
	"bytes"
	"regexp"
	"slices"
)

// mostTitles is how many lines above the data are looked through, and kept.
const mostTitles = 200

// statement matches a title that gives a value, such as "Time Start = 1457237855".
var statement = regexp.MustCompile(`^\pL[\pL _()/.-]*(=\s*\S|:\s+\d|:\d[\d.:]*$)`)

// skipTitles takes the first lines for titles.
func (t *Table) skipTitles(lines int) error {
	for lines > 0 && t.start < t.end {
		if line, _, whole := bytes.Cut(t.unread(), []byte{t.newline}); whole {
			t.addTitle(line)
			t.start, t.nextLine, lines = t.start+len(line)+1, t.nextLine+1, lines-1
		} else if err := t.grow(); err != nil {
			return err
		}
		if lines == 0 || bytes.IndexByte(t.unread(), t.newline) < 0 {
			if err := t.fill(); err != nil {
				return err
			}
		}
	}
	return nil
}

func (t *Table) addTitle(line []byte) {
	if line = trim(line); len(line) == 0 {
		return
	}
	if t.Remarks++; len(t.Titles) < mostTitles {
		t.Titles = append(t.Titles, toString(line))
	}
}

// firstData finds where the data begins: after the last title that stands above the first typical row. A row with
// some numbers is mostly a title only if a header follows it, so a damaged first row is not lost.
func (t *Table) firstData(rows []sampledRow, layout Layout) int {
	numbers := median(rows, numberCells)
	if numbers == 0 {
		return firstWords(rows, layout)
	}
	typical := slices.IndexFunc(rows, func(r sampledRow) bool { return 2*r.numbers > numbers && !r.states() })
	if typical < 0 {
		return 0
	}
	first := 0
	for i, r := range rows[:typical] {
		if r.filled() > 0 && (r.numbers == 0 || r.states() || i > 0 && rows[i-1].numbers == 0 && r.holdsUnits()) {
			first = i + 1
		}
	}
	width := median(rows, filledCells)
	isHeader := func(r sampledRow) bool { return r.hasContent() && r.numbers == 0 && r.filled() == width }
	if !t.lenient || slices.ContainsFunc(rows[:first], isHeader) {
		return first
	}
	// Titles that are rich in numbers, or the end of a cut row, may still stand above a header.
	whole := slices.IndexFunc(rows, func(r sampledRow) bool { return r.numbers >= numbers && r.filled() >= width })
	for i := whole - 1; i >= first; i-- {
		if isHeader(rows[i]) {
			return i + 1
		}
	}
	return first
}

// states reports whether a row gives one value by name, as a title does.
func (r *sampledRow) states() bool { return r.numbers <= 1 && statement.Match(trim(r.text)) }

// readHeader divides the rows above the data into the header, its units and the titles.
func (t *Table) readHeader(above, data []sampledRow, layout Layout) {
	header, units := -1, -1
	if layout.Columns == 0 {
		header, units = findHeader(above, t.typicalRows(data))
	}
	for i, r := range above {
		switch {
		case i == header:
			t.Header = r.names()
		case i == units:
			t.Units = r.names()
			t.Remarks++
		case r.filled() > 0:
			t.addTitle(r.text)
		}
	}
}

// names gives the cells as texts. NumPy writes its header as a comment.
func (r *sampledRow) names() []string {
	names := make([]string, r.filled())
	for i := range names {
		names[i] = toString(r.cells[i])
	}
	if r.remark && len(names) > 0 && len(r.cells[0]) > 0 {
		names[0] = toString(trim(r.cells[0][1:]))
	}
	return names
}

// findHeader takes, of the rows above the data, the one with the most different names. It gives -1 for no row.
func findHeader(above, data []sampledRow) (header, units int) {
	last, usual, widest := 1, median(data, filledCells), 0
	for _, r := range data {
		last, widest = r.filled(), max(widest, len(r.cells))
	}
	header, units = -1, -1
	most := 0
	for i, r := range above {
		n := r.filled()
		if header >= 0 && n <= max(above[header].filled(), widest) && r.holdsUnits() {
			if units < 0 {
				units = i
			}
			continue
		}
		exact := n == last || n == usual
		if n == 0 || !exact && (r.remark || n == 1) || slices.ContainsFunc(r.cells, looksNumeric) || r.states() && (!exact || n == 1) {
			continue
		}
		score := 2 * len(slices.Compact(slices.Sorted(slices.Values(r.names()))))
		if r.remark {
			score--
		}
		if widest > 1 && n > widest { // a title with many commas, or a header whose last columns are left out
			score = min(score, 2*widest-1)
		}
		if score > most {
			header, units, most = i, -1, score
		}
	}
	return header, units
}
