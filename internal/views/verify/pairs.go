package verify

import (
	"bytes"
	"cmp"
	"context"
	"encoding/binary"
	"io/fs"
	"iter"

	"daghar/internal/files/spill"
	"daghar/internal/views/view"
)

// A window is a row of a file. Its samples are valid until the next is read.
type window struct {
	view.Row
	number  int // of the row, from 1
	samples []float32
}

// A side is one of two files that are compared, and is read a row at a time. Without a path it has no rows.
type side struct {
	view.Header
	window // the last that was read
	path   string
	ended  bool
	err    error
	pull   func() (window, bool)
	stop   func()
	// unpaired holds the rows from the first whose name is not that of the other side's row. A record is the name after its
	// length, the row's number, the user, the position, the clock and the samples.
	unpaired *spill.Sorter
	record   []byte
}

// openSide reads the header and the first row.
func openSide(path string, memory int) *side {
	s := &side{path: path, unpaired: spill.NewSorter(memory)}
	s.pull, s.stop = iter.Pull(func(yield func(window) bool) {
		if path == "" {
			return
		}
		s.err = view.Scan(path, view.Visitor{
			Header: func(h view.Header) error { s.Header = h; return nil },
			Row: func(row view.Row, samples []float32) error {
				if !yield(window{row, s.number + 1, samples}) {
					return fs.SkipAll
				}
				return nil
			},
		})
	})
	s.advance()
	return s
}

func (s *side) advance() {
	w, ok := s.pull()
	if s.ended = !ok; ok {
		s.window = w
	}
}

// finish passes over the remaining rows, and gives the file's fault.
func (s *side) finish(ctx context.Context) error {
	for !s.ended && ctx.Err() == nil {
		s.advance()
	}
	return cmp.Or(s.err, ctx.Err())
}

func (s *side) close() {
	s.stop()
	s.unpaired.Close()
}

// setAside keeps the row that was read last for pairByName.
func (s *side) setAside() error {
	s.record = appendName(append(s.record[:0], 0, 0, 0, 0), s.Row)
	binary.BigEndian.PutUint32(s.record, uint32(len(s.record)))
	s.record = appendTexts(binary.BigEndian.AppendUint64(s.record, uint64(s.number)), s.User, s.Position, s.Clock)
	s.record = append(s.record, spill.Bytes(s.samples)...)
	return s.unpaired.Add(s.record)
}

// takeBack reads the next row that was set aside into w, and gives its name, or nil after the last.
func (s *side) takeBack(w *window) (name []byte, err error) {
	record, err := s.unpaired.Next()
	if record == nil {
		return nil, err
	}
	end := binary.BigEndian.Uint32(record)
	name, record = record[:end], record[end:]
	w.number = int(binary.BigEndian.Uint64(record))
	w.User, record = cutText(record[8:])
	w.Position, record = cutText(record)
	w.Clock, record = cutText(record)
	copy(spill.Bytes(w.samples), record)
	return name, nil
}

// pairByName adds the rows that were set aside to t. Rows of one name are paired in their order.
func pairByName(ctx context.Context, a, b *side, t *tally) error {
	if err := cmp.Or(a.unpaired.Sort(ctx), b.unpaired.Sort(ctx)); err != nil {
		return err
	}
	x, y := window{samples: make([]float32, a.Size())}, window{samples: make([]float32, b.Size())}
	var nameX, nameY []byte
	var errX, errY error
	for order := 0; ; {
		if order <= 0 {
			nameX, errX = a.takeBack(&x)
		}
		if order >= 0 {
			nameY, errY = b.takeBack(&y)
		}
		if nameX == nil || nameY == nil || ctx.Err() != nil {
			return cmp.Or(errX, errY, ctx.Err())
		}
		if order = bytes.Compare(nameX, nameY); order == 0 {
			t.add(x, y)
		}
	}
}

// pairRows compares the rows of two files that hold the same window. While the files agree in their order, it stores
// nothing. It pairs by order instead of by name if that leaves rows of a unpaired, another program wrote one of the files,
// and the classes agree row by row.
func pairRows(ctx context.Context, a, b *side, shared []string) (t *tally, inOrder bool, err error) {
	t = newTally(a, b, shared)
	for !a.ended && !b.ended && a.Key() == b.Key() && a.Class == b.Class && ctx.Err() == nil {
		t.add(a.window, b.window)
		a.advance()
		b.advance()
	}
	if a.ended || b.ended {
		return t, false, cmp.Or(a.finish(ctx), b.finish(ctx))
	}
	byOrder, mayBeInOrder := t.clone(), !isOurs(a.Header) || !isOurs(b.Header)
	for (!a.ended || !b.ended) && a.err == nil && b.err == nil && err == nil {
		if mayBeInOrder = mayBeInOrder && !a.ended && !b.ended && a.Class == b.Class; mayBeInOrder {
			byOrder.add(a.window, b.window)
		}
		for _, s := range []*side{a, b} {
			if !s.ended {
				err = cmp.Or(err, s.setAside(), ctx.Err())
				s.advance()
			}
		}
	}
	if err == nil {
		err = cmp.Or(a.finish(ctx), b.err)
	}
	if err == nil {
		err = pairByName(ctx, a, b, t)
	}
	if mayBeInOrder && t.pairs < a.number {
		return byOrder, true, err
	}
	return t, false, err
}
