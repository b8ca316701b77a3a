package source

import (
	"errors"
	"fmt"
	"io"
	"os"
)

// scratch is a temporary file that holds the inner zips that were compressed by the zip around them, and the members of tars.
type scratch struct {
	file     *os.File
	size     int64
	unlinked bool
}

func (s *scratch) keep(f *File, content io.Reader) (io.ReaderAt, error) {
	if s.size+f.Size > maxUnpacked {
		return nil, fmt.Errorf("%s: the inner zips unpack to more than %d GiB; unpack the outer one", f, maxUnpacked>>30)
	}
	noRoom := func(err error) error {
		return fmt.Errorf("%s: no room for a temporary copy (%w); unpack the outer zip, or set TMPDIR", f, err)
	}
	if s.file == nil {
		file, err := os.CreateTemp("", "daghar-*.zip")
		if err != nil {
			return nil, noRoom(err)
		}
		// Where an open file can lose its name, not even a kill leaves it behind.
		s.file, s.unlinked = file, os.Remove(file.Name()) == nil
	}
	if _, err := io.Copy(s.file, content); err != nil {
		if e, ok := errors.AsType[*os.PathError](err); ok && e.Op == "write" {
			return nil, noRoom(err)
		}
		return nil, f.fault(err)
	}
	s.size += f.Size
	return io.NewSectionReader(s.file, s.size-f.Size, f.Size), nil
}

func (s *scratch) close() error {
	if s.file == nil {
		return nil
	}
	err := s.file.Close()
	if !s.unlinked {
		err = errors.Join(err, os.Remove(s.file.Name()))
	}
	return err
}
