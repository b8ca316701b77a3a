package view

import (
	"bufio"
	"bytes"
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
		n, sizeErr := strconv.ParseInt(size, 10, 0)
		a.shape, err = append(a.shape, int(n)), errors.Join(err, sizeErr)
	}
	return a, err
}

// A cellReader gives a list of integers or texts as texts, one at a time.
type cellReader struct {
	npyArray
	r          *bufio.Reader
	item, last []byte
	cell       string // the text of last
}

func newCellReader(r io.Reader) (c *cellReader, err error) {
	c = &cellReader{r: bufio.NewReaderSize(r, 32<<10)}
	if c.npyArray, err = readArrayHeader(c.r); err != nil {
		return nil, err
	}
	if len(c.shape) != 1 || c.kind == 'f' {
		return nil, errors.New("it is no list of integers or texts")
	}
	c.item = make([]byte, c.itemSize())
	return c, nil
}

// advance reads the next cell.
func (c *cellReader) advance() error {
	if _, err := io.ReadFull(c.r, c.item); err != nil {
		return err
	}
	if !bytes.Equal(c.item, c.last) {
		c.cell, c.last = c.text(c.item), append(c.last[:0], c.item...)
	}
	return nil
}

// skipAll reads to the end, which is where a zip's reader verifies the checksum, and checks that no cell is missing.
func (c *cellReader) skipAll() error {
	size, err := io.Copy(io.Discard, c.r)
	if err == nil && size/int64(c.itemSize()) < int64(c.shape[0]) {
		return io.ErrUnexpectedEOF
	}
	return err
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
