package delimited

import (
	"math"

	"golang.org/x/sys/cpu"
)

func hasVectors() bool {
	return cpu.X86.HasAVX2 && cpu.X86.HasBMI1 && cpu.X86.HasBMI2 && cpu.X86.HasFMA
}

// findEnds is findEndsPlain, 64 bytes at a time. It needs a margin of spare room in dst.
func findEnds(dst []uint32, text []byte, from, to int, separator, newline byte) (n int) {
	if whole := (to - from) &^ 63; hasVectors() && whole > 0 {
		_ = dst[whole+16]
		n = findEndsAVX2(&dst[0], text[:from+whole], from, separator, newline)
		from += whole
	}
	return n + findEndsPlain(dst[n:], text, from, to, separator, newline)
}

// A divisor turns a number's digits into its value.
type divisor struct{ value, inverse float64 }

// divisors has one for each number of decimals and each sign. One that no float holds exactly is NaN, which stops the kernel.
var divisors = func() (table [64]divisor) {
	for i := range table {
		value := math.Pow10(i/2) * float64(1-i%2*2)
		if table[i] = (divisor{value, 1 / value}); i/2 > 22 {
			table[i] = divisor{math.NaN(), math.NaN()}
		}
	}
	return table
}()

// parseSimple does the work of parseDecimals up to the first cell that has an exponent or is odd in any way.
func (c *column) parseSimple(values []float64, row int, point byte) int {
	const atOnce = 64
	_ = c.ends[(len(values)-1)*c.stride+1]
	for n := atOnce; n == atOnce && row < len(values) && point != 0 && hasVectors(); row += n {
		some := values[row:min(row+atOnce, len(values))]
		n = parseSimpleAVX2(some, &c.text[0], &c.ends[row*c.stride], c.stride, c.tail, &divisors, point)
	}
	return row
}

// putQuick is putQuickPlain, with the arithmetic done for four values at once.
func putQuick(dst []byte, values []float32) (n, size int) {

	for hasVectors() && len(values)-n >= 4 {
		some := values[n : n+min(len(values)-n, 64)&^3]
		_ = dst[size+16*len(some)]
		done, written := putQuickAVX2(&dst[size], some)
		if n, size = n+done, size+written; done < len(some) {
			return n, size
		}
	}
	done, written := putQuickPlain(dst[size:], values[n:])
	return n + done, size + written
}

//go:noescape
func putQuickAVX2(dst *byte, values []float32) (n, size int)

//go:noescape
func findEndsAVX2(dst *uint32, text []byte, from int, separator, newline byte) int

//go:noescape
func parseSimpleAVX2(values []float64, text *byte, ends *uint32, stride, tail int, divisors *[64]divisor, point byte) int
