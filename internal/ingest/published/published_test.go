package published

import (
	"math"
	"slices"
	"testing"

	"daghar/internal/ingest/note"
	"daghar/internal/ingest/stream"
)

func trialOf(c stream.Chunk) *stream.Trial {
	s := stream.NewSource(0, nil).NewStream("f", func(row int) int { return row + 1 })
	return &stream.Trial{Rate: 50, Streams: []*stream.Stream{s.With(c)}}
}

func TestIntervalsStartARowLateAndEndTwoLate(t *testing.T) {
	rows := stream.Chunk{Values: [][]float64{{1, 2, 3, 4, 5, 6, 7, 8, math.NaN(), 10}}, Incomplete: true}
	trial, report := trialOf(rows), &note.Report{}
	trial.Intervals = stream.NewIntervals([]stream.Interval{{Activity: "4", Start: 2e7, End: 6e7}, {Start: 14e7, End: 18e7}}, true)
	got := eachInterval(trial, []stream.Chunk{rows}, report)
	if len(got) != 1 || !slices.Equal(got[0].Streams[0].TakeAll().Values[0], []float64{3, 4, 5}) || got[0].ActivityOf(2) != "4" {
		t.Fatalf("got %v", got)
	}
	if n := report.Notes; len(n) != 2 || n[0].Kind != note.IncompleteSpan || n[0].Line != 9 || n[1].Count != 5 {
		t.Errorf("got %v", n)
	}
}

func TestAStepBackMovesAllLaterTimes(t *testing.T) {
	rows := stream.Chunk{Stamps: []int64{5e9, 6e9, 6e9, 5.5e9, 7e9}, Values: [][]float64{{1, 2, 3, 4, 5}}}
	report := &note.Report{}
	kept, times := mendClock(trialOf(rows).Streams[0], rows, 0.25, report)
	if !slices.Equal(times, []float64{0, 1, 1.75, 3.25}) || !slices.Equal(kept.Rows, []int{0, 1, 3, 4}) ||
		report.Notes[0].Line != 3 {
		t.Errorf("got %v of rows %v, and %v", times, kept.Rows, report.Notes)
	}
}
