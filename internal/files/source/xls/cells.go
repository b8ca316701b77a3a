package xls

import (
	"encoding/binary"
	"math"
	"strconv"
)

// cells reads a sheet from its first record to its last, past the charts within it.
func (r *records) cells(shared *globals) (cells []Cell) {
	if !r.next() || r.kind != typeBOF {
		r.damaged = true
	}
	for depth := 1; depth > 0 && r.next(); {
		switch {
		case r.kind == typeBOF:
			depth++
		case r.kind == typeEOF:
			depth--
		case depth == 1:
			cells = r.appendCells(cells, shared)
		}
	}
	return cells
}

func (r *records) appendCells(cells []Cell, shared *globals) []Cell {
	switch r.kind {
	case typeString: // the result of the formula before it
		if len(cells) > 0 {
			cells[len(cells)-1].Text = r.text(int(r.uint16()))
		}
	case typeMulRK:
		for row, column := r.uint16(), r.uint16(); len(r.body) >= 6; column++ {
			style := r.uint16()
			cells = append(cells, Cell{row, column, shared.number(unpack(r.uint32()), style)})
		}
	case typeNumber, typeRK, typeLabel, typeLabelSST, typeBoolErr, typeFormula:
		row, column, style := r.uint16(), r.uint16(), r.uint16()
		cells = append(cells, Cell{row, column, r.value(shared, style)})
	}
	return cells
}

func (r *records) value(shared *globals, style uint16) string {
	switch r.kind {
	case typeRK:
		return shared.number(unpack(r.uint32()), style)
	case typeLabel:
		return r.text(int(r.uint16()))
	case typeLabelSST:
		if i := int64(r.uint32()); i < int64(len(shared.texts)) {
			return shared.texts[i]
		}
		r.damaged = true
		return ""
	case typeBoolErr:
		field := r.take(2)
		return codeText(field[0], field[1] != 0)
	}
	field := r.take(8)
	if r.kind == typeNumber || field[6] != 0xFF || field[7] != 0xFF {
		return shared.number(math.Float64frombits(binary.LittleEndian.Uint64(field)), style)
	}
	const truth, fault = 1, 2 // the other results of a formula are texts
	if field[0] == truth || field[0] == fault {
		return codeText(field[2], field[0] == fault)
	}
	return ""
}

// unpack reads an RK number: 30 bits of an integer or of a float's top, and perhaps in hundredths.
func unpack(packed uint32) float64 {
	x := math.Float64frombits(uint64(packed&^3) << 32)
	if packed&2 != 0 {
		x = float64(int32(packed) >> 2)
	}
	if packed&1 != 0 {
		x /= 100
	}
	return x
}

func numberText(x float64) string {
	if size := math.Abs(x); size != 0 && size < 1e-9 || size >= 1e21 {
		return strconv.FormatFloat(x, 'e', -1, 64)
	}
	return strconv.FormatFloat(x, 'f', -1, 64)
}

// codeText spells a truth value or an error. Apache POI, which phyphox has used, saves NaN as #NUM!.
func codeText(code byte, isError bool) string {
	if !isError {
		return strconv.Itoa(int(code))
	}
	if text, ok := map[byte]string{0: "#NULL!", 7: "#DIV/0!", 15: "#VALUE!", 23: "#REF!", 29: "#NAME?", 36: "NaN"}[code]; ok {
		return text
	}
	return "#N/A"
}
