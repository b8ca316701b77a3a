package device

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"slices"

	"daghar/internal/files/spill"
)

const recordMark, recordHead, longestRecord = 0x1e, 8, recordHead + 0xffff + 1

// A record is one of a .gt3x's log.bin: a mark, a type, a time, a size, the payload and a check byte.
type record []byte

func (r record) kind() byte      { return r[1] }
func (r record) second() uint32  { return binary.LittleEndian.Uint32(r[2:]) }
func (r record) size() int       { return recordHead + int(binary.LittleEndian.Uint16(r[6:])) + 1 }
func (r record) payload() []byte { return r[recordHead : len(r)-1] }

// A logScanner finds the good records of a log.bin.
type logScanner struct {
	content     io.Reader
	window      []byte
	sums        []byte // sums[i] is the XOR of window[:i], so that a false mark is refused at once, whatever size it claims
	at          int
	atEnd, lost bool
	damaged     int // stretches without a good record
}

// next gives a record that holds until the next call, or nil at the end.
func (s *logScanner) next() (record, error) {
	for {
		if !s.atEnd && len(s.window)-s.at < longestRecord {
			if err := s.fill(); err != nil {
				return nil, err
			}
		}
		rest := record(s.window[s.at:])
		if len(rest) == 0 {
			return nil, nil
		}
		if rest[0] == recordMark && len(rest) > recordHead {
			if size := rest.size(); size <= len(rest) && s.sums[s.at]^s.sums[s.at+size] == 0xff {
				s.at, s.lost = s.at+size, false
				return rest[:size], nil
			}
		}
		skipped := 1 + bytes.IndexByte(rest[1:], recordMark)
		if skipped == 0 {
			skipped = len(rest)
		}
		if !s.lost && bytes.Count(rest[:skipped], []byte{0}) < skipped { // zeros may lie between records
			s.damaged, s.lost = s.damaged+1, true
		}
		s.at += skipped
	}
}

func (s *logScanner) fill() error {
	const size = 8 * longestRecord
	if s.window == nil {
		s.window, s.sums = make([]byte, 0, size), make([]byte, size+1)
	}
	held := copy(s.window, s.window[s.at:])
	for held < size && !s.atEnd {
		n, err := s.content.Read(s.window[held:size])
		if s.atEnd = errors.Is(err, io.EOF); err != nil && !s.atEnd {
			return err
		}
		held += n
	}
	s.window, s.at = s.window[:held], 0
	sum, sums := byte(0), s.sums[1:held+1]
	for i, b := range s.window {
		sum ^= b
		sums[i] = sum
	}
	return nil
}

// A recordSorter keeps records on disk, and gives them back by their second. Of a second's repeats it gives the last.
type recordSorter struct {
	file      spill.File
	unwritten []byte
	runs      []*recordRun // in the file's order; one, unless the clock was set back
	last      uint32       // the second of the last record that was added
	given     record
}

// A recordRun is records whose seconds never fall.
type recordRun struct {
	offset  int64
	content *bufio.Reader
	head    record // the first that has not been given; empty at the end
}

func (s *recordSorter) add(r record) error {
	const mostRuns, writeFrom = 1000, 1 << 18
	if len(s.runs) == 0 || r.second() < s.last {
		if len(s.runs) == mostRuns {
			return fmt.Errorf("expected records in order of time, but the clock in its log.bin goes back %d times or more; %s",
				mostRuns, copyAgain)
		}
		s.runs = append(s.runs, &recordRun{offset: s.file.Size() + int64(len(s.unwritten))})
	}
	if s.last, s.unwritten = r.second(), append(s.unwritten, r...); len(s.unwritten) < writeFrom {
		return nil
	}
	return s.flush()
}

func (s *recordSorter) flush() error {
	_, err := s.file.Write(s.unwritten)
	s.unwritten = s.unwritten[:0]
	return err
}

// rewind ends the adding.
func (s *recordSorter) rewind() error {
	if err := s.flush(); err != nil {
		return err
	}
	end := s.file.Size()
	for _, run := range slices.Backward(s.runs) {
		run.content = bufio.NewReaderSize(io.LimitReader(s.file.From(run.offset), end-run.offset), 1<<18/len(s.runs))
		if err := run.advance(); err != nil {
			return err
		}
		end = run.offset
	}
	return nil
}

func (r *recordRun) advance() error {
	head, err := r.content.Peek(recordHead)
	if r.head = r.head[:0]; errors.Is(err, io.EOF) {
		return nil
	} else if err != nil {
		return err
	}
	size := record(head).size()
	r.head = slices.Grow(r.head, size)[:size]
	_, err = io.ReadFull(r.content, r.head)
	return err
}

// next gives a record that holds until the next call, or nil at the end.
func (s *recordSorter) next() (record, error) {
	if s.runs = slices.DeleteFunc(s.runs, func(run *recordRun) bool { return len(run.head) == 0 }); len(s.runs) == 0 {
		return nil, nil
	}
	second := s.runs[0].head.second()
	for _, run := range s.runs {
		second = min(second, run.head.second())
	}
	for _, run := range s.runs {
		for len(run.head) > 0 && run.head.second() == second {
			s.given, run.head = run.head, s.given
			if err := run.advance(); err != nil {
				return nil, err
			}
		}
	}
	return s.given, nil
}
