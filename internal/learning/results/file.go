package results

import (
	"bytes"
	"context"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"slices"

	"daghar/internal/files/delimited"
	"daghar/internal/files/disk"
)

// Read gives the rows of a file.
func Read(path string) ([]Row, error) {
	text, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	return parse(path, text)
}

var errOtherKind = errors.New("is no file of results that this daghar knows")

func isHeader(columns []string) bool {
	return slices.Equal(columns, header()) || slices.Equal(columns, header()[:releasedColumns])
}

// parse ignores an incomplete last row, which a killed process may have left.
func parse(path string, text []byte) (rows []Row, err error) {
	reader := csv.NewReader(bytes.NewReader(delimited.ToUTF8(text)))
	columns, err := reader.Read()
	if !errors.Is(err, io.EOF) && !isHeader(columns) {
		return nil, fmt.Errorf("%s:1: %w; name another with --results", path, errOtherKind)
	}
	for line := 2; ; line++ {
		cells, err := reader.Read()
		if errors.Is(err, io.EOF) {
			return rows, nil
		}
		var r Row
		if err == nil {
			line, _ = reader.FieldPos(0)
			r, err = parseRow(cells)
		}
		if err == nil {
			rows = append(rows, r)
		} else if _, next := reader.Read(); !errors.Is(next, io.EOF) || bytes.HasSuffix(text, []byte{'\n'}) {
			return nil, fmt.Errorf("%s:%d: %w; remove the row, and it will be run again", path, line, err)
		}
	}
}

// A File is a results file that is open for writing. Each row is written when it is added. It is not safe for concurrent
// use.
type File struct {
	Rows   []Row
	path   string       // "" for rows that are only held in memory
	output *disk.Output // nil for those
}

// Target describes a results file. Its path may be "".
func Target(path string) disk.Target {
	starts := func(top []byte) bool {
		columns, _ := csv.NewReader(bytes.NewReader(delimited.ToUTF8(top))).Read()
		return isHeader(columns)
	}
	kind := disk.Kind{Name: "a file of results that this daghar knows", Starts: starts}
	return disk.Target{Path: path, Flag: "--results", Kind: kind}
}

// Open is OpenTarget for a file that needs no other guard than its kind.
func Open(path string) (*File, error) { return OpenTarget(Target(path)) }

// OpenTarget claims and reads a results file, which need not exist.
func OpenTarget(target disk.Target) (f *File, err error) {
	f = &File{path: target.Path}
	if f.path == "" {
		return f, nil
	}
	if f.output, err = target.Claim(); err != nil {
		return nil, err
	}
	if f.Rows, err = readTarget(target); err == nil {
		err = f.rewrite()
	}
	if err != nil {
		f.output.Close()
		return nil, err
	}
	return f, nil
}

// readTarget returns the rows that a target holds so far. A file of another kind holds none, if it may be replaced.
func readTarget(target disk.Target) ([]Row, error) {
	if err := target.Check(); err != nil {
		return nil, err
	}
	rows, err := Read(target.Path)
	if errors.Is(err, fs.ErrNotExist) || errors.Is(err, errOtherKind) && target.Overwrite {
		return nil, nil
	}
	return rows, err
}

// Add stores a row, and drops the rows of the same cell that have another seed, setup or views, and any with the same key.
func (f *File) Add(r Row) (dropped int, err error) {
	before := len(f.Rows)
	f.Rows = append(slices.DeleteFunc(f.Rows, func(old Row) bool {
		return old.Cell == r.Cell && (old.Seed != r.Seed || old.Views != r.Views || old.Setup != r.Setup || old.Key == r.Key)
	}), r)
	if dropped = before + 1 - len(f.Rows); dropped > 0 || f.path == "" {
		return dropped, f.rewrite()
	}
	file, err := os.OpenFile(f.path, os.O_WRONLY|os.O_APPEND, 0)
	if err != nil {
		return 0, err
	}
	_, err = file.Write(delimited.AppendRow(nil, r.cells()...))
	return 0, errors.Join(err, file.Close())
}

func (f *File) rewrite() error {
	if f.path == "" {
		return nil
	}
	slices.SortStableFunc(f.Rows, compareRows)
	text := delimited.AppendRow(nil, header()...)
	for _, r := range f.Rows {
		text = delimited.AppendRow(text, r.cells()...)
	}
	return f.output.WriteBytes(context.Background(), text) // finished rows are kept after an interruption too
}

// Close puts the rows in order, so that the file does not depend on which finished first.
func (f *File) Close() error {
	if f.output == nil {
		return nil
	}
	defer f.output.Close()
	return f.rewrite()
}

// LockWarning is "" unless the file system has no locks.
func (f *File) LockWarning() string {
	if f.output == nil {
		return ""
	}
	return f.output.Warning
}
