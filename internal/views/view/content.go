package view

import (
	"context"
	"io"
	"slices"
	"sync"

	"daghar/internal/run/work"
)

// Content is what goes into a file.
type Content struct {
	Layout
	Len int
	// Read fills rows, from the first on, and samples with Size values of each, unless it is nil. Calls may be concurrent.
	Read func(first int, rows []Row, samples []float32) error
}

// A block is some consecutive rows, and the bytes that are made of them.
type block struct {
	rows    []Row
	samples []float32
	bytes   []byte
}

var blocks = sync.Pool{New: func() any { return new(block) }}

// rowsInBlock keeps a block and its text in the second-level cache.
func (c Content) rowsInBlock() int { return min(32<<10/c.Size()+1, 2048) }

func (b *block) read(c Content, first, rows int, withSamples bool) error {
	b.rows, b.bytes = slices.Grow(b.rows[:0], rows)[:rows], b.bytes[:0]
	if !withSamples {
		return c.Read(first, b.rows, nil)
	}
	b.samples = slices.Grow(b.samples[:0], rows*c.Size())[:rows*c.Size()]
	return c.Read(first, b.rows, b.samples)
}

// writeBlocks lets the pool's workers read blocks and encode them into their bytes, and writes those in order.
func (c Content) writeBlocks(ctx context.Context, pool *work.Pool, w io.Writer, withSamples bool, encode func(*block)) error {
	rows := 2048
	if withSamples {
		rows = c.rowsInBlock()
	}
	return work.Ordered(ctx, pool, (c.Len+rows-1)/rows, func(i int) (*block, error) {
		b := blocks.Get().(*block)
		if err := b.read(c, i*rows, min(rows, c.Len-i*rows), withSamples); err != nil {
			return nil, err
		}
		encode(b)
		return b, nil
	}, func(b *block) error {
		defer blocks.Put(b)
		_, err := w.Write(b.bytes)
		return err
	})
}
