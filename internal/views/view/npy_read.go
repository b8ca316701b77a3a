package view

import (
	"encoding/binary"
	"errors"
	"io"
	"regexp"
	"strconv"
	"strings"
)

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
