package delimited

import (
	"bytes"
	"slices"
)

const unicodeMinus = "\u2212"

// normalize respells a decimal number for strconv. It reports its decimal mark, if it has one, and whether it is a
// number at all: digits with at most one point or comma, then perhaps an exponent.
func normalize(cell []byte) (text []byte, mark byte, ok bool) {
	text = cell
	if bytes.IndexByte(text, unicodeMinus[0]) >= 0 {
		text = bytes.ReplaceAll(text, []byte(unicodeMinus), []byte("-"))
	}
	at := skipSign(text, 0)
	end := skipDigits(text, at)
	digits := end - at
	if end < len(text) && (text[end] == '.' || text[end] == ',') {
		if mark = text[end]; mark == ',' {
			text = bytes.Clone(text)
			text[end] = '.'
		}
		at, end = end+1, skipDigits(text, end+1)
		digits += end - at
	}
	if digits > 0 && end < len(text) && text[end]|0x20 == 'e' {
		at = skipSign(text, end+1)
		end = skipDigits(text, at)
		digits = end - at
	}
	return text, mark, digits > 0 && end == len(text)
}

func skipSign(text []byte, at int) int {
	if at < len(text) && (text[at] == '-' || text[at] == '+') {
		at++
	}
	return at
}

func skipDigits(text []byte, at int) int {
	for at < len(text) && text[at]-'0' <= 9 {
		at++
	}
	return at
}

func looksNumeric(cell []byte) bool {
	_, _, ok := normalize(cell)
	return ok
}

func isMissing(cell []byte) bool {
	return len(cell) == 0 || isOneOf(cell, "nan", "-nan", "na", "n/a", "#n/a", "null")
}

func isInfinite(cell []byte) bool {
	return isOneOf(bytes.TrimLeft(cell, "+-"+unicodeMinus), "inf", "infinity", "∞")
}

func isOneOf(cell []byte, words ...string) bool {
	if len(cell) > 0 && cell[len(cell)-1]-'0' <= 9 { // no word ends in a digit, and nearly every number does
		return false
	}
	return slices.ContainsFunc(words, func(word string) bool { return bytes.EqualFold(cell, []byte(word)) })
}
