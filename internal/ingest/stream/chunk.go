package stream

import (
	"math"
	"slices"

	"daghar/internal/numeric/dsp"
)

// NoStamp stands for a missing stamp, as NaN does for a missing value.
const NoStamp = math.MinInt64

// A Chunk is some consecutive rows of a stream. Chunks share their memory, so nothing writes to one that was handed on.
type Chunk struct {
	Stamps     []int64    // nanoseconds; nil if the file has no clock
	Values     dsp.Signal // the channels of each sensor in turn
	First      int        // the file's data row of the first, counted from 0
	Rows       []int      // the file's data row of each; nil if they follow one another
	Incomplete bool       // a stamp or a value may be missing
}

// Len is the number of rows.
func (c Chunk) Len() int { return c.Values.Len() }

// Row gives the file's data row of row i.
func (c Chunk) Row(i int) int {
	if c.Rows == nil {
		return c.First + i
	}
	return c.Rows[i]
}

// AppendRows appends the file's data row of each row to dst.
func (c Chunk) AppendRows(dst []int) []int {
	if c.Rows != nil {
		return append(dst, c.Rows...)
	}
	old, first := len(dst), c.First
	dst = slices.Grow(dst, c.Len())[:old+c.Len()]
	for i := range dst[old:] {
		dst[old+i] = first + i
	}
	return dst
}

// RowRanges yields each run of consecutive data rows, from its first up to the one after its last.
func (c Chunk) RowRanges(yield func(from, to int) bool) {
	if c.Rows == nil && c.Len() > 0 {
		yield(c.First, c.First+c.Len())
	}
	for first, i := 0, 1; i <= len(c.Rows); i++ {
		if i < len(c.Rows) && c.Rows[i] == c.Rows[i-1]+1 {
			continue
		}
		if !yield(c.Rows[first], c.Rows[i-1]+1) {
			return
		}
		first = i
	}
}

// Lacks reports whether row i has a missing stamp or value.
func (c Chunk) Lacks(i int) bool {
	return c.Incomplete && (c.Stamps != nil && c.Stamps[i] == NoStamp ||
		slices.ContainsFunc(c.Values, func(column []float64) bool { return math.IsNaN(column[i]) }))
}

// Part gives the rows from from up to to, without copying them.
func (c Chunk) Part(from, to int) Chunk {
	if from < c.Len() {
		c.First = c.Row(from)
	}
	if c.Values = c.Values.Part(from, to); c.Stamps != nil {
		c.Stamps = c.Stamps[from:to:to]
	}
	if c.Rows != nil {
		c.Rows = c.Rows[from:to:to]
	}
	return c
}

// Pick gives a copy of the rows at some indices.
func (c Chunk) Pick(indices []int) Chunk {
	out := Chunk{Rows: make([]int, len(indices)), Incomplete: c.Incomplete}
	for k, i := range indices {
		out.Rows[k] = c.Row(i)
	}
	if c.Stamps != nil {
		out.Stamps = pick(c.Stamps, indices)
	}
	for _, column := range c.Values {
		out.Values = append(out.Values, pick(column, indices))
	}
	return out.Part(0, len(indices))
}

func pick[T int64 | float64](from []T, indices []int) []T {
	out := make([]T, len(indices))
	for k, i := range indices {
		out[k] = from[i]
	}
	return out
}

// Join puts chunks of one stream end to end. It copies them if more than one has rows.
func Join(chunks ...Chunk) (out Chunk) {
	chunks = slices.DeleteFunc(slices.Clone(chunks), func(c Chunk) bool { return c.Len() == 0 })
	switch len(chunks) {
	case 0:
		return out
	case 1:
		return chunks[0]
	}
	out.First, out.Values = chunks[0].First, make(dsp.Signal, len(chunks[0].Values))
	stamps, columns, next, consecutive := make([][]int64, len(chunks)), make([][]float64, len(chunks)), out.First, true
	for i, c := range chunks {
		stamps[i], out.Incomplete = c.Stamps, out.Incomplete || c.Incomplete
		consecutive, next = consecutive && c.Rows == nil && c.First == next, next+c.Len()
	}
	out.Stamps = slices.Concat(stamps...)
	for k := range out.Values {
		for i, c := range chunks {
			columns[i] = c.Values[k]
		}
		out.Values[k] = slices.Concat(columns...)
	}
	for i := 0; i < len(chunks) && !consecutive; i++ {
		out.Rows = chunks[i].AppendRows(out.Rows)
	}
	return out
}

// Seconds gives the time from an origin to a stamp. The subtraction comes first, so no digit is lost.
func Seconds(stamp, origin int64) float64 {
	if (stamp < origin) != (stamp-origin < 0) { // centuries apart
		return (float64(stamp) - float64(origin)) / 1e9
	}
	return float64(stamp-origin) / 1e9
}

// FirstStamp gives the first that is not missing, or else 0.
func (c Chunk) FirstStamp() int64 {
	if i := slices.IndexFunc(c.Stamps, func(stamp int64) bool { return stamp != NoStamp }); i >= 0 {
		return c.Stamps[i]
	}
	return 0
}

// Times gives the stamps as seconds since an origin, with NaN for a missing one. It gives nil if there is no clock.
func (c Chunk) Times(origin int64) []float64 {
	if c.Stamps == nil {
		return nil
	}
	return c.AppendTimes(nil, origin)
}

// AppendTimes appends what Times gives to dst.
func (c Chunk) AppendTimes(dst []float64, origin int64) []float64 {
	dst = slices.Grow(dst, len(c.Stamps))[:len(dst)+len(c.Stamps)]
	times := dst[len(dst)-len(c.Stamps):]
	for i, stamp := range c.Stamps {
		if times[i] = Seconds(stamp, origin); stamp == NoStamp {
			times[i] = math.NaN()
		}
	}
	return dst
}
