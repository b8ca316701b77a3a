package view

// This file holds as much of NumPy's array format as a view needs. It streams, which the libraries for it do not.

import (
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"regexp"
	"strconv"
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

var npyHeader = regexp.MustCompile(`^{'descr': '<(f4|i[48]|U[1-9]\d{0,5})', 'fortran_order': False, 'shape': \(([\d, ]+)\)`)

// readArrayHeader leaves r at the first value.
func readArrayHeader(r io.Reader) (a npyArray, err error) {
	start := make([]byte, len(npyMagic)+2)
	if _, err := io.ReadFull(r, start); err != nil || string(start[:len(npyMagic)]) != npyMagic {
		return a, errors.New("it is no NumPy array of version 1")
	}
	text := make([]byte, binary.LittleEndian.Uint16(start[len(npyMagic):]))
	if _, err := io.ReadFull(r, text); err != nil {
		return a, err
	}
	match := npyHeader.FindStringSubmatch(string(text))
	if match == nil {
		return a, errors.New("it holds neither float32, integers nor text in C order")
	}
	a.kind = match[1][0]
	a.width, err = strconv.Atoi(match[1][1:])
	for size := range strings.FieldsSeq(strings.ReplaceAll(match[2], ",", " ")) {
		n, sizeErr := strconv.ParseInt(size, 10, 32)
		a.shape, err = append(a.shape, int(n)), errors.Join(err, sizeErr)
	}
	return a, err
}

// readCells gives a list of integers or texts as texts.
func readCells(r io.Reader) (cells []string, err error) {
	a, err := readArrayHeader(r)
	if err != nil {
		return nil, err
	}
	if len(a.shape) != 1 || a.kind == 'f' {
		return nil, errors.New("it is no list of integers or texts")
	}
	item := make([]byte, a.itemSize())
	for range a.shape[0] {
		if _, err := io.ReadFull(r, item); err != nil {
			return nil, err
		}
		cells = append(cells, a.text(item))
	}
	_, err = io.Copy(io.Discard, r) // the zip reader verifies the checksum only at the end of a member
	return cells, err
}

func (a npyArray) text(item []byte) string {
	switch {
	case a.kind == 'i' && a.width == 4:
		return strconv.Itoa(int(int32(binary.LittleEndian.Uint32(item))))
	case a.kind == 'i':
		return strconv.FormatInt(int64(binary.LittleEndian.Uint64(item)), 10)
	}
	runes := make([]rune, a.width)
	for i := range runes {
		runes[i] = rune(binary.LittleEndian.Uint32(item[4*i:]))
	}
	return strings.TrimRight(string(runes), "\x00")
}
