package models

import (
	"context"
	"math"
	"math/bits"

	"daghar/internal/numeric/matrix"
	"daghar/internal/run/work"
)

// A ranking replaces each value of a column by its rank among the distinct values, so that trees can sort by radix.
type ranking struct {
	ranks  []uint32
	values []float32 // by rank
}

func rankColumns(ctx context.Context, pool *work.Pool, x matrix.Matrix) ([]ranking, error) {
	columns := make([]ranking, x.Columns)
	return columns, work.Ranges(ctx, pool, x.Columns, 16, func(from, to int) {
		keys, scratch := make([]uint64, x.Rows), make([]uint64, x.Rows)
		for j := from; j < to; j++ {
			for i := range keys {
				float := math.Float32bits(x.Row(i)[j])
				keys[i] = uint64(float^(uint32(int32(float)>>31)|1<<31))<<32 | uint64(i) // these bits sort as the float does
			}
			r := ranking{ranks: make([]uint32, x.Rows)}
			for _, key := range radixSortHigh32(keys, scratch, 32) {
				if v := x.Row(int(uint32(key)))[j]; r.values == nil || v != r.values[len(r.values)-1] {
					r.values = append(r.values, v)
				}
				r.ranks[uint32(key)] = uint32(len(r.values) - 1)
			}
			columns[j] = r
		}
	})
}

// threshold returns the midpoint of the values of two ranks, or the lower value if rounding puts it outside [low, high).
func (r ranking) threshold(low, high uint32) float32 {
	if middle := r.values[low]/2 + r.values[high]/2; middle >= r.values[low] && middle < r.values[high] {
		return middle
	}
	return r.values[low]
}

// radixSortHigh32 sorts keys by their upper 32 bits, of which only the lowest keyBits may be set. It returns either keys or
// scratch, whichever holds the result.
func radixSortHigh32(keys, scratch []uint64, keyBits int) []uint64 {
	if len(keys) <= 20 {
		for i, key := range keys {
			for ; i > 0 && keys[i-1] > key; i-- {
				keys[i] = keys[i-1]
			}
			keys[i] = key
		}
		return keys
	}
	widest := min(bits.Len(uint(len(keys)))+1, 8)
	passes := (keyBits + widest - 1) / widest
	width, scratch := (keyBits+passes-1)/max(passes, 1), scratch[:len(keys)]
	for pass := range passes {
		var starts [256]uint32
		shift, mask, next := uint(32+pass*width)&63, uint8(1<<width-1), uint32(0)
		for _, key := range keys {
			starts[uint8(key>>shift)&mask]++
		}
		for digit, count := range starts[:1<<width] {
			starts[digit], next = next, next+count
		}
		for _, key := range keys {
			digit := uint8(key>>shift) & mask
			scratch[starts[digit]] = key
			starts[digit]++
		}
		keys, scratch = scratch, keys
	}
	return keys
}
