package stream

import (
	"errors"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
)

// numbered gives rows whose stamp and value are their data row.
func numbered(rows ...int) Chunk {
	c := Chunk{Rows: rows, First: rows[0], Values: [][]float64{nil}}
	for _, row := range rows {
		c.Stamps, c.Values[0] = append(c.Stamps, int64(row)), append(c.Values[0], float64(row))
	}
	return c
}

// alternating gives two streams that take turns in a file of 2n rows.
func alternating(room, n int, fault error) (*Source, [2]*Stream) {
	var streams [2]*Stream
	row := 0
	source := NewSource(room, func() (bool, error) {
		for k, s := range streams {
			s.Add(numbered(row+k, row+k+2))
		}
		if row += 4; row == 2*n {
			return false, fault
		}
		return true, nil
	})
	streams = [2]*Stream{source.NewStream("f", nil), source.NewStream("f", nil)}
	return source, streams
}

func TestRowsKeepTheirOrderThroughTheSpillFile(t *testing.T) {
	source, streams := alternating(10, 500, nil)
	defer source.Close()
	random := rand.New(rand.NewPCG(1, 2))
	for k, s := range []*Stream{streams[0], streams[1].Copy(), streams[1]} {
		next := min(k, 1)
		for c := s.Take(7); c.Len() > 0; c = s.Take(1 + random.IntN(20)) {
			for i := range c.Len() {
				if c.Row(i) != next || c.Stamps[i] != int64(next) || c.Values[0][i] != float64(next) {
					t.Fatalf("got %v, want row %d at %d", c, next, i)
				}
				next += 2
			}
		}
		if next/2 != 500 || s.Err() != nil || source.spill.Size() == 0 {
			t.Errorf("stream %d ends at row %d, with %v and %d bytes spilled", k, next, s.Err(), source.spill.Size())
		}
	}
}

func TestAStreamThatIsReadAsItComesIsNotCopied(t *testing.T) {
	var s *Stream
	row := 0
	source := NewSource(4, func() (bool, error) { s.Add(numbered(row, row+1)); row += 2; return row < 100, nil })
	for s = source.NewStream("f", nil); s.Take(9).Len() > 0; {
		if source.spill.Size() > 0 {
			t.Fatal("rows were spilled")
		}
	}
}

func TestFaultsEndTheStream(t *testing.T) {
	fault := errors.New("bad row")
	_, streams := alternating(100, 4, fault)
	if n := streams[0].TakeAll().Len(); n != 4 || !errors.Is(streams[1].Err(), fault) {
		t.Errorf("got %d rows and %v", n, streams[1].Err())
	}
	t.Setenv("TMPDIR", t.TempDir()+"/absent")
	if _, streams = alternating(1, 100, nil); streams[0].Len() == 100 || !strings.Contains(streams[0].Err().Error(), "set TMPDIR") {
		t.Errorf("got %v", streams[0].Err())
	}
}

func TestJoinKeepsRowNumbers(t *testing.T) {
	c := Chunk{First: 5, Values: [][]float64{{5, 6, 7}}}
	if rows := Join(c.Part(0, 1), Chunk{}, c.Part(1, 3)).Rows; rows != nil {
		t.Errorf("consecutive rows are listed as %v", rows)
	}
	if rows := Join(c.Part(2, 3), c.Pick([]int{1, 0})).Rows; !slices.Equal(rows, []int{7, 6, 5}) {
		t.Errorf("got %v", rows)
	}
}

func TestAfterKeepsALongIntervalThatStartedEarly(t *testing.T) {
	all := NewIntervals([]Interval{{Start: 0, End: 1e9}, {Start: 3e9, End: 4e9}, {Start: 2e9, End: 9e9}}, false)
	if got := all.After(0, 5); len(got) != 2 || got[0].End != 9e9 {
		t.Errorf("got %v", got)
	}
}
