package delimited

import (
	"bytes"
	"cmp"
	"regexp"
	"slices"
	"strings"
	"unicode"
)

const (
	mostMessages = 4
	longestQuote = 32 << 10 // bytes of a lenient table's row that runs over several lines
)

var summaryWord = regexp.MustCompile(`(?i)^(mean|average|avg|median|totals?|sum|summary|count|min(imum)?|max(imum)?|` +
	`sd|std|st(d|andard)?[ ._]?dev\w*|var(iance)?|rms)\b`)

// habits are what the top rows of a lenient table have in common. They tell data from other lines.
type habits struct {
	valued []int // the columns of numbers or dates, counted with those that are skipped
	least  int   // cells that a row needs; later ones may be left out when they are empty
	usual  int   // cells that a typical row fills
	ending ending
}

// learnHabits is given the typical rows of the sample, and all of them.
func (t *Table) learnHabits(rows, all []sampledRow) {
	t.least, t.usual = t.width, t.width
	if len(rows) == 0 || t.width == 0 {
		return
	}
	for column := range t.width {
		balance := 0
		for _, r := range rows {
			if column < len(r.cells) && isValue(r.cells[column]) {
				balance++
			} else if column < len(r.cells) && isWord(r.cells[column]) {
				balance--
			}
		}
		if balance > 0 {
			t.valued = append(t.valued, column)
		}
	}
	if len(t.valued) == 1 && t.width > 1 && countWords(all, t.valued[0]) > 1 { // as in a list of properties and their values
		t.valued = nil
	}
	if len(t.valued) == 0 {
		return
	}
	t.usual = min(t.width, cmp.Or(median(rows, filledCells), t.width))
	t.least = min(t.usual, t.valued[len(t.valued)-1]+1)
	for _, r := range rows {
		if len(r.cells) >= t.width && 2*r.filled() > t.usual {
			t.least = min(t.least, r.filled())
		}
	}
}

func countWords(rows []sampledRow, column int) (n int) {
	for _, r := range rows {
		if r.hasContent() && column < len(r.cells) && !isValue(r.cells[column]) && isWord(r.cells[column]) {
			n++
		}
	}
	return n
}

func isValue(cell []byte) bool { return looksNumeric(cell) || isMoment(cell) }

// isWord reports whether a cell that is no value is not the mark of a missing one either.
func isWord(cell []byte) bool {
	return !isMissing(cell) && !isInfinite(cell) && (cell[0] != '#' || isRemark(cell)) && bytes.ContainsFunc(cell, unicode.IsLetter)
}

// nextRow is split, but a lenient table takes a line of junk, or one with an open quote, for a row without cells.
func (d *dialect) nextRow(r *row, text []byte, ended bool) bool {
	if !d.lenient {
		return d.split(r, text)
	}
	line := text[:bytes.IndexByte(text, d.newline)+1]
	switch {
	case len(line) == 0:
		return false
	case bytes.IndexByte(line, 0) >= 0:
	case d.split(r, line):
		if len(r.cells) == d.width || !isBinary(line) {
			return true
		}
	case d.split(r, text[:min(len(text), longestQuote)]):
		if !d.swallowsRows(r, text[len(line):r.size]) {
			return true
		}
	case !ended && len(text) < longestQuote:
		return false
	}
	*r = row{cells: r.cells[:0], size: len(line), lines: 1, junk: true}
	return true
}

// isBinary looks for control characters other than white space, a terminal's escape and the end of a DOS file.
func isBinary(line []byte) bool {
	return slices.ContainsFunc(line, func(c byte) bool { return c < '\t' || c > '\r' && c < 0x1A })
}

// swallowsRows reports whether the later lines of r are rows of their own, which a stray quote has drawn in.
func (d *dialect) swallowsRows(r *row, later []byte) bool {
	if d.width > 0 && (len(r.cells) < d.width || r.filled() > d.width) {
		return true
	}
	var own row
	for line := range bytes.SplitAfterSeq(later, []byte{d.newline}) {
		if d.split(&own, line) && len(own.cells) >= cmp.Or(d.width, len(r.cells)) && slices.ContainsFunc(own.cells, looksNumeric) {
			return true
		}
	}
	return false
}

