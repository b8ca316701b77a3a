package delimited

import (
	"encoding/binary"
	"math"
	"math/bits"
	"slices"
	"strconv"
)

// AppendFloats appends each value as the shortest text that gives it back, with a comma after it. The text is that of
// strconv's format 'g'.
func AppendFloats(dst []byte, values []float32) []byte {
	at := len(dst)
	dst = slices.Grow(dst, len(values)*16+floatRoom)
	dst = dst[:cap(dst)]
	for i := 0; i < len(values); i++ {
		n, size := putQuick(dst[at:], values[i:])
		if at, i = at+size, i+n; i < len(values) {
			at = len(append(strconv.AppendFloat(dst[:at], float64(values[i]), 'g', -1, 32), ','))
		}
	}
	return dst[:at]
}

// putQuickPlain does the work of AppendFloats up to the first value outside the quick range. It returns the numbers of
// values and bytes.
func putQuickPlain(dst []byte, values []float32) (n, size int) {
	for ; n < len(values); n++ {
		float := math.Float32bits(values[n])
		if abs := float &^ (1 << 31); abs < leastQuick || abs >= pastQuick || abs&(1<<23-1) == 0 {
			break
		}
		dst[size] = '-'
		size += int(float >> 31)
		size += putDecimals((*[floatRoom]byte)(dst[size:]), shortest(float)) + 1
		dst[size-1] = ','
	}
	return n, size
}

// From 0.0001 up to 1024, which is nearly all that sensors give, the arithmetic is exact in 64 bits and the text has
// no exponent. Powers of two are left out, as their neighbours are not equally far.
const (
	leastQuick, pastQuick = 0x38D1B717, 0x44800000
	floatRoom             = 64 // bytes that may be touched from where a value starts
)

// A binade is how to scale the floats of one exponent by the least power of ten that puts them 1 or more apart.
type binade struct {
	fives uint64 // 5 to that power
	shift uint64 // what is left of the division by two
	pad   uint64 // brings the scaled value to twelve decimals
}

var binades = func() (table [256]binade) {
	for field := leastQuick >> 23; field < pastQuick>>23; field++ {
		b := binade{fives: 1, shift: uint64(151 - field), pad: 1e12}
		for 2*b.fives < 1<<b.shift {
			b = binade{5 * b.fives, b.shift - 1, b.pad / 10}
		}
		table[field] = b
	}
	return table
}()

// quartets gives the four digits of a number, the first in the lowest byte.
var quartets = func() (table [10_000]uint32) {
	for n := range uint32(len(table)) {
		table[n] = n/1000 | n/100%10<<8 | n/10%10<<16 | n%10<<24
	}
	return table
}()

// shortest gives the size of a float in units of 1e-12. It follows Giulietti's Schubfach: of the scaled numbers that
// round to the float, at most one ends in 0 and is then the shortest; otherwise the nearest is.
func shortest(float uint32) uint64 {
	b := &binades[uint8(float>>23)]
	scaled, shift := uint64(float&(1<<23-1)|1<<23)*2*b.fives, b.shift&63
	digits, round := (scaled+1<<shift>>1-1+scaled>>shift&1)>>shift, uint64(uint32((scaled+b.fives)>>shift)/10*10)
	if round > (scaled-b.fives)>>shift {
		digits = round
	}
	return digits * b.pad
}

// putDecimals writes a number of up to four digits and twelve decimals, without the zeros at either end.
func putDecimals(dst *[floatRoom]byte, n uint64) (size int) {
	const zeros = 0x3030303030303030
	high, low := uint32(n/1e8), uint32(n%1e8)
	whole, first := quartets[high/1e4], uint64(quartets[high%1e4])<<8
	rest := uint64(quartets[low/1e4]) | uint64(quartets[low%1e4])<<32
	blank := uint(bits.TrailingZeros32(whole|1<<24)) & 24
	point := 4 - blank/8
	binary.LittleEndian.PutUint32(dst[:], whole>>blank|zeros>>32)
	binary.LittleEndian.PutUint64(dst[point:], first|zeros&^0xFF|'.')
	binary.LittleEndian.PutUint64(dst[point+5:], rest|zeros)
	if rest != 0 {
		return int(point) + 5 + (bits.Len64(rest)+7)>>3
	}
	return int(point) + (bits.Len64(first)+7)>>3
}
