package stream

import (
	"cmp"
	"fmt"
	"io"

	"daghar/internal/files/spill"
	"daghar/internal/numeric/dsp"
)

// A Source is a file that is read only as far as its streams ask. Rows that wait for their turn, such as those of the
// file's other users, go to a spill file once there are too many for memory.
type Source struct {
	read  func() (more bool, err error) // nil at the end
	room  int                           // rows that may still wait in memory
	spill spill.File
	err   error
}

// NewSource makes a source that keeps about so many waiting rows in memory. Each call of read adds some rows to its streams.
// It is nil if the rows are added beforehand.
func NewSource(room int, read func() (more bool, err error)) *Source {
	return &Source{read: read, room: room}
}

// NewStream starts a stream with no rows.
func (s *Source) NewStream(file string, line func(row int) int, sensors ...Sensor) *Stream {
	return &Stream{Sensors: sensors, File: file, Line: line, source: s}
}

// ReadMore reads on, and reports false if the file had already ended.
func (s *Source) ReadMore() bool {
	if s.read == nil || s.err != nil {
		return false
	}
	more, err := s.read()
	if s.err = cmp.Or(s.err, err); !more {
		s.read = nil
	}
	return true
}

// Err gives the fault that ended the reading.
func (s *Source) Err() error { return s.err }

// Close removes the spill file.
func (s *Source) Close() { s.spill.Close() }

// stored is a chunk in memory, or the shape and the place of one in the spill file.
type stored struct {
	Chunk
	spilled int // rows
	at      int64
}

// columns gives a chunk's memory in the order in which it lies in a spill file.
func columns(c Chunk) [][]byte {
	all := [][]byte{spill.Bytes(c.Stamps), spill.Bytes(c.Rows)}
	for _, values := range c.Values {
		all = append(all, spill.Bytes(values))
	}
	return all
}

func (s *Source) store(c Chunk, file string) stored {
	if s.room > 0 {
		s.room -= c.Len()
		return stored{Chunk: c}
	}
	at := s.spill.Size()
	for _, column := range columns(c) {
		if _, err := s.spill.Write(column); err != nil {
			s.err = cmp.Or(s.err, fmt.Errorf("%s: %w", file, err))
			return stored{}
		}
	}
	return stored{reshaped(c, 0), c.Len(), at}
}

func (s *Source) load(st stored, file string) Chunk {
	if st.spilled == 0 {
		s.room += st.Len()
		return st.Chunk
	}
	c, content := reshaped(st.Chunk, st.spilled), s.spill.From(st.at)
	for _, column := range columns(c) {
		if _, err := io.ReadFull(content, column); err != nil {
			s.err = cmp.Or(s.err, fmt.Errorf("%s: its temporary copy cannot be read: %w", file, err))
		}
	}
	return c
}

// reshaped gives n rows of zeros with the columns of c.
func reshaped(c Chunk, n int) Chunk {
	if c.Stamps != nil {
		c.Stamps = make([]int64, n)
	}
	if c.Rows != nil {
		c.Rows = make([]int, n)
	}
	c.Values = dsp.NewSignal(len(c.Values), n)
	return c
}
