// Package source shows a folder, and the zips at any depth within it, as one list of files.
package source

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"daghar/internal/files/spill"
)

// A Tree is every file below a root. A zip or a tar.gz counts as a folder of its name.
type Tree struct {
	Files []*File // sorted by path
	Empty []*File // the folders on disk that hold nothing

	root     string
	enter    func(path string) bool
	open     []io.Closer
	unpacked spill.File // the inner zips that the zip around them compressed, and the members of tars
}

// Open lists root, which is a folder, a zip or a plain file. It looks into the zips whose path enter accepts, and
// into all if enter is nil. Hidden entries and the litter of macOS are passed over.
func Open(root string, enter func(path string) bool) (*Tree, error) {
	t := &Tree{root: root, enter: enter}
	if info, err := os.Stat(root); err == nil && !info.IsDir() {
		t.root = filepath.Dir(root)
	}
	err := Walk(root, func(name string, info fs.FileInfo) error {
		if info.IsDir() {
			t.Empty = append(t.Empty, &File{Path: name, root: t.root})
			return nil
		}
		return t.add(&File{Path: name, Size: info.Size(), root: t.root})
	})
	if err != nil {
		return nil, errors.Join(err, t.Close())
	}
	slices.SortStableFunc(t.Files, func(a, b *File) int { return strings.Compare(a.Path, b.Path) })
	return t, nil
}

// Close releases the archives. Their files cannot be opened afterwards.
func (t *Tree) Close() error {
	t.unpacked.Close()
	var errs []error
	for _, c := range t.open {
		errs = append(errs, c.Close())
	}
	return errors.Join(errs...)
}

func (t *Tree) add(f *File) error {
	switch {
	case !strings.EqualFold(path.Ext(f.Path), ".zip") && !isTar(f.Path):
		t.Files = append(t.Files, f)
		return nil
	case t.enter != nil && !t.enter(f.Path):
		return nil
	case isTar(f.Path):
		return t.addTar(f)
	}
	return t.addZip(f)
}

// Present reports whether root is a file, or a folder with a file somewhere below it. One that cannot be read
// counts as present, so that opening it tells why.
func Present(root string) bool {
	if _, err := os.Stat(root); errors.Is(err, fs.ErrNotExist) {
		return false
	}
	return Walk(root, func(_ string, info fs.FileInfo) error {
		if info.IsDir() {
			return nil
		}
		return fs.SkipAll
	}) != nil
}

// Walk visits the files and the empty folders on disk below root, in the order of their names. It follows symbolic
// links, and enters each folder once, so that a loop of links ends.
func Walk(root string, visit func(name string, info fs.FileInfo) error) error {
	entered := map[string]bool{}
	var descend func(name string) error
	descend = func(name string) error {
		full := filepath.Join(root, filepath.FromSlash(name))
		info, err := os.Stat(full)
		switch {
		case err != nil:
			return fmt.Errorf("%s: %w; mend it or move it out of the data folder", full, cause(err))
		case info.Mode().IsRegular() && name == "":
			return visit(filepath.Base(root), info)
		case info.Mode().IsRegular():
			return visit(name, info)
		case !info.IsDir():
			return nil
		}
		target, err := realPath(full)
		if err != nil || entered[target] {
			return err
		}
		entered[target] = true
		entries, err := os.ReadDir(full)
		if err != nil {
			return fmt.Errorf("%s: %w; make the folder readable", full, cause(err))
		}
		entries = slices.DeleteFunc(entries, func(entry fs.DirEntry) bool { return isLitter(entry.Name()) })
		if len(entries) == 0 && name != "" {
			return visit(name, info)
		}
		for _, entry := range entries {
			if err := descend(path.Join(name, entry.Name())); err != nil {
				return err
			}
		}
		return nil
	}
	return descend("")
}

func realPath(name string) (string, error) {
	name, err := filepath.Abs(name)
	if err != nil {
		return "", err
	}
	return filepath.EvalSymlinks(name)
}

// isLitter also covers "." and "..", and the lock files of Office.
func isLitter(name string) bool {
	return strings.HasPrefix(name, ".") || strings.HasPrefix(name, "~$") || name == "__MACOSX"
}

// cause strips the operation and the path from an error of package os.
func cause(err error) error {
	if e, ok := errors.AsType[*fs.PathError](err); ok {
		return e.Err
	}
	return err
}

// unpack copies a file's content to the spill file, where any part of it can be read.
func (t *Tree) unpack(f *File, content io.Reader) (io.ReaderAt, error) {
	start := t.unpacked.Size()
	if start+f.Size > maxUnpacked {
		return nil, fmt.Errorf("%s: the inner zips unpack to more than %d GiB; unpack the outer one", f, maxUnpacked>>30)
	}
	if _, err := io.Copy(&t.unpacked, content); errors.Is(err, spill.ErrNoRoom) {
		return nil, fmt.Errorf("%s: %w, or unpack the archive", f, err)
	} else if err != nil {
		return nil, f.fault(err)
	}
	return t.unpacked.From(start), nil
}
