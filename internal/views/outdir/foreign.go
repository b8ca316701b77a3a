package outdir

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"

	"daghar/internal/files/archive"
	"daghar/internal/files/disk"
	"daghar/internal/views/manifest"
	"daghar/internal/views/view"
)

// keepForeignFiles looks at the folder that an entry is about to replace. A part that the program did not write is an
// error, and all else that the user has put there goes into the stage too.
func (s Stage) keepForeignFiles(next manifest.Entry) error {
	target := s.target(next.View)
	switch info, err := os.Lstat(target); {
	case errors.Is(err, fs.ErrNotExist):
		return nil
	case err != nil:
		return err
	case isPipeOrDevice(target):
		return pipeOrDeviceError(target)
	case !info.IsDir():
		return s.refuseUnlessOverwrite(target)
	}
	old, _ := s.Manifest().Find(next.View, next.Dataset)
	return filepath.WalkDir(target, func(path string, entry fs.DirEntry, err error) error {
		if err != nil {
			return err
		}
		name, err := filepath.Rel(target, path)
		switch {
		case err != nil:
			return err
		case view.IsPartFile(name) && entry.IsDir():
			return fmt.Errorf("%s: is a folder where a file belongs; move it away", path)
		case view.IsPartFile(name) && isPipeOrDevice(path):
			return pipeOrDeviceError(path)
		case view.IsPartFile(name):
			if isOwnFile(old, path) || hasSameFile(next, path) {
				return nil
			}
			return s.refuseUnlessOverwrite(path)
		case entry.IsDir():
			return os.MkdirAll(s.File(next.View, name), 0o777)
		default:
			return linkOrCopy(path, s.File(next.View, name), entry)
		}
	})
}

func isPipeOrDevice(path string) bool {
	info, err := os.Stat(path)
	return err == nil && !info.IsDir() && !info.Mode().IsRegular()
}

func pipeOrDeviceError(path string) error {
	return fmt.Errorf("%s: is a pipe or a device; move it away, or name another folder with --out", path)
}

func (s Stage) refuseUnlessOverwrite(path string) error {
	if s.overwrite {
		return nil
	}
	return fmt.Errorf("%s: was not written by daghar, as far as %s tells; name another folder with --out, "+
		"or replace it with --overwrite", path, manifest.File)
}

// isOwnFile reports whether a file is one of an entry's, even if it has been damaged since. A readable view with other
// columns does not count as damaged, because someone else must have put it there.
func isOwnFile(e manifest.Entry, path string) bool {
	if !slices.ContainsFunc(e.Parts, func(p manifest.Part) bool { return p.File == filepath.Base(path) }) {
		return false
	}
	h, err := view.ReadHeader(path)
	own := view.Layout{Channels: e.Channels, Steps: e.Steps, HasPosition: h.HasPosition, HasClock: h.HasClock}
	return err != nil || slices.Equal(h.Names, own.Columns())
}

// hasSameFile reports whether an entry has a file of the same name and bytes, so that nothing is lost by replacing it.
func hasSameFile(e manifest.Entry, path string) bool {
	return slices.ContainsFunc(e.Parts, func(p manifest.Part) bool {
		return p.File == filepath.Base(path) && disk.Holds(path, p.SHA256)
	})
}

func linkOrCopy(from, to string, entry fs.DirEntry) error {
	if entry.Type() == fs.ModeSymlink {
		target, err := os.Readlink(from)
		if err != nil {
			return err
		}
		return os.Symlink(target, to)
	}
	err := os.Link(from, to)
	if err != nil && entry.Type().IsRegular() { // a file system with no hard links
		_, err = disk.Write(to, archive.File("", from).Write)
	}
	return err
}
