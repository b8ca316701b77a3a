package dsp

import (
	"bytes"
	"unsafe"
)

// Concat is slices.Concat for long columns. It does not first clear the memory that it fills, as only bytes.Join can promise.
func Concat[T int | int64 | float64](columns ...[]T) []T {
	size := int(unsafe.Sizeof(T(0)))
	var parts [][]byte
	for _, column := range columns {
		if len(column) > 0 {
			parts = append(parts, unsafe.Slice((*byte)(unsafe.Pointer(&column[0])), size*len(column)))
		}
	}
	if parts == nil {
		return nil
	}
	joined := bytes.Join(parts, nil) // Go aligns what it allocates to any power of two up to 8 that divides its size
	return unsafe.Slice((*T)(unsafe.Pointer(&joined[0])), len(joined)/size)
}
