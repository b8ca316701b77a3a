package spill

import (
	"bytes"
	"errors"
	"math/rand/v2"
	"path/filepath"
	"slices"
	"testing"
)

func TestASorterGivesTheSameOrderInAnyMemory(t *testing.T) {
	random, records := rand.New(rand.NewPCG(1, 2)), make([][]byte, 3000)
	for i := range records {
		for range 1 + random.IntN(14) {
			records[i] = append(records[i], byte(random.IntN(2)))
		}
	}
	for _, memory := range []int{1, 500, 60_000, 1 << 20} {
		s := NewSorter(memory)
		defer s.Close()
		var err error
		for _, record := range records {
			err = errors.Join(err, s.Add(record))
		}
		err = errors.Join(err, s.Sort(t.Context()))
		for i, want := range append(slices.SortedFunc(slices.Values(records), bytes.Compare), nil, nil) {
			if got, nextErr := s.Next(); err != nil || nextErr != nil || !bytes.Equal(got, want) {
				t.Fatalf("in %d bytes, record %d is %v, want %v (%v, %v)", memory, i, got, want, err, nextErr)
			}
		}
	}
}

func TestASorterSaysWhenThereIsNoRoom(t *testing.T) {
	t.Setenv("TMPDIR", filepath.Join(t.TempDir(), "missing"))
	if err := NewSorter(1).Add([]byte("a")); !errors.Is(err, ErrNoRoom) {
		t.Errorf("got %v", err)
	}
}
