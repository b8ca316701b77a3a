package view

import (
	"math"
	"strconv"
)

var powersOfTen = [...]float64{1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15}

// parseFloat32 is strconv.ParseFloat for 32 bits, with a fast path for plain decimals of up to 15 digits. Their quotient in
// 64 bits is rounded correctly, and so is its conversion, unless it lies just midway between two float32s.
func parseFloat32(cell string) (float32, error) {
	digits, sign := cell, 1.0
	if digits != "" && digits[0] == '-' {
		digits, sign = digits[1:], -1
	}
	var whole int64
	point, i := -1, 0
	for ; i < len(digits); i++ {
		if digit := digits[i] - '0'; digit <= 9 {
			whole = 10*whole + int64(digit)
		} else if digits[i] == '.' && point < 0 && i > 0 {
			point = i
		} else {
			break
		}
	}
	if i == len(digits) && i > 0 && i < len(powersOfTen) {
		const droppedBits = 52 - 23
		x := float64(whole)
		if point >= 0 {
			x /= powersOfTen[i-1-point]
		}
		if math.Float64bits(x)&(1<<droppedBits-1) != 1<<(droppedBits-1) {
			return float32(sign * x), nil
		}
	}
	x, err := strconv.ParseFloat(cell, 32)
	return float32(x), err
}
