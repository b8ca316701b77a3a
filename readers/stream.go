package readers

import (
	"cmp"
	"math"
	"slices"
	"sort"

	"daghar/internal/files/delimited"
	"daghar/internal/files/source"
	"daghar/internal/ingest/layout"
	"daghar/internal/numeric/dsp"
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

	sensors []layout.Sensor // whose channels the values are; nil unless a layout declares them
	margins [2]int          // samples of rows before the first or from the second belong to other blocks; 0 for none
}

// each gives the stream's sensors, each as a stream of its own.
func (st *stream) each() (all []*stream) {
	rest := st.values
	for i, sensor := range st.sensors {
		one := *st
		one.sensors, one.values, rest = st.sensors[i:i+1], rest[:len(sensor.Columns)], rest[len(sensor.Columns):]
		all = append(all, &one)
	}
	return all
}

// isHeld reports whether the stream's sensor keeps its value between its samples.
func (st *stream) isHeld() bool { return st.sensors != nil && st.sensors[0].Hold > 0 }

// own gives the range of some rising rows that lies outside the margins. Only their losses are counted.
func (st *stream) own(rows []int) (from, to int) {
	return sort.SearchInts(rows, st.margins[0]), sort.SearchInts(rows, cmp.Or(st.margins[1], math.MaxInt))
}

// leaveOutRows counts some rising rows of a stream under a note.
func (s *session) leaveOutRows(loss Note, st *stream, rows []int) {
	if from, to := st.own(rows); to > from {
		s.leaveOut(loss, to-from, st.file, st.line(rows[from]))
	}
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
	out, _ := s.sift(st, loss, keep)
	return out
}

// sift is filter that also gives the rows that were lost.
func (s *session) sift(st *stream, loss Note, keep func(i int) bool) (out *stream, lost []int) {
	kept := make([]int, 0, len(st.stamps))
	for i := range st.stamps {
		if keep(i) {
			kept = append(kept, i)
		} else {
			lost = append(lost, st.rows[i])
		}
	}
	if s.leaveOutRows(loss, st, lost); lost == nil {
		return st, nil
	}
	return st.pick(kept), lost
}

// puncture is filter for faulty rows. It remembers where they were, unless the layout bridges them.
func (s *session) puncture(st *stream, loss Note, faulty func(i int) bool) *stream {
	bridged := s.Layout != nil && s.Layout.Bridge
	if bridged {
		loss.Remedy = ""
	}
	out, holes := s.sift(st, loss, func(i int) bool { return !faulty(i) })
	if holes != nil && !bridged {
		out.holes = slices.Sorted(slices.Values(append(holes, st.holes...)))
	}
	return out
}

var pastLimit = Note{Unit: "row", Reason: "with a value past its sensor's limit", Remedy: missingValue.Remedy}

// complete leaves out the rows with a missing value, and those with one past its limit.
func (s *session) complete(st *stream) *stream {
	if whole := st; st.incomplete {
		st = s.puncture(whole, missingValue, func(i int) bool {
			return whole.stamps[i] == delimited.NoInteger ||
				slices.ContainsFunc(whole.values, func(column []float64) bool { return math.IsNaN(column[i]) })
		})
	}
	for k, sensor := range st.sensors {
		if values := st.each()[k].values; sensor.Limits != nil {
			st = s.puncture(st, pastLimit, func(i int) (past bool) {
				for c, limit := range sensor.Limits {
					past = past || math.Abs(values[c][i]) >= limit
				}
				return past
			})
		}
	}
	return st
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

// part gives the samples from from up to to, without copying them.
func (st *stream) part(from, to int) *stream {
	out := *st
	out.stamps, out.rows, out.values = st.stamps[from:to], st.rows[from:to], st.values.Part(from, to)
	return &out
}
