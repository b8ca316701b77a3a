package readers

import (
	"math"
	"slices"

	"daghar/internal/delimited"
	"daghar/internal/dsp"
	"daghar/internal/source"
)

// A stream is one sensor's samples on its own clock, as a file gave them.
type stream struct {
	file       *source.File
	line       func(row int) int
	stamps     []int64 // nanoseconds
	values     dsp.Signal
	rows       []int // the file's data row of each sample; nil if the stream is the whole file
	holes      []int // rows, in order, that were left out for a missing value
	incomplete bool  // a value may be missing
}

// pick gives the samples at the given rising indices, of which there is at least one. It copies only if it must.
func (st *stream) pick(indices []int) *stream {
	out := *st
	out.stamps, out.rows, out.values = gather(st.stamps, indices), indices, make(dsp.Signal, len(st.values))
	if st.rows != nil {
		out.rows = gather(st.rows, indices)
	}
	for c, column := range st.values {
		out.values[c] = gather(column, indices)
	}
	return &out
}

func gather[T int | int64 | float64](from []T, indices []int) []T {
	if n := len(indices); n > 0 && indices[n-1]-indices[0] == n-1 {
		return from[indices[0] : indices[0]+n]
	}
	out := make([]T, len(indices))
	for k, i := range indices {
		out[k] = from[i]
	}
	return out
}

// filter gives the samples that keep accepts, which is asked in order, and counts the rest under loss.
func (s *session) filter(st *stream, loss Note, keep func(i int) bool) *stream {
	kept, firstLost := make([]int, 0, len(st.stamps)), -1
	for i := range st.stamps {
		if keep(i) {
			kept = append(kept, i)
		} else if firstLost < 0 {
			firstLost = i
		}
	}
	if firstLost < 0 {
		return st
	}
	s.leaveOut(loss, len(st.stamps)-len(kept), st.file, st.line(st.rows[firstLost]))
	return st.pick(kept)
}

// complete leaves out the rows with a missing value, and remembers where they were.
func (s *session) complete(st *stream) *stream {
	if !st.incomplete {
		return st
	}
	var holes []int
	out := *s.filter(st, missingValue, func(i int) bool {
		missing := st.stamps[i] == delimited.NoInteger ||
			slices.ContainsFunc(st.values, func(column []float64) bool { return math.IsNaN(column[i]) })
		if missing {
			holes = append(holes, st.rows[i])
		}
		return !missing
	})
	out.holes, out.incomplete = holes, false
	return &out
}

// seconds gives the stamps as seconds since origin. The subtraction comes first, so no digit is lost.
func (st *stream) seconds(origin int64) []float64 {
	times := make([]float64, len(st.stamps))
	for i, stamp := range st.stamps {
		if times[i] = float64(stamp-origin) / 1e9; (stamp < origin) != (stamp-origin < 0) {
			times[i] = (float64(stamp) - float64(origin)) / 1e9 // centuries apart
		}
	}
	return times
}
