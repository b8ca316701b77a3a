package report

import (
	"cmp"
	"fmt"
	"slices"

	"daghar/internal/files/spill"
)

// A sampleStore keeps the samples of a dataset's chosen windows in a temporary file, once they are more than a few.
type sampleStore struct {
	file    spill.File
	pending []byte // what follows the file
	scratch []float32
	err     error // the first; the samples that get gives after it mean nothing
}

// A place is where a window's samples are in a store.
type place struct {
	offset int64
	count  int
}

func (s *sampleStore) put(samples []float32) place {
	const maxPending = 256 << 10
	p := place{s.file.Size() + int64(len(s.pending)), len(samples)}
	if s.pending = append(s.pending, spill.Bytes(samples)...); len(s.pending) > maxPending {
		_, err := s.file.Write(s.pending)
		s.pending, s.err = s.pending[:0], cmp.Or(s.err, err)
	}
	return p
}

// get gives samples, which are valid until the next call.
func (s *sampleStore) get(p place) []float32 {
	s.scratch = slices.Grow(s.scratch[:0], p.count)[:p.count]
	if p.offset >= s.file.Size() {
		copy(spill.Bytes(s.scratch), s.pending[p.offset-s.file.Size():])
	} else if _, err := s.file.From(0).ReadAt(spill.Bytes(s.scratch), p.offset); err != nil && s.err == nil {
		s.err = fmt.Errorf("a temporary copy cannot be read (%w); set TMPDIR to a folder on another disk", err)
	}
	return s.scratch
}
