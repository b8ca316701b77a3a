package view

// This file holds as much of NumPy's array format as a view needs. It streams, which the libraries for it do not.

import (
	"encoding/binary"
	"fmt"
	"strings"
	"unicode/utf8"
)

const npyMagic = "\x93NUMPY\x01\x00"

// An npyArray is the header of a NumPy array of little-endian values in C order.
type npyArray struct {
	kind  byte // f for floats, i for integers, U for text
	width int  // bytes in a number, or characters in a text
	shape []int
}

func (a npyArray) itemSize() int {
	if a.kind == 'U' {
		return 4 * a.width
	}
	return a.width
}

func (a npyArray) header() []byte {
	const alignment = 64
	var shape []byte
	for _, n := range a.shape {
		shape = fmt.Appendf(shape, "%d,", n)
	}
	text := fmt.Sprintf("{'descr': '<%c%d', 'fortran_order': False, 'shape': (%s), }", a.kind, a.width, shape)
	text += strings.Repeat(" ", alignment-1-(len(npyMagic)+2+len(text))%alignment) + "\n"
	return append(binary.LittleEndian.AppendUint16([]byte(npyMagic), uint16(len(text))), text...)
}

// appendText appends an item of an array of texts.
func (a npyArray) appendText(dst []byte, text string) []byte {
	end := len(dst) + a.itemSize()
	for _, r := range text {
		dst = binary.LittleEndian.AppendUint32(dst, uint32(r))
	}
	return append(dst, make([]byte, end-len(dst))...)
}

func textArray(texts []string) []byte {
	a := npyArray{'U', 1, []int{len(texts)}}
	for _, text := range texts {
		a.width = max(a.width, utf8.RuneCountInString(text))
	}
	out := a.header()
	for _, text := range texts {
		out = a.appendText(out, text)
	}
	return out
}
