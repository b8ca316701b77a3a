package view

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
)

// A Header is the columns that a file was found to have.
type Header struct {
	Layout
	Names  []string       // of all columns, in the file's order
	Stated int            // the number of rows, if the format states it
	index  map[string]int // into Names
	signal []int          // the column of each sample
}

// parseHeader takes a name that ends in -0 for the start of a channel. Columns may stand in any order.
func parseHeader(columns []string) (Header, error) {
	h := Header{Names: slices.Clone(columns), index: make(map[string]int, len(columns))}
	for i, name := range columns {
		if _, twice := h.index[name]; twice {
			return h, fmt.Errorf("two columns are named %.60q; rename one", name)
		}
		h.index[name] = i
	}
	for _, name := range columns {
		channel, isFirst := strings.CutSuffix(name, "-0")
		if !isFirst {
			continue
		}
		steps := 0
		for ; h.Has(channel + "-" + strconv.Itoa(steps)); steps++ {
			h.signal = append(h.signal, h.index[channel+"-"+strconv.Itoa(steps)])
		}
		if h.Channels != nil && steps != h.Steps {
			return h, fmt.Errorf("%s has %d columns and %s has %d; give all channels the same", h.Channels[0], h.Steps, channel, steps)
		}
		h.Channels, h.Steps = append(h.Channels, channel), steps
	}
	h.HasPosition, h.HasClock = h.Has(PositionColumn), h.Has(ClockColumn)
	switch {
	case h.Channels == nil:
		return h, errors.New("no column is named like accel-x-0; is this a view, with its header on the first line?")
	case !h.Has(ClassColumn) || !h.Has(UserColumn):
		return h, fmt.Errorf("the column %q or %q is missing; a view needs both", ClassColumn, UserColumn)
	}
	return h, nil
}

// Has reports whether there is a column of that name.
func (h Header) Has(name string) bool {
	_, ok := h.index[name]
	return ok
}

// parseRow makes a row from the texts of its cells. Other programs' files may lack any column but the user and the
// class, or hold something else under its name; such a number is given as -1.
func (h Header) parseRow(cell func(column int) string, plain bool) (row Row, err error) {
	for _, f := range h.fields() {
		text := ""
		if column, ok := h.index[f.name]; ok {
			text = cell(column)
		}
		if f.text != nil {
			*f.text(&row) = strings.Clone(text)
			continue
		}
		*f.number(&row) = wholeNumber(text)
		if f.name == ClassColumn && (row.Class < 0 || plain && strconv.Itoa(row.Class) != text) {
			return row, fmt.Errorf("the %s is %.40q; write a bare whole number, such as 2", ClassColumn, text)
		}
	}
	return row, nil
}

// visitRow checks that a row's samples are finite, and hands it to the visitor.
func (h Header) visitRow(v Visitor, samples []float32, cell func(column int) string) error {
	for i, x := range samples {
		if !(math.Abs(float64(x)) <= math.MaxFloat32) {
			return fmt.Errorf("%s is no finite 32-bit number; build the view again", h.Names[h.signal[i]])
		}
	}
	row, err := h.parseRow(cell, v.Plain)
	if err != nil {
		return err
	}
	return v.Row(row, samples)
}
