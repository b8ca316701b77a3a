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
	// Faults holds what OpenSkipping went past, in the order of the paths.
	Faults []Fault

	skipping bool
	meter    meter
	root     string
	enter    func(path string) bool
	open     []io.Closer
	members  int        // of the archives so far, with those that are passed over
	unpacked spill.File // the inner zips that the zip around them compressed, and the members of tars
}

// A Fault is an archive, a link or a folder that cannot be read. Its error names it, and a remedy.
type Fault struct {
	File *File
	Err  error
}

// Open lists root, which is a folder, a zip or a plain file. It looks into the zips whose path enter accepts, and
// into all if enter is nil. Hidden entries and the litter of macOS are passed over.
func Open(root string, enter func(path string) bool) (*Tree, error) {
	return (&Tree{root: root, enter: enter}).list()
}

// OpenSkipping is Open, but it goes on past a damaged or over-limit archive, a broken link and a folder that cannot
// be read, and lists each in Faults. No member of such an archive is listed. A fault of root itself is an error.
func OpenSkipping(root string, enter func(path string) bool) (*Tree, error) {
	return (&Tree{root: root, enter: enter, skipping: true}).list()
}

func (t *Tree) list() (*Tree, error) {
	root := t.root
	if info, err := os.Stat(root); err == nil && !info.IsDir() {
		t.root = filepath.Dir(root)
	}
	err := walk(root, func(name string, info fs.FileInfo) error {
		if info.IsDir() {
			t.Empty = append(t.Empty, &File{Path: name, root: t.root})
			return nil
		}
		return t.add(&File{Path: name, Size: info.Size(), root: t.root})
	}, func(name string, err error) error {
		if name == "" {
			return err
		}
		return t.skip(&File{Path: name, root: t.root}, err)
	})
	if err == nil && t.root != root && len(t.Faults) > 0 && t.Faults[0].File.Depth == 0 {
		err = t.Faults[0].Err
	}
	if err != nil {
		return nil, errors.Join(err, t.Close())
	}
	t.meter.open = map[*Reader]bool{}
	for _, f := range t.Files {
		f.meter = &t.meter
	}
	slices.SortStableFunc(t.Files, func(a, b *File) int { return strings.Compare(a.Path, b.Path) })
	slices.SortStableFunc(t.Faults, func(a, b Fault) int { return strings.Compare(a.File.Path, b.File.Path) })
	return t, nil
}

// skip notes a file's fault, if the tree goes on past it. A full disk is no fault of the file.
func (t *Tree) skip(f *File, err error) error {
	if !t.skipping || errors.Is(err, spill.ErrNoRoom) {
		return err
	}
	t.Faults = append(t.Faults, Fault{f, err})
	return nil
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
	case !isZip(f.Path) && !isTar(f.Path):
		t.Files = append(t.Files, f)
		return nil
	case t.enter != nil && !t.enter(f.Path):
		return nil
	}
	addArchive, files, faults, members := t.addZip, len(t.Files), len(t.Faults), t.members
	if isTar(f.Path) {
		addArchive = t.addTar
	}
	if err := addArchive(f); err != nil {
		clear(t.Files[files:])
		t.Files, t.Faults, t.members = t.Files[:files], t.Faults[:faults], members
		return t.skip(f, err)
	}
	return nil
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
	return walk(root, visit, func(_ string, err error) error { return err })
}

// Contains reports whether Walk would come to a file, under any name. It goes past what cannot be read.
func Contains(root string, file fs.FileInfo) bool {
	err := walk(root, func(_ string, info fs.FileInfo) error {
		if os.SameFile(info, file) {
			return fs.SkipAll
		}
		return nil
	}, func(string, error) error { return nil })
	return errors.Is(err, fs.SkipAll)
}

// walk is Walk, and goes on past what cannot be read if failed gives nil.
func walk(root string, visit func(name string, info fs.FileInfo) error, failed func(name string, err error) error) error {
	entered := map[string]bool{}
	var descend func(name string) error
	descend = func(name string) error {
		full := filepath.Join(root, filepath.FromSlash(name))
		info, err := os.Stat(full)
		switch {
		case err != nil:
			return failed(name, fmt.Errorf("%s: %w; mend it or move it out of the data folder", full, cause(err)))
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
			return failed(name, fmt.Errorf("%s: %w; make the folder readable", full, cause(err)))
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
		return nil, tooMuchUnpacked(f)
	}
	if _, err := io.Copy(&t.unpacked, content); errors.Is(err, spill.ErrNoRoom) {
		return nil, fmt.Errorf("%s: %w, or unpack the archive", f, err)
	} else if err != nil {
		return nil, f.fault(err)
	}
	return t.unpacked.From(start), nil
}
