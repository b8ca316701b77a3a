package delimited

import (
	"bytes"
	"regexp"
	"slices"
)

// columnName matches what people call a lone column of words.
var columnName = regexp.MustCompile(`(?i)^(y|gt|id|tags?|text|states?|status|mode|pos(tur)?e)$|` +
	`label|activity|class|name|user|subject|participant|behaviou?r|action|gesture|categor|annotation|event|target|truth|time|date`)

// reconsiderAsWords chooses the separator again if the rows hold too few numbers to show it, and counts their dates.
func (t *Table) reconsiderAsWords(rows []sampledRow, separators []byte) []sampledRow {
	numbers := median(rows, numberCells)
	if len(separators) > 1 && (numbers == 0 || t.separator == ' ' && 2*numbers <= median(rows, filledCells)) {
		rows = t.chooseByWidth(rows, separators)
	}
	if median(rows, numberCells) > 1 {
		return rows
	}
	countMoments(rows)
	with, without := 0, 0
	for _, r := range rows {
		if r.numbers > 0 {
			with++
		} else if r.hasContent() && len(r.cells) == median(rows, allCells) {
			without++
		}
	}
	if median(rows, numberCells) == 1 && without > with+1 { // words, of which a few happen to be numbers
		for i := range rows {
			rows[i].numbers = 0
		}
	}
	return rows
}

func countMoments(rows []sampledRow) {
	for i, r := range rows {
		for _, cell := range r.cells {
			if !r.remark && isMoment(cell) && !statement.Match(cell) {
				rows[i].numbers++
			}
		}
	}
}

// chooseByWidth takes the separator that gives most rows one width. Spaces come last, as words and dates hold them.
func (t *Table) chooseByWidth(chosen []sampledRow, separators []byte) []sampledRow {
	numbers, d := median(chosen, numberCells), t.dialect
	var best []sampledRow
	bestScore := 0
	for _, d.separator = range separators[:len(separators)-1] {
		rows := d.sample(t.unread())
		width, steady := commonWidth(rows)
		if width < 2 || !steady {
			continue
		}
		values := medianValues(rows)
		if score := 1000*values + width; score > bestScore && (numbers < 3 || values > 1) {
			best, bestScore, t.separator = rows, score, d.separator
		}
	}
	if best != nil {
		return best
	}
	if t.separator != ' ' {
		return chosen
	}
	d.separator = separators[0]
	lines := d.sample(t.unread())
	if width, _ := commonWidth(lines); width > 1 || !isOneColumn(lines, chosen) {
		return chosen
	}
	t.separator = d.separator
	return lines
}

// isOneColumn tells whether the spaces in some lines, at which they have been divided into words, belong to the cells.
func isOneColumn(lines, words []sampledRow) bool {
	words = slices.DeleteFunc(slices.Clone(words), func(r sampledRow) bool { return !r.hasContent() })
	hasLoneWord := slices.ContainsFunc(words, func(r sampledRow) bool { return r.filled() == 1 })
	switch values := medianValues(words); {
	case medianValues(lines) > 0:
		return hasLoneWord || len(words) > 0 && medianValues(words[:1]) > 0 // else a header names the day and the time
	case values == 0:
		return len(words) > 1
	default:
		return values == 1 && hasLoneWord
	}
}

// medianValues counts the numbers and dates of a typical row.
func medianValues(rows []sampledRow) int {
	rows = slices.Clone(rows)
	countMoments(rows)
	return median(rows, numberCells)
}

// commonWidth gives the number of cells that most rows have, and whether more than half have it.
func commonWidth(rows []sampledRow) (width int, steady bool) {
	counts, all := map[int]int{}, 0
	for _, r := range rows {
		if n := len(r.cells); r.hasContent() {
			if counts[n], all = counts[n]+1, all+1; counts[n] >= counts[width] {
				width = n
			}
		}
	}
	return width, 2*counts[width] > all
}

// firstWords finds where the data begins in a table with no numbers.
func firstWords(rows []sampledRow, layout Layout) int {
	width, steady := commonWidth(rows)
	top := slices.IndexFunc(rows, func(r sampledRow) bool {
		return r.hasContent() && (layout.Words || !steady || 2*len(r.cells) > width && (width > 1 || !r.states()))
	})
	if top < 0 {
		return 0
	}
	below := slices.DeleteFunc(slices.Clone(rows[top+1:]), func(r sampledRow) bool { return !r.hasContent() })
	if layout.Words || len(below) == 0 || namesColumns(rows[top], below) {
		return top + 1
	}
	return top
}

// namesColumns tells a header from a first row of words, which come again in their columns.
func namesColumns(top sampledRow, below []sampledRow) bool {
	lone := len(top.cells) == 1
	for _, r := range below {
		same := 0
		for i, cell := range r.cells[:min(len(r.cells), len(top.cells))] {
			if len(cell) > 0 && bytes.Equal(cell, top.cells[i]) {
				same++
			}
		}
		if same > 0 && (lone || same < top.filled()) { // all of a wider row would be the header again
			return false
		}
	}
	startsRun := len(below) > 2 && bytes.Equal(below[0].text, below[1].text) && bytes.Equal(below[0].text, below[2].text)
	return !lone || startsRun || columnName.Match(top.cells[0])
}
