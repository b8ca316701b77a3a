package delimited

import "strings"

// AppendRow appends a line of comma-separated texts.
func AppendRow(dst []byte, cells ...string) []byte {
	for i, cell := range cells {
		if i > 0 {
			dst = append(dst, ',')
		}
		dst = AppendText(dst, cell)
	}
	return append(dst, '\n')
}

// AppendText appends a text as one cell of a CSV file, in quotes if it needs them. A text that a spreadsheet would
// run as a formula gets an apostrophe in front, which Unescape takes off again.
func AppendText(dst []byte, text string) []byte {
	if isFormula(text) {
		text = "'" + text
	}
	if !strings.ContainsAny(text, ",\"\r\n") {
		return append(dst, text...)
	}
	dst = append(append(dst, '"'), strings.ReplaceAll(text, `"`, `""`)...)
	return append(dst, '"')
}

// Unescape gives the text that AppendText wrote as a cell.
func Unescape(cell string) string {
	if text, ok := strings.CutPrefix(cell, "'"); ok && isFormula(text) {
		return text
	}
	return cell
}

// isFormula looks past apostrophes, so that a text that starts with one survives the round trip too.
func isFormula(text string) bool {
	text = strings.TrimLeft(text, "'")
	return text != "" && strings.IndexByte("=+-@\t\r", text[0]) >= 0 && !looksNumeric([]byte(text))
}
