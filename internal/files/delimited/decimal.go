package delimited

import (
	"math"
	"math/big"
	"math/bits"
)

// maxDigits is the most digits that always fit 64 bits.
const maxDigits = 19

// A decimal is digits times ten to the power of exponent.
type decimal struct {
	digits   uint64
	exponent int
	negative bool
	cut      bool // it had more than maxDigits digits, and the rest were dropped
}

// scanDecimal reads a number with no spaces around it, and reports whether that is the whole text.
func scanDecimal(text []byte, point byte) (d decimal, ok bool) {
	at, mark, count := skipSign(text, 0), false, 0
	d.negative = at == 1 && text[0] == '-'
	for ; at < len(text); at++ {
		digit := text[at] - '0'
		if digit > 9 {
			if mark || text[at] != point || point == 0 {
				break
			}
			mark = true
			continue
		}
		if count++; d.digits < 1e18 {
			d.digits = 10*d.digits + uint64(digit)
		} else {
			d.exponent++
			d.cut = true
		}
		if mark {
			d.exponent--
		}
	}
	if at == len(text) || text[at]|0x20 != 'e' {
		return d, count > 0 && at == len(text)
	}
	first, exponent := skipSign(text, at+1), 0
	end := skipDigits(text, first)
	for _, digit := range text[first:end] {
		exponent = min(10*exponent+int(digit-'0'), 1e8)
	}
	if text[first-1] == '-' {
		exponent = -exponent
	}
	d.exponent += exponent
	return d, count > 0 && end > first && end == len(text)
}

// parseDecimals fills values from row on, and returns the first row that it cannot be sure of, or len(values).
func (c *column) parseDecimals(values []float64, row int, point byte) int {
	for ; row < len(values); row++ {
		if row = c.parseSimple(values, row, point); row == len(values) {
			break
		}
		d, ok := scanDecimal(c.cell(row), point)
		if !ok {
			break
		}
		if values[row], ok = d.float(); !ok {
			break
		}
	}
	return row
}

// A power is a power of ten, rounded down to 64 bits: mantissa times two to the power of exponent.
type power struct {
	mantissa uint64
	exponent int64
}

// The powers of ten cover every value that a sensor gives, and stop short of those that overflow a 32-bit float.
const minPower, maxPower = -44, 19

var powersOfTen = func() (table [maxPower - minPower + 1]power) {
	const scale = 256
	for i := range table {
		n, exponent := new(big.Int).Lsh(big.NewInt(1), scale), int64(minPower+i)
		if ten := new(big.Int).Exp(big.NewInt(10), big.NewInt(max(exponent, -exponent)), nil); exponent < 0 {
			n.Quo(n, ten)
		} else {
			n.Mul(n, ten)
		}
		excess := n.BitLen() - 64
		table[i] = power{n.Rsh(n, uint(excess)).Uint64(), int64(excess - scale)}
	}
	return table
}()

// float rounds d to the nearest float64 by one wide multiplication, after Eisel and Lemire. The product is at most
// four units too low in its last place, so it reports false where that could cross the midpoint of two floats.
func (d decimal) float() (float64, bool) {
	if d.cut || d.exponent < minPower || d.exponent > maxPower {
		return 0, false
	}
	var result uint64
	if d.digits != 0 {
		p, zeros := powersOfTen[d.exponent-minPower], bits.LeadingZeros64(d.digits)
		product, _ := bits.Mul64(d.digits<<zeros, p.mantissa)
		short := bits.LeadingZeros64(product)
		product <<= short
		if (product-(1<<10-4))&(1<<11-1) <= 4 {
			return 0, false
		}
		// The mantissa's leading one, and any carry from rounding, add to the exponent's field.
		field := uint64(p.exponent + 64 + 63 + 1022 - int64(zeros+short))
		result = field<<52 + (product>>10+1)>>1
	}
	if d.negative {
		result |= 1 << 63
	}
	return math.Float64frombits(result), true
}

// parseScaled gives a number times ten to the power of scale, rounded half away from zero. It reports false for
// what is no number, and for what does not fit.
func parseScaled(text []byte, point byte, scale int) (int64, bool) {
	d, ok := scanDecimal(text, point)
	shift := d.exponent + scale
	for ; shift > 0 && d.digits != 0; shift-- {
		if d.digits > math.MaxInt64/10 {
			return 0, false
		}
		d.digits *= 10
	}
	if shift < 0 {
		for shift = max(shift, -maxDigits-2); shift < -1; shift++ {
			d.digits /= 10
		}
		d.digits = (d.digits + 5) / 10
	}
	if d.negative {
		return -int64(d.digits), ok && d.digits <= math.MaxInt64
	}
	return int64(d.digits), ok && d.digits <= math.MaxInt64
}
