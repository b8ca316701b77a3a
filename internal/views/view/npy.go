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

func integerArray(values []int) []byte {
	out := npyArray{'i', 8, []int{len(values)}}.header()
	for _, n := range values {
		out = binary.LittleEndian.AppendUint64(out, uint64(n))
	}
	return out
}

func textArray(texts []string) []byte {
	a := npyArray{'U', 1, []int{len(texts)}}
	for _, text := range texts {
		a.width = max(a.width, utf8.RuneCountInString(text))
	}
	out := a.header()
	for _, text := range texts {
		end := len(out) + a.itemSize()
		for _, r := range text {
			out = binary.LittleEndian.AppendUint32(out, uint32(r))
		}
		out = append(out, make([]byte, end-len(out))...)
	}
	return out
}
