package loader

import (
	"context"
	"crypto/sha256"
	"fmt"
	"slices"

	"daghar/internal/numeric/matrix"
	"daghar/internal/run/work"
	"daghar/internal/views/verify"
	"daghar/internal/views/view"
)

// Hash sets SHA256 and Changes.
func (d *Data) Hash(ctx context.Context, pool *work.Pool) error {
	if err := work.Each(ctx, pool, len(d.files), func(i int) error { return d.files[i].sum(ctx) }); err != nil {
		return err
	}
	hash := sha256.New()
	for _, folder := range d.folders {
		sums := map[string]string{}
		for _, f := range d.files {
			if f.entry.Dataset == folder.Name {
				sums[f.part] = f.hash
				fmt.Fprintln(hash, f.entry.Dataset, f.part, f.hash)
			}
		}
		d.Changes = append(d.Changes, verify.Changes(folder, d.manifest, sums)...)
	}
	d.SHA256 = fmt.Sprintf("%x", hash.Sum(nil))
	return nil
}

// Read hashes the files, and sets Windows and, if asked, Samples. Each file is read straight into its share of them.
func (d *Data) Read(ctx context.Context, pool *work.Pool, withSamples bool) error {
	if err := d.Hash(ctx, pool); err != nil {
		return err
	}
	size := 0
	if withSamples {
		size = d.size()
	}
	if err := d.checkCounted(size); err != nil {
		return err
	}
	starts := d.starts()
	windows, x := make([]Window, starts[len(d.files)]), matrix.New(starts[len(d.files)], size)
	err := work.Each(ctx, pool, len(d.files), func(i int) (err error) {
		f, last := d.files[i], view.Row{}
		f.rows, err = d.readFile(ctx, f, x.Slice(starts[i], starts[i+1]), func(k int, row view.Row) {
			last = shareTexts(row, last)
			windows[starts[i]+k] = Window{last, f.entry.Dataset, f.part}
		})
		return err
	})
	if err != nil {
		return err
	}
	end := 0
	for i, f := range d.files {
		if end < starts[i] { // an earlier file had more lines than rows
			copy(windows[end:], windows[starts[i]:][:f.rows])
			copy(x.Data[end*size:], x.Data[starts[i]*size:][:f.rows*size])
		}
		for k := end; k < end+f.rows; k++ {
			windows[k].Class = d.classCode(f, windows[k].Class)
		}
		end += f.rows
	}
	if d.Windows = windows[:end]; withSamples {
		d.Samples = matrix.Of(x.Data, end, size)
	}
	return nil
}

// ReadSamples gives the samples of the windows that Read found, and leaves d as it is.
func (d *Data) ReadSamples(ctx context.Context, pool *work.Pool) (matrix.Matrix, error) {
	starts, x := d.starts(), matrix.New(len(d.Windows), d.size())
	return x, work.Each(ctx, pool, len(d.files), func(i int) error {
		again := *d.files[i] // hours may have passed, and results must be those of the files that SHA256 names
		if _, err := d.readFile(ctx, &again, x.Slice(starts[i], starts[i+1]), func(int, view.Row) {}); err != nil {
			return err
		}
		if err := again.sum(ctx); err != nil || again.hash == d.files[i].hash {
			return err
		}
		return fmt.Errorf("%s: %w", again.path, errChanged)
	})
}

// readFile fills the first rows of x, which may have no columns, and gives their number.
func (d *Data) readFile(ctx context.Context, f *partFile, x matrix.Matrix, visit func(k int, row view.Row)) (n int, err error) {
	err = f.scan(ctx, d.Shape, func(row view.Row, samples []float32) error {
		if n == x.Rows {
			return errChanged
		}
		copy(x.Row(n), samples)
		visit(n, row)
		n++
		return nil
	})
	return n, err
}

// size is the number of samples in a window.
func (d *Data) size() int { return len(d.Shape.Channels) * d.Shape.Steps }

// starts gives the first row of each file, and then the number of all.
func (d *Data) starts() []int {
	starts := []int{0}
	for i, f := range d.files {
		starts = append(starts, starts[i]+f.rows)
	}
	return starts
}

// classCode turns a file's code into an index of Classes. They are matched by name, because datasets may number them differently.
func (d *Data) classCode(f *partFile, code int) int {
	name := f.entry.ClassName(code)
	if code = slices.Index(d.Classes, name); code < 0 {
		code, d.Classes = len(d.Classes), append(d.Classes, name)
	}
	return code
}

// shareTexts lets a row use the memory of the last one's texts where they are equal, as they mostly are.
func shareTexts(row, last view.Row) view.Row {
	share := func(text, other string) string {
		if text == other {
			return other
		}
		return text
	}
	row.Activity, row.User = share(row.Activity, last.Activity), share(row.User, last.User)
	row.Serial = share(row.Serial, last.Serial)
	row.Source, row.Position = share(row.Source, last.Source), share(row.Position, last.Position)
	return row
}
