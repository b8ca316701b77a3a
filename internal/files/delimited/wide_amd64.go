package delimited

import (
	"math/bits"

	"golang.org/x/sys/cpu"
)

// hasWideVectors tells whether the kernels for AVX-512 can run. Tests turn it off to reach those for AVX2.
var hasWideVectors = hasVectors() && cpu.X86.HasAVX512CD && cpu.X86.HasAVX512BW && cpu.X86.HasAVX512DQ && cpu.X86.HasAVX512VBMI2

// parseShort does the work of parseDecimals for as long as most cells have up to 16 bytes and no exponent.
func (c *column) parseShort(values []float64, row int, point byte) int {
	if !hasWideVectors || point == 0 {
		return row
	}
	const atOnce = 64
	var ends [2 * atOnce]uint32
	var others [atOnce]float64
	rest := column{text: c.text, ends: ends[:], stride: 2, tail: c.tail}
	for len(values)-row >= 8 {
		some := values[row:][:min(len(values)-row, atOnce)&^7]
		_ = c.ends[(row+len(some)-1)*c.stride+1]
		missed := parseShortAVX512(some, &c.text[0], &c.ends[row*c.stride], c.stride, c.tail, point)
		n := bits.OnesCount64(missed)
		if n > len(some)*3/4 {
			return row + bits.TrailingZeros64(missed)
		}
		for k, left := 0, missed; left != 0; k, left = k+1, left&(left-1) {
			at := (row + bits.TrailingZeros64(left)) * c.stride
			ends[2*k], ends[2*k+1] = c.ends[at], c.ends[at+1]
		}
		for _, v := range others[:rest.parseAny(others[:n], 0, point)] {
			some[bits.TrailingZeros64(missed)], missed = v, missed&(missed-1)
		}
		if missed != 0 {
			return row + bits.TrailingZeros64(missed)
		}
		row += len(some)
	}
	return row
}

// parseShortAVX512 takes 8 to 64 cells, in eights. It gives a bit for each that it could not read.
//
//go:noescape
func parseShortAVX512(values []float64, text *byte, ends *uint32, stride, tail int, point byte) (missed uint64)

//go:noescape
func putQuickAVX512(dst *byte, values []float32) (n, size int)

//go:noescape
func findEndsAVX512(dst *uint32, text []byte, from int, separator, newline byte) int
