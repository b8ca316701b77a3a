package view

import (
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"
)

var grouped = regexp.MustCompile(`^[-+]?[1-9]\d{0,2}[.,]\d{3}$`)

// A numberReader reads the samples of a file that may have been saved again, with a decimal point or a decimal comma.
type numberReader struct {
	separator byte
	mark      byte  // the first point or comma seen
	settled   bool  // the mark is known to be the decimal one
	doubt     error // about the first number with a mark, until that is settled
}

// parse gives NaN for a cell that is not a number.
func (n *numberReader) parse(cell string, line int) (float32, error) {
	if n.settled && n.mark == '.' {
		if x, err := parseFloat32(cell); err == nil {
			return x, nil
		}
	}
	cell = strings.ReplaceAll(strings.TrimSpace(cell), "\u2212", "-")
	x, err := strconv.ParseFloat(strings.Replace(cell, ",", ".", 1), 32)
	if err != nil {
		return float32(math.NaN()), nil
	}
	at := strings.IndexAny(cell, ".,")
	if at < 0 {
		return float32(x), nil
	}
	if n.mark != 0 && n.mark != cell[at] {
		return 0, fmt.Errorf("%.40q has another decimal mark than the numbers before it; use a point in all", cell)
	}
	if n.mark = cell[at]; n.settled || n.mark == '.' && n.separator != ';' || !grouped.MatchString(cell) {
		n.settled, n.doubt = true, nil
	} else if n.doubt == nil {
		n.doubt = lineError{line, fmt.Errorf("the mark in %q may be decimal or set off thousands; "+
			"save the file with commas between cells, and plain numbers with a point", cell)}
	}
	return float32(x), nil
}

// wholeNumber reads a count, also as a spreadsheet may spell it: 2.0, 2,00 or 2E+00. It gives -1 for anything else.
func wholeNumber(text string) int {
	text = strings.TrimSpace(text)
	if n, err := strconv.Atoi(text); err == nil {
		return n
	}
	x, err := strconv.ParseFloat(strings.Replace(text, ",", ".", 1), 64)
	if err != nil || x != math.Trunc(x) || math.Abs(x) > 1<<53 {
		return -1
	}
	return int(x)
}

func isNumber(cell string) bool {
	x, _ := new(numberReader).parse(cell, 0) // a first number meets no other mark
	return !math.IsNaN(float64(x))
}
