package stream

import (
	"iter"
	"math"

	"daghar/internal/ingest/note"
	"daghar/internal/numeric/dsp"
)

// A Stream is the rows of one sensor, or of several that share their rows and their clock. It is a queue: a format adds
// chunks of any size as its source is read, and the timeline takes as many rows as it likes.
type Stream struct {
	Sensors []Sensor
	File    string            // as messages spell it
	Line    func(row int) int // of a data row of the file
	Start   *int64            // the stamp of the trial's first row, if the stream may not have that row
	// Reopen, if it is not nil, gives the same rows from a second reading of the file, or nil. That spares Copy a spill file.
	Reopen func() *Stream

	source *Source
	change func(Chunk) Chunk // may be nil
	head   Chunk             // the next rows
	queue  []stored
	added  int
	ended  bool
	begun  bool // some rows have been taken
}

// Add appends rows.
func (s *Stream) Add(c Chunk) {
	if c.Len() > 0 {
		s.queue, s.added = append(s.queue, s.source.store(c, s.File)), s.added+c.Len()
	}
}

// Change has the rows not yet taken pass through a function, after any earlier one. The function must keep no state, as copies
// of the stream call it too, and must not write to its chunk.
func (s *Stream) Change(change func(Chunk) Chunk) {
	if s.head.Len() > 0 {
		s.head = change(s.head)
	}
	earlier := s.change
	s.change = func(c Chunk) Chunk {
		if earlier != nil {
			c = earlier(c)
		}
		return change(c)
	}
}

// End says that no row will be added, which spares reading the source to its end to find that out.
func (s *Stream) End() { s.ended = true }

// Peek gives the next n rows, or all that are left.
func (s *Stream) Peek(n int) Chunk {
	chunks := []Chunk{s.head}
	for missing := n - s.head.Len(); missing > 0; {
		if len(s.queue) == 0 {
			if s.ended || !s.source.ReadMore() {
				break
			}
			continue
		}
		c := s.source.load(s.queue[0], s.File)
		if s.change != nil && c.Len() > 0 {
			c = s.change(c)
		}
		s.queue[0], s.queue = stored{}, s.queue[1:]
		if c.Len() > 0 {
			chunks, missing = append(chunks, c), missing-c.Len()
		}
	}
	if len(chunks) > 1 {
		s.head = Join(chunks...)
	}
	return s.head.Part(0, min(n, s.head.Len()))
}

// Take is Peek, and moves on past the rows.
func (s *Stream) Take(n int) Chunk {
	c := s.Peek(n)
	s.head, s.begun = s.head.Part(c.Len(), s.head.Len()), true
	return c
}

// TakeAll takes the rest of the stream into memory.
func (s *Stream) TakeAll() Chunk { return s.Take(math.MaxInt) }

// Len reads the stream to its end, and gives the number of all its rows. Those not yet taken stay in the queue.
func (s *Stream) Len() int {
	for !s.ended && s.source.ReadMore() {
		continue
	}
	return s.added
}

// Copy gives a stream that yields the same rows from here on. Unless the file is long and can be reopened, it reads it all.
func (s *Stream) Copy() *Stream {
	for !s.ended && s.source.room > 0 && s.source.ReadMore() {
		continue
	}
	if s.Reopen != nil && !s.begun && !s.ended && s.source.read != nil && s.Err() == nil {
		if other := s.Reopen(); other != nil {
			other.Sensors, other.Start, other.Reopen = s.Sensors, s.Start, s.Reopen
			if s.change != nil {
				other.Change(s.change)
			}
			return other
		}
	}
	s.Len()
	other := *s
	other.queue = append([]stored(nil), s.queue...)
	return &other
}

// With gives a stream of the same file and sensors, whose rows are one chunk.
func (s *Stream) With(c Chunk) *Stream {
	other := NewSource(math.MaxInt, nil).NewStream(s.File, s.Line, s.Sensors...)
	other.Add(c)
	return other
}

// Err gives the fault that ended the stream early.
func (s *Stream) Err() error { return s.source.Err() }

// IsHeld reports whether the stream's sensor keeps its value between its samples.
func (s *Stream) IsHeld() bool { return s.Sensors[0].Hold > 0 }

// BySensor gives each sensor with its channels of a chunk, which must have rows.
func (s *Stream) BySensor(c Chunk) iter.Seq2[Sensor, dsp.Signal] {
	return func(yield func(Sensor, dsp.Signal) bool) {
		rest := c.Values
		for _, sensor := range s.Sensors {
			if !yield(sensor, rest[:len(sensor.Channels)]) {
				return
			}
			rest = rest[len(sensor.Channels):]
		}
	}
}

// LeaveOut takes the rest of the stream, and records in the report that its rows were left out. It returns their number.
func (s *Stream) LeaveOut(kind note.Kind, report *note.Report) (rows int) {
	const rowsAtOnce = 1 << 16
	for c := s.Take(rowsAtOnce); c.Len() > 0; c = s.Take(rowsAtOnce) {
		for from, to := range c.RowRanges {
			report.Ledger(s.File).Lose(kind, from, to)
		}
		rows += c.Len()
	}
	return rows
}
