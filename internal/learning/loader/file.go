package loader

import (
	"bytes"
	"cmp"
	"context"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"

	"daghar/internal/learning/features"
	"daghar/internal/views/manifest"
	"daghar/internal/views/view"
)

// A partFile is a train, validation or test file.
type partFile struct {
	view.Layout
	entry      manifest.Entry
	part, path string
	size       int64
	hasRows    bool
	hash       string
	rows       int // as the format states them; for CSV, 0 until the file is hashed, and then an upper bound
}

var errChanged = errors.New("has changed while it was read; run the command again when no build writes to it")

// openFile reads the header and the first row.
func openFile(folder view.Dataset, part string, m manifest.Manifest) (*partFile, error) {
	f := &partFile{part: part, path: folder.Files[part]}
	err := view.Scan(f.path, view.Visitor{
		Header: func(h view.Header) error { f.Layout, f.rows = h.Layout, h.Stated; return nil },
		Row:    func(view.Row, []float32) error { f.hasRows = true; return fs.SkipAll },
	})
	if err != nil && !f.hasRows {
		return nil, err
	}
	info, err := os.Stat(f.path)
	if err != nil {
		return nil, err
	}
	f.entry, f.size = m.Describe(folder, f.Layout), info.Size()
	return f, nil
}

func (f *partFile) isText() bool { return filepath.Ext(f.path) == ".csv" }

// sum hashes the file, and counts the lines of a text on the way.
func (f *partFile) sum(ctx context.Context) error {
	file, err := os.Open(f.path)
	if err != nil {
		return err
	}
	defer file.Close()
	hash, buffer := sha256.New(), make([]byte, 128<<10)
	var feeds, returns, n int
	for err == nil {
		n, err = file.Read(buffer)
		hash.Write(buffer[:n])
		feeds, returns = feeds+bytes.Count(buffer[:n], []byte{'\n'}), returns+bytes.Count(buffer[:n], []byte{'\r'})
		err = cmp.Or(ctx.Err(), err)
	}
	if !errors.Is(err, io.EOF) {
		return err
	}
	if f.hash = hex.EncodeToString(hash.Sum(nil)); f.isText() {
		f.rows = min(max(feeds, returns), int(f.size)/(2*f.Size())) // a sample takes a digit and a separator at least
	}
	return nil
}

// scan gives each row with the samples of a shape's channels, which are valid during the call only.
func (f *partFile) scan(ctx context.Context, shape features.Shape, visit func(row view.Row, samples []float32) error) error {
	chosen, keepsAll := make([]float32, len(shape.Channels)*shape.Steps), slices.Equal(shape.Channels, f.Channels)
	return view.Scan(f.path, view.Visitor{
		Header: func(h view.Header) error {
			if h.Steps != f.Steps || !slices.Equal(h.Channels, f.Channels) {
				return errChanged
			}
			return nil
		},
		Row: func(row view.Row, samples []float32) error {
			if !keepsAll {
				for k, name := range shape.Channels {
					copy(chosen[k*f.Steps:], samples[slices.Index(f.Channels, name)*f.Steps:][:f.Steps])
				}
				samples = chosen
			}
			return cmp.Or(visit(row, samples), ctx.Err())
		},
	})
}
