package timeline

import (
	"cmp"
	"math"
	"slices"

	"daghar/internal/ingest/note"
	"daghar/internal/ingest/stream"
)

// putInOrder repairs rows that are slightly out of order: those that fill the holes among their neighbours' stamps. Either the
// rows were written out of order, or only their stamps were mixed up. The order that gives the smoother signal counts.
func (r *repairer) putInOrder(s *section) {
	var sorted []int // the rows in the order of their stamps
	for _, clock := range s.clocks(r.gap) {
		for _, mixed := range disordered(clock.stamps) {
			rows := clock.rows[mixed[0]:mixed[1]]
			if rows[0] >= s.own || !fillsHoles(clock.stamps, mixed[0], mixed[1]) {
				continue
			}
			if sorted == nil {
				sorted = upTo(s.Len())
			}
			for k, i := range slices.SortedStableFunc(slices.Values(rows),
				func(a, b int) int { return cmp.Compare(s.Stamps[a], s.Stamps[b]) }) {
				if sorted[rows[k]] = i; i != rows[k] {
					r.keep(note.DisorderedStamp, s.Part(rows[k], rows[k]+1), math.Abs(stream.Seconds(s.Stamps[i], s.Stamps[rows[k]])))
				}
			}
			s.own = max(s.own, rows[len(rows)-1]+1)
		}
	}
	if sorted == nil {
		return
	}
	moved := s.Pick(sorted)
	if roughness(moved) <= roughness(s.Chunk) {
		s.Chunk = moved // the rows with a fault so far have no stamp, and stayed where they were
	}
	s.Stamps = moved.Stamps
}

func upTo(n int) []int {
	all := make([]int, n)
	for i := range all {
		all[i] = i
	}
	return all
}

// disordered gives the shortest ranges of stamps whose sorting sorts them all.
func disordered(stamps []int64) (ranges [][2]int) {
	if slices.IsSorted(stamps) {
		return nil
	}
	earliest := slices.Clone(stamps) // from each on
	for i := len(stamps) - 2; i >= 0; i-- {
		earliest[i] = min(earliest[i], earliest[i+1])
	}
	from, latest := 0, int64(math.MinInt64)
	for i, stamp := range stamps {
		if latest = max(latest, stamp); i+1 < len(stamps) && latest > earliest[i+1] {
			continue
		}
		if i > from {
			ranges = append(ranges, [2]int{from, i + 1})
		}
		from = i + 1
	}
	return ranges
}

// fillsHoles reports whether a range of stamps is no denser than those around it. Where a clock slipped back, it is twice as
// dense.
func fillsHoles(stamps []int64, from, to int) bool {
	const few, around = 4, 64
	meanStep := func(from, to int) float64 {
		some := stamps[max(from, 0):min(to, len(stamps))]
		return (float64(slices.Max(some)) - float64(slices.Min(some))) / float64(len(some)-1)
	}
	return to-from <= few || meanStep(from-1, to+1) >= 0.7*meanStep(from-around, to+around)
}

// change gives how far the first sensor moves from one row to another, or NaN.
func change(c stream.Chunk, from, to int) (sum float64) {
	for _, column := range c.Values[:min(len(c.Values), 3)] {
		sum += math.Abs(column[to] - column[from])
	}
	return sum
}

func roughness(c stream.Chunk) (sum float64) {
	for i := 1; i < c.Len(); i++ {
		if d := change(c, i-1, i); d > 0 {
			sum += d
		}
	}
	return sum
}
