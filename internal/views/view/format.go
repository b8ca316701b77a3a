package view

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"daghar/internal/names"
	"daghar/internal/run/work"
)

// A format is one row of the table of file formats. Its name is the files' extension.
type format struct {
	name  string
	write func(context.Context, *work.Pool, io.Writer, Content) error
	scan  func(r io.ReaderAt, size int64, v Visitor) error
}

func formats() []format {
	return []format{{"csv", writeCSV, scanCSV}, {"parquet", writeParquet, scanParquet}, {"npz", writeNPZ, scanNPZ}}
}

// Formats lists the names of the formats, the usual one first.
func Formats() (all []string) {
	for _, f := range formats() {
		all = append(all, f.name)
	}
	return all
}

func formatNamed(name string) (format, error) {
	if i := slices.Index(Formats(), name); i >= 0 {
		return formats()[i], nil
	}
	return format{}, fmt.Errorf("there is no format %q; %s", name, names.Hint(name, Formats()))
}

// IsPartFile reports whether a file's name is that of a part in one of the formats.
func IsPartFile(name string) bool {
	part, extension, _ := strings.Cut(name, ".")
	return slices.Contains(Parts(), part) && slices.Contains(Formats(), extension)
}

// Write writes a file in a format, on the pool's workers.
func Write(ctx context.Context, pool *work.Pool, formatName string, w io.Writer, c Content) error {
	f, err := formatNamed(formatName)
	if err != nil {
		return err
	}
	return f.write(ctx, pool, w, c)
}

// A Visitor receives the content of a file. An error from either function ends the reading.
type Visitor struct {
	Header func(Header) error
	Row    func(row Row, samples []float32) error // the samples are finite, and valid during the call only
	// Plain refuses what only a lenient reader understands, such as semicolons or a class of 2.0, as DAGHAR's loaders would.
	Plain bool
}

// A lineError is a fault at a line of a text file.
type lineError struct {
	line int
	error
}

func (e lineError) Unwrap() error { return e.error }

// Scan reads a file in the format that its extension names. The file may come from another program.
func Scan(path string, v Visitor) error {
	err := scan(path, v)
	if at, ok := errors.AsType[lineError](err); ok {
		return fmt.Errorf("%s:%d: %w", path, at.line, at.error)
	} else if cause, ok := errors.AsType[*fs.PathError](err); ok {
		return fmt.Errorf("%s: %w", path, cause.Err)
	} else if err != nil {
		return fmt.Errorf("%s: %w", path, err)
	}
	return nil
}

func scan(path string, v Visitor) error {
	f, err := formatNamed(strings.TrimPrefix(filepath.Ext(path), "."))
	if err != nil {
		return err
	}
	file, err := os.Open(path)
	if err != nil {
		return err
	}
	defer file.Close()
	info, err := file.Stat()
	if err != nil {
		return err
	}
	return f.scan(file, info.Size(), v)
}

// ReadHeader gives the columns of a plain file.
func ReadHeader(path string) (h Header, err error) {
	err = Scan(path, Visitor{Plain: true, Header: func(found Header) error { h = found; return fs.SkipAll }})
	if errors.Is(err, fs.SkipAll) {
		return h, nil
	}
	return h, err
}

// A Table is a whole file in memory.
type Table struct {
	Header
	Rows    []Row
	samples []float32
}

// Samples gives the signal of a row: Steps values of each channel in turn.
func (t *Table) Samples(i int) []float32 { return t.samples[i*t.Size() : (i+1)*t.Size()] }

// Load reads a whole file.
func Load(path string) (*Table, error) {
	t := &Table{}
	return t, Scan(path, Visitor{
		Header: func(h Header) error { t.Header = h; return nil },
		Row: func(row Row, samples []float32) error {
			t.Rows, t.samples = append(t.Rows, row), append(t.samples, samples...)
			return nil
		},
	})
}
