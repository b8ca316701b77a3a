package loader

import (
	"cmp"
	"context"
	"errors"
	"io"
	"slices"
	"sync"

	"daghar/internal/files/delimited"
	"daghar/internal/learning/features"
	"daghar/internal/numeric/matrix"
	"daghar/internal/run/work"
	"daghar/internal/views/view"
)

// brokenEnd is the last line of a table that failed. Its open quote makes CSV readers refuse the table, even in a pipe.
const brokenEnd = "\"daghar features failed here, so this table is incomplete\n"

// A featureBlock is some consecutive windows, which one worker turns into text.
type featureBlock struct {
	samples  []float32
	windows  []Window
	classes  []string
	hasClock bool
	text     delimited.Rows
	extract  func(dst, window []float32) []float32
}

// A featureTable writes blocks in order.
type featureTable struct {
	w       io.Writer
	held    []byte // the start of the table, so that an early fault prints none of it
	started bool
	blocks  sync.Pool
}

// WriteFeatures streams a CSV table with a row for each window of the files: its features, and then its description.
// If any file has a clock, the last column holds it.
func (d *Data) WriteFeatures(ctx context.Context, pool *work.Pool, w io.Writer, set features.Set) error {
	columns, err := set.Columns(d.Shape)
	if err != nil {
		return err
	}
	t := &featureTable{w: w}
	hasClock := slices.ContainsFunc(d.files, func(f *partFile) bool { return f.HasClock })
	t.blocks.New = func() any { return &featureBlock{hasClock: hasClock, extract: set.Extractor(d.Shape)} }
	columns = append(columns, "dataset", "part", view.ActivityColumn, view.UserColumn, view.SerialColumn,
		view.SourceColumn, view.IndexColumn, view.WindowColumn, view.ClassColumn, "class")
	if hasClock {
		columns = append(columns, view.ClockColumn)
	}
	t.held = delimited.AppendRow(nil, columns...)
	err = pool.Do(ctx, func() error {
		sequence := work.NewSequence(pool, t.write)
		err := d.addBlocks(ctx, t, sequence)
		return cmp.Or(sequence.Wait(), err)
	})
	if err == nil && !t.started {
		_, err = w.Write(t.held)
	} else if err != nil && t.started {
		if _, endErr := io.WriteString(w, brokenEnd); endErr == nil {
			err = errors.Join(err, errors.New("the table that was printed is incomplete; throw it away"))
		}
	}
	return err
}

func (d *Data) addBlocks(ctx context.Context, t *featureTable, sequence *work.Sequence[*featureBlock]) error {
	const maxSamples, maxWindows = 32 << 10, 1024 // in a block
	b := t.blocks.Get().(*featureBlock)
	add := func() error {
		full := b
		full.classes, b = d.Classes, t.blocks.Get().(*featureBlock)
		return sequence.Add(func() (*featureBlock, error) { return full.format(), nil })
	}
	for _, f := range d.files {
		err := f.scan(ctx, d.Shape, func(row view.Row, samples []float32) error {
			row.Class = d.classCode(f, row.Class)
			b.samples, b.windows = append(b.samples, samples...), append(b.windows, Window{row, f.entry.Dataset, f.part})
			if len(b.samples) < maxSamples && len(b.windows) < maxWindows {
				return nil
			}
			return add()
		})
		if err != nil {
			return err
		}
	}
	return add()
}

func (b *featureBlock) format() *featureBlock {
	var values []float32
	x := matrix.Of(b.samples, len(b.windows), len(b.samples)/max(len(b.windows), 1))
	for i, r := range b.windows {
		values = b.extract(values[:0], x.Row(i))
		b.text.Floats(values)
		b.text.Text(r.Dataset, r.Part, r.Activity, r.User, r.Serial, r.Source)
		b.text.Int(r.Index)
		b.text.Int(r.Window)
		b.text.Int(r.Class)
		b.text.Text(b.classes[r.Class])
		if b.hasClock {
			b.text.Text(r.Clock)
		}
		b.text.EndRow()
	}
	return b
}

func (t *featureTable) write(b *featureBlock) (err error) {
	const maxHeld = 1 << 20
	if t.started {
		_, err = t.w.Write(b.text)
	} else if t.held = append(t.held, b.text...); len(t.held) > maxHeld {
		_, err = t.w.Write(t.held)
		t.held, t.started = nil, true
	}
	b.samples, b.windows, b.text = b.samples[:0], b.windows[:0], b.text[:0]
	t.blocks.Put(b)
	return err
}
