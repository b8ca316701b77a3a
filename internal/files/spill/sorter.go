package spill

import (
	"bufio"
	"bytes"
	"cmp"
	"container/heap"
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"slices"
)

const runBuffer = 16 << 10 // bytes that are read from a run at a time

// A Sorter orders any number of records by their bytes. What does not fit in its memory goes to a temporary file in sorted
// runs, which are then merged. Call Add for each record, then Sort, then Next until it gives nil, and Close.
type Sorter struct {
	memory  int
	data    []byte // of the records that are in no run yet
	entries []entry
	longest int // record
	file    File
	ends    []int64 // of each run in the file
	merger  *merger // nil if all records fit in memory
}

// An entry is the place of a record in Sorter.data. Its first eight bytes settle most comparisons.
type entry struct {
	prefix   uint64
	from, to uint32
}

// NewSorter makes a sorter that holds about so many bytes, and at least two records.
func NewSorter(memory int) *Sorter { return &Sorter{memory: memory} }

// Add copies a record, which must not be empty.
func (s *Sorter) Add(record []byte) error {
	const entrySize = 16
	var prefix [8]byte
	copy(prefix[:], record)
	s.entries = append(s.entries, entry{binary.BigEndian.Uint64(prefix[:]), uint32(len(s.data)), uint32(len(s.data) + len(record))})
	s.data, s.longest = append(s.data, record...), max(s.longest, len(record))
	if len(s.data)+entrySize*len(s.entries) < s.memory {
		return nil
	}
	return s.flush()
}

func (s *Sorter) sortEntries() {
	slices.SortFunc(s.entries, func(a, b entry) int {
		if a.prefix != b.prefix {
			return cmp.Compare(a.prefix, b.prefix)
		}
		return bytes.Compare(s.data[a.from:a.to], s.data[b.from:b.to])
	})
}

// flush writes the records in memory as a run.
func (s *Sorter) flush() error {
	s.sortEntries()
	w := bufio.NewWriterSize(&s.file, 4*runBuffer)
	for _, e := range s.entries {
		_ = writeRecord(w, s.data[e.from:e.to]) // Flush repeats the error
	}
	err := w.Flush()
	s.data, s.entries, s.ends = s.data[:0], s.entries[:0], append(s.ends, s.file.Size())
	return err
}

func writeRecord(w *bufio.Writer, record []byte) error {
	_, _ = w.Write(binary.AppendUvarint(w.AvailableBuffer(), uint64(len(record)))) // the next write repeats the error
	_, err := w.Write(record)
	return err
}

// Sort ends the adding.
func (s *Sorter) Sort(ctx context.Context) (err error) {
	if s.ends == nil {
		s.sortEntries()
		return nil
	}
	err = s.flush()
	s.data, s.entries = nil, nil
	for atOnce := max(2, s.memory/(runBuffer+s.longest)); err == nil && len(s.ends) > atOnce; {
		err = s.mergeRuns(ctx, atOnce)
	}
	if err == nil {
		s.merger, err = s.merge(0, len(s.ends))
	}
	return err
}

// mergeRuns replaces the file with one in which each so many runs have become one.
func (s *Sorter) mergeRuns(ctx context.Context, atOnce int) error {
	old := *s
	defer old.Close()
	s.file, s.ends = File{}, nil
	w := bufio.NewWriterSize(&s.file, 4*runBuffer)
	for from := 0; from < len(old.ends); from += atOnce {
		m, err := old.merge(from, min(from+atOnce, len(old.ends)))
		for err == nil {
			var record []byte
			if record, err = m.next(); record == nil {
				break
			}
			err = cmp.Or(writeRecord(w, record), ctx.Err())
		}
		if err = cmp.Or(err, w.Flush()); err != nil {
			return err
		}
		s.ends = append(s.ends, s.file.Size())
	}
	return nil
}

// Next gives the next record, which is valid until the next call, or nil after the last.
func (s *Sorter) Next() ([]byte, error) {
	if s.merger != nil {
		return s.merger.next()
	}
	if len(s.entries) == 0 {
		return nil, nil
	}
	e := s.entries[0]
	s.entries = s.entries[1:]
	return s.data[e.from:e.to], nil
}

// Close throws the records away.
func (s *Sorter) Close() {
	s.file.Close()
	*s = Sorter{}
}

// A merger is a heap of runs, by the record that each is at.
type merger struct {
	runs    []*run
	started bool // the first run's record has been given
}

type run struct {
	reader *bufio.Reader
	record []byte // nil at the end
}

func (s *Sorter) merge(from, to int) (*merger, error) {
	m := &merger{}
	for i := from; i < to; i++ {
		var start int64
		if i > 0 {
			start = s.ends[i-1]
		}
		r := &run{reader: bufio.NewReaderSize(io.LimitReader(s.file.From(start), s.ends[i]-start), runBuffer)}
		if err := r.advance(); err != nil {
			return nil, err
		} else if r.record != nil {
			heap.Push(m, r)
		}
	}
	return m, nil
}

func (r *run) advance() error {
	size, err := binary.ReadUvarint(r.reader)
	if errors.Is(err, io.EOF) {
		r.record = nil
		return nil
	} else if err == nil {
		r.record = slices.Grow(r.record[:0], int(size))[:size]
		_, err = io.ReadFull(r.reader, r.record)
	}
	if err != nil {
		return fmt.Errorf("a temporary copy cannot be read (%w); set TMPDIR to a folder on another disk", err)
	}
	return nil
}

func (m *merger) next() ([]byte, error) {
	if m.started && len(m.runs) > 0 {
		if err := m.runs[0].advance(); err != nil {
			return nil, err
		} else if m.runs[0].record == nil {
			heap.Pop(m)
		} else {
			heap.Fix(m, 0)
		}
	}
	if m.started = true; len(m.runs) == 0 {
		return nil, nil
	}
	return m.runs[0].record, nil
}

func (m *merger) Len() int           { return len(m.runs) }
func (m *merger) Less(i, k int) bool { return bytes.Compare(m.runs[i].record, m.runs[k].record) < 0 }
func (m *merger) Swap(i, k int)      { m.runs[i], m.runs[k] = m.runs[k], m.runs[i] }
func (m *merger) Push(r any)         { m.runs = append(m.runs, r.(*run)) }

func (m *merger) Pop() any {
	m.runs = m.runs[:len(m.runs)-1]
	return nil
}
