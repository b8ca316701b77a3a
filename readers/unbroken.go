package readers

import (
	"math"
	"slices"
)

// maxStep is the largest move of a clock, in seconds, that does not end a recording.
const maxStep = 0.5

// emitUnbroken emits the stretches of r, whose samples are the rows of the sheets, in which no value is missing and
// no clock jumps. A clock holds a time in seconds for each row.
func (s *session) emitUnbroken(r *Recording, sheets []sheet, clocks ...[]float64) error {
	n := r.Len()
	gone := s.incompleteRows(sheets, n)
	edges := []int{0, n}
	for _, row := range gone {
		edges = append(edges, row, row+1)
	}
	for _, clock := range clocks {
		for i := 1; i < n; i++ {
			if math.Abs(clock[i]-clock[i-1]) > maxStep {
				edges = append(edges, i)
			}
		}
	}
	slices.Sort(edges)
	edges = slices.Compact(edges)
	for i, from := range edges[:len(edges)-1] {
		if _, isGone := slices.BinarySearch(gone, from); isGone {
			continue
		}
		if err := s.emit(r.part(from, edges[i+1])); err != nil {
			return err
		}
	}
	return nil
}

// incompleteRows lists those of the first n rows in which a sheet lacks a value, and counts them as left out.
func (s *session) incompleteRows(sheets []sheet, n int) (rows []int) {
	for _, sh := range sheets {
		if own := sh.incompleteRows(n); len(own) > 0 {
			s.leaveOut(missingValue, len(own), sh.file, sh.line(own[0]))
			rows = append(rows, own...)
		}
	}
	slices.Sort(rows)
	return rows
}

func (s sheet) incompleteRows(n int) (rows []int) {
	for row := 0; s.incomplete && row < n; row++ {
		if slices.ContainsFunc(s.columns, func(column []float64) bool { return math.IsNaN(column[row]) }) {
			rows = append(rows, row)
		}
	}
	return rows
}
