package deflate64

import (
	"bufio"
	"errors"
	"io"
	mathbits "math/bits"
)

const (
	maxSize   = 15 // bits of the longest code word
	quickSize = 9  // code words up to this size are found in a table
)

// bits reads a stream from the lowest bit of each byte. After a fault it gives zeros.
type bits struct {
	in    *bufio.Reader
	held  uint64
	count int   // of the bits held
	ended error // why in gives no more
	err   error // the first fault, or io.EOF after the last block
}

func (b *bits) fail(err error) {
	if b.err == nil {
		b.err = err
	}
}

func (b *bits) fill() {
	for b.count <= 56 && b.ended == nil {
		switch next, err := b.in.ReadByte(); {
		case err == nil:
			b.held, b.count = b.held|uint64(next)<<b.count, b.count+8
		case errors.Is(err, io.EOF):
			b.ended = io.ErrUnexpectedEOF
		default:
			b.ended = err
		}
	}
}

func (b *bits) take(n int) int {
	if b.count < n {
		if b.fill(); b.count < n {
			b.fail(b.ended)
			return 0
		}
	}
	value := int(b.held & (1<<n - 1))
	b.held, b.count = b.held>>n, b.count-n
	return value
}

// A code is a canonical Huffman code: the words of one size are consecutive numbers, in the order of their symbols.
type code struct {
	quick   [1 << quickSize]uint16 // by the next bits: the symbol times 16, plus its size; 0 for a longer word
	first   [maxSize + 1]int       // by size, the lowest word
	start   [maxSize + 2]int       // by size, where its symbols start
	symbols [lengthCodes]uint16
}

// set makes the code from each symbol's size, which is 0 for an unused one. It reports whether the words fit.
func (c *code) set(sizes []uint8) bool {
	*c = code{}
	var counts, placed [maxSize + 1]int
	for _, size := range sizes {
		counts[size]++
	}
	for size, word := 1, 0; size <= maxSize; size++ {
		if word+counts[size] > 1<<size {
			return false
		}
		c.first[size], c.start[size+1], word = word, c.start[size]+counts[size], 2*(word+counts[size])
	}
	for symbol, size := range sizes {
		if size == 0 {
			continue
		}
		c.symbols[c.start[size]+placed[size]] = uint16(symbol)
		reversed := int(mathbits.Reverse16(uint16(c.first[size]+placed[size])) >> (16 - size))
		for i := reversed; size <= quickSize && i < len(c.quick); i += 1 << size {
			c.quick[i] = uint16(symbol)<<4 | uint16(size)
		}
		placed[size]++
	}
	return true
}

func (b *bits) symbol(c *code) int {
	if b.count < maxSize {
		b.fill()
	}
	if entry := int(c.quick[b.held%(1<<quickSize)]); entry != 0 {
		b.take(entry & 15)
		return entry >> 4
	}
	next := int(mathbits.Reverse16(uint16(b.held)))
	for size := quickSize + 1; size <= maxSize; size++ {
		if i := c.start[size] + next>>(16-size) - c.first[size]; i >= c.start[size] && i < c.start[size+1] {
			b.take(size)
			return int(c.symbols[i])
		}
	}
	b.fail(errDamaged)
	return 0
}