// complete gives the unread row r the empty cells that it leaves out at its end, and reports whether it then fits.
func (t *Table) complete(r *row) bool {
	isCut := t.unfinished && t.start+r.size == t.end && len(r.cells) < t.usual
	if isCut || len(r.cells) < t.least || r.filled() > t.width {
		return false
	}
	isShifted := func(column int) bool { // the cell that is lacking was not the last
		return column < len(r.cells) && !isValue(r.cells[column]) && isWord(r.cells[column])
	}
	if len(r.cells) < t.width && slices.ContainsFunc(t.valued, isShifted) {
		return false
	}
	for len(r.cells) < t.width {
		r.cells = append(r.cells, nil)
	}
	return true
}

// startsAsNumber is the quick test that spares nearly all rows a closer look.
func startsAsNumber(first byte) bool { return first-'0' <= 9 || first == '-' }

// isMessage reports whether a row of the right width is a header, a message or a summary.
func (t *Table) isMessage(cells [][]byte) bool {
	if len(t.valued) == 0 {
		return slices.EqualFunc(cells, t.Header, func(cell []byte, name string) bool { return toString(cell) == name })
	}
	first, last := cells[t.valued[0]], cells[t.valued[len(t.valued)-1]]
	if len(first) > 0 && len(last) > 0 && startsAsNumber(first[0]) && startsAsNumber(last[0]) {
		return false
	}
	var word []byte
	values, words := 0, 0
	for _, column := range t.valued {
		switch cell := cells[column]; {
		case len(cell) == 0:
		case isValue(cell):
			values++
		case !isWord(cell) || bytes.Equal(cell, word): // one word in several cells is a logger's mark of a missing value
		case values == 0 && summaryWord.Match(cell):
			return true
		default:
			word, words = cell, words+1
		}
	}
	return words > values || values == 0 && t.valued[0] > t.skip && isPaddedMessage(cells[t.skip:])
}

// isPaddedMessage knows a message that a spreadsheet has padded with empty cells.
func isPaddedMessage(cells [][]byte) bool {
	return len(cells) > 2 && isWord(cells[0]) && bytes.IndexByte(cells[0], ' ') > 0 && (&row{cells: cells}).filled() == 1
}

// allData is the fast path of isMessage, for all rows of a block.
func (t *Table) allData(b *block) bool {
	if len(t.valued) == 0 {
		return false
	}
	first, last := t.valued[0], t.valued[len(t.valued)-1]
	var cells [][]byte
	for k := 0; k < b.rows*b.stride; k += b.stride {
		if b.startsAsNumber(k+first) && b.startsAsNumber(k+last) {
			continue
		}
		cells = cells[:0]
		for i := k; i < k+t.width; i++ {
			end := min(b.ends[i+1], b.ends[k+b.stride]-uint32(b.tail))
			cells = append(cells, trim(b.text[b.ends[i]+1:end]))
		}
		if t.isMessage(cells) {
			return false
		}
	}
	return true
}

// startsAsNumber looks at cell k, past the space that often follows a comma.
func (b *block) startsAsNumber(k int) bool {
	at := b.ends[k] + 1
	return startsAsNumber(b.text[at]) || b.text[at] == ' ' && at < b.ends[k+1] && startsAsNumber(b.text[at+1])
}

// passOver counts a line that is no data.
func (t *Table) passOver(text []byte, line int) {
	t.Damaged, t.FirstDamaged = t.Damaged+1, cmp.Or(t.FirstDamaged, line)
	if start := trim(text); len(start) > 0 && startsAsNumber(start[0]) {
		t.Broken, t.LastBroken = t.Broken+1, line
	}
	t.keepMessage(text)
}

func (t *Table) keepMessage(text []byte) {
	const longest = 1 << 10
	if !t.lenient {
		return
	}
	text = trim(bytes.Trim(text, "\x00\r\n"))
	if message := toString(text[:min(len(text), longest)]); message != "" {
		t.Messages = append(t.Messages[max(len(t.Messages)+1-mostMessages, 0):], strings.ReplaceAll(message, "\x00", ""))
	}
}

// passOverLongLine drops a line that no buffer holds, such as the zeros at the end of a file that a logger reserved.
func (t *Table) passOverLongLine() error {
	t.passOver(t.unread(), t.nextLine)
	for t.nextLine++; t.start < t.end; {
		if at := bytes.IndexByte(t.unread(), t.newline); at >= 0 {
			t.start += at + 1
			break
		}
		t.start = t.end
		if err := t.fill(); err != nil {
			return err
		}
	}
	return nil
}
