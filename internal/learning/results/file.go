package results

import (
	"bytes"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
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

// parse ignores an incomplete last row, which a killed process may have left.
func parse(path string, text []byte) (rows []Row, err error) {
	reader := csv.NewReader(bytes.NewReader(delimited.ToUTF8(text)))
	columns, err := reader.Read()
	if !errors.Is(err, io.EOF) && !slices.Equal(columns, header()) && !slices.Equal(columns, header()[:releasedColumns]) {
		return nil, fmt.Errorf("%s:1: is no file of results that this daghar knows; name another with --results", path)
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
	Rows []Row
	path string // "" for rows that are only held in memory
	lock *disk.Lock
}

// Open locks and reads the file at a path, which need not exist, and may be "".
func Open(path string) (*File, error) {
	f := &File{path: path}
	if path == "" {
		return f, nil
	}
	if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
		return nil, err
	}
	var err error
	f.lock, err = disk.TryLock(filepath.Join(filepath.Dir(path), "."+filepath.Base(path)+".lock"))
	if errors.Is(err, disk.ErrLocked) {
		return nil, fmt.Errorf("%s: another daghar is writing it; wait, or name another file with --results", path)
	} else if err != nil {
		return nil, fmt.Errorf("%s: cannot be locked (%w); name another file with --results", path, err)
	}
	if f.Rows, err = Read(path); err == nil || errors.Is(err, fs.ErrNotExist) {
		err = f.rewrite()
	}
	if err != nil {
		return nil, errors.Join(err, f.unlock())
	}
	return f, nil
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
	return disk.Replace(f.path, text)
}

// Close puts the rows in order, so that the file does not depend on which finished first.
func (f *File) Close() error { return errors.Join(f.rewrite(), f.unlock()) }

// LockWarning is "" unless the file system has no locks.
func (f *File) LockWarning() string {
	if f.lock == nil {
		return ""
	}
	return f.lock.Warning
}

func (f *File) unlock() error {
	if f.lock == nil {
		return nil
	}
	_ = os.Remove(f.lock.Path()) // if it stays, it is hidden and harmless
	return f.lock.Close()
}
