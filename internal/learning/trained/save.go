package trained

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"

	"daghar/internal/files/disk"
)

// CanWrite says why a model cannot be saved at a path, or gives nil. It makes the path's folder. Only with overwrite may the
// path hold a file that is not a model.
func CanWrite(path string, overwrite bool) error {
	info, err := os.Stat(path)
	switch {
	case err == nil && !info.Mode().IsRegular(), path == "" || os.IsPathSeparator(path[len(path)-1]):
		return fmt.Errorf("%s: is a folder or a device; name a file with --save", path)
	case err == nil && info.Size() > 0 && !overwrite && !startsWithMagic(path):
		return fmt.Errorf("%s: is not a daghar model; name another file with --save, or replace it with --overwrite", path)
	}
	var probe *os.File
	if err = os.MkdirAll(filepath.Dir(path), 0o777); err == nil {
		probe, err = os.CreateTemp(filepath.Dir(path), "."+filepath.Base(path)+".*")
	}
	if err != nil {
		return cannotWrite(path, err)
	}
	return errors.Join(probe.Close(), os.Remove(probe.Name()))
}

func startsWithMagic(path string) bool {
	file, err := os.Open(path)
	if err != nil {
		return false
	}
	defer file.Close()
	head, _ := io.ReadAll(io.LimitReader(file, int64(len(magic)))) // what cannot be read is no model
	return string(head) == magic
}

func cannotWrite(path string, err error) error {
	if cause, ok := errors.AsType[*fs.PathError](err); ok {
		err = cause.Err // its path is that of a hidden file
	}
	return fmt.Errorf("%s: cannot be written (%w); name another file with --save", path, err)
}

// Save writes the model, or leaves the path as it was. It writes only what Open would accept.
func (m *Model) Save(path string) error {
	content, err := m.encode()
	if err == nil {
		_, err = read(bytes.NewReader(content))
	}
	if err != nil {
		return fmt.Errorf("%s is not written, since it %w", path, err)
	}
	if err := disk.Replace(path, content); err != nil {
		return cannotWrite(path, err)
	}
	disk.SyncFolder(filepath.Dir(path))
	return nil
}
