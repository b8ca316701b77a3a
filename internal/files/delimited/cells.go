package delimited

import (
	"bytes"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
)

// A column is where the cells of one column lie in a block: that of row r between text[ends[r*stride]] and
// text[ends[r*stride+1]-tail].
type column struct {
	text   []byte
	ends   []uint32
	stride int
	tail   int
}

func (t *Table) column(index int) column {
	index += t.skip
	c := column{text: t.text, ends: t.ends[index:], stride: t.stride}
	if index == t.stride-1 {
		c.tail = t.tail
	}
	return c
}

func (c *column) cell(row int) []byte {
	k := row * c.stride
	return c.text[c.ends[k]+1 : int(c.ends[k+1])-c.tail]
}

// Text gives a cell without the spaces and quotes around it.
func (t *Table) Text(row, column int) string {
	c := t.column(column)
	return toString(trim(c.cell(row)))
}

// Label is Text for a cell that names something. A whole number loses the ".0" that a table of floats gives it, and a
// missing value is empty.
func (t *Table) Label(row, column int) string {
	text := t.Text(row, column)
	if mark := strings.IndexAny(text, ".,"); mark > 0 && strings.Trim(text[mark+1:], "0") == "" && looksNumeric([]byte(text)) {
		text = text[:mark]
	}
	if isMissing([]byte(text)) && text != "NA" && text != "Nan" { // which may be initials or a name
		return ""
	}
	if rest, ok := strings.CutPrefix(text, unicodeMinus); ok {
		return "-" + rest
	}
	return text
}

// RunEnd gives the first row after row whose cell in the column is written differently, or Len if there is none.
func (t *Table) RunEnd(row, column int) int {
	c := t.column(column)
	first := c.cell(row)
	for row++; row < t.rows && bytes.Equal(c.cell(row), first); {
		row++
	}
	return row
}

// AppendFloats appends the block's numbers in a column to dst. A cell that is empty, or says NaN or the like, gives
// NaN. Text, and a number that no 32-bit float can hold, are errors.
func (t *Table) AppendFloats(dst []float64, column int) ([]float64, error) {
	dst = slices.Grow(dst, t.rows)[:len(dst)+t.rows]
	values, c := dst[len(dst)-t.rows:], t.column(column)
	for row := 0; ; row++ {
		if row = c.parseDecimals(values, row, t.point); row == t.rows {
			return dst, nil
		}
		text, missing, err := t.number(row, column)
		if values[row], _ = strconv.ParseFloat(string(text), 64); math.Abs(values[row]) > math.MaxFloat32 {
			err = t.cellFault(row, column, "is too large for a sensor value")
		}
		if err != nil && !t.lenient {
			return nil, err
		} else if err != nil || missing {
			values[row] = math.NaN()
			t.Missing++
		}
	}
}

// NoInteger is what AppendIntegers gives for a missing value.
const NoInteger = math.MinInt64

// TooLarge is the error of AppendIntegers for a number that does not fit 64 bits.
type TooLarge struct {
	error
	Row   int
	Value float64
}

// AppendIntegers appends the block's numbers in a column to dst, each multiplied by 10 to the power of scale and
// rounded. No digit is lost on the way, so nanoseconds since 1970 stay exact.
func (t *Table) AppendIntegers(dst []int64, column, scale int) ([]int64, error) {
	return t.AppendStamps(dst, column, scale, nil)
}

// AppendStamps is AppendIntegers for a column whose other cells are dates, if calendar is not nil.
func (t *Table) AppendStamps(dst []int64, column, scale int, calendar *Calendar) ([]int64, error) {
	c := t.column(column)
	dst, first := t.appendSmallStamps(dst, &c, scale)
	for row := first; row < t.rows; row++ {
		value, ok := parseScaled(c.cell(row), t.point, scale)
		if !ok && calendar != nil && bytes.IndexByte(c.cell(row), ':') >= 0 {
			date, err := calendar.Parse(trim(c.cell(row)))
			value, ok = date, err == nil
			calendar.remember(t.Before() + row)
		}
		if !ok {
			var err error
			if value, err = t.integer(row, column, scale); err != nil && !t.lenient {
				return nil, err
			} else if value == NoInteger {
				t.Missing++
			}
		}
		dst = append(dst, value)
	}
	return dst, nil
}

// appendSmallStamps is the fast path of AppendStamps. It reads the column as floats, up to the first row for which that might
// lose a digit, and returns that row.
func (t *Table) appendSmallStamps(dst []int64, c *column, scale int) ([]int64, int) {
	const mostCharacters = 15 // a float64 tells all numbers of so many digits apart
	if len(c.cell(0)) > mostCharacters && bytes.IndexByte(c.cell(0), t.point) < 0 {
		return dst, 0
	}
	t.buffers.floats = slices.Grow(t.buffers.floats[:0], t.rows)[:t.rows]
	floats, factor := t.buffers.floats[:c.parseDecimals(t.buffers.floats, 0, t.point)], math.Pow10(scale)
	first := len(dst)
	dst = slices.Grow(dst, t.rows)[:first+len(floats)]
	for row, x := range floats {
		const rounder = 3 << 51 // adding it leaves no fraction
		scaled := float64(x * factor)
		if whole := float64(scaled+rounder) - rounder; scaled*scaled < 1<<98 && (scaled-whole)*(scaled-whole) < 1.0/16 {
			dst[first+row] = int64(whole)
		} else if x == float64(int64(x)) && x*x < 1<<106 && scaled*scaled < 8e37 && len(c.cell(row)) <= mostCharacters {
			dst[first+row] = int64(x) * int64(factor)
		} else {
			return dst[:first+row], row
		}
	}
	return dst, len(floats)
}

// integer reads a cell of any spelling. With an error it gives NoInteger.
func (t *Table) integer(row, column, scale int) (int64, error) {
	text, missing, err := t.number(row, column)
	if err != nil || missing {
		return NoInteger, err
	}
	if value, ok := parseScaled(text, '.', scale); ok {
		return value, nil
	}
	value, _ := strconv.ParseFloat(string(text), 64)
	return NoInteger, TooLarge{t.cellFault(row, column, "is too large"), row, value}
}

// number gives a cell in the spelling that strconv reads.
func (t *Table) number(row, column int) (text []byte, missing bool, err error) {
	c := t.column(column)
	cell := trim(c.cell(row))
	text, mark, ok := normalize(cell)
	switch {
	case isMissing(cell):
		return nil, true, nil
	case isInfinite(cell):
		return nil, false, t.cellFault(row, column, "is infinite")
	case !ok:
		return nil, false, t.cellFault(row, column, "is not a number")
	case t.point == 0:
		t.point = mark
	case mark != 0 && mark != t.point:
		return nil, false, t.cellFault(row, column, fmt.Sprintf("has %q where the other numbers have %q", mark, t.point))
	}
	return text, false, nil
}

func (t *Table) cellFault(row, column int, fault string) error {
	name := strconv.Itoa(t.skip + column + 1)
	if column < len(t.Header) && t.Header[column] != "" {
		name += fmt.Sprintf(" (%s)", t.Header[column])
	}
	c := t.column(column)
	return t.Errorf(row, "%s in column %s %s; correct it, or empty the cell to leave the row out",
		quote(trim(c.cell(row))), name, fault)
}
