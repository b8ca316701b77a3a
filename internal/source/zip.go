package source

import (
	"errors"
	"fmt"
	"io"
	"os"
	"path"
	"slices"
	"strings"

	"github.com/klauspost/compress/zip"
)

// Limits on archives, set well above what real datasets need.
const (
	maxDepth     = 8        // zips within zips; RealWorld needs 3
	maxMembers   = 5 << 20  // files in a tree
	maxUnpacked  = 64 << 30 // bytes of one member, and of all inner zips together
	maxRatio     = 200      // of a member's unpacked to its packed size; sensor text reaches about 10
	ratioAllowed = 64 << 20 // bytes up to which a member may have any ratio
)

func (t *Tree) addZip(f *File) error {
	if f.Depth == maxDepth {
		return fmt.Errorf("%s: zips are nested more than %d deep; unpack the outer ones", f, maxDepth)
	}
	content, err := t.randomAccess(f)
	if err != nil {
		return err
	}
	archive, err := zip.NewReader(content, f.Size)
	if err != nil && !errors.Is(err, zip.ErrInsecurePath) {
		return fmt.Errorf("%s: not a whole zip (%w); its download may have been cut short, so get it again", f, err)
	}
	if len(t.Files)+len(archive.File) > maxMembers {
		return fmt.Errorf("%s: more than %d files in one dataset; divide it", f, maxMembers)
	}
	for _, member := range archive.File {
		// Rooting the name before cleaning it keeps "../x" inside the zip.
		name := path.Clean("/" + strings.ReplaceAll(member.Name, `\`, "/"))
		if !member.Mode().IsRegular() || name == "/" || slices.ContainsFunc(strings.Split(name, "/"), isLitter) {
			continue
		}
		inner := &File{
			Path: f.Path + name, Size: int64(member.UncompressedSize64), Depth: f.Depth + 1,
			root: f.root, member: member, archive: content,
		}
		if err := checkSize(inner, member.UncompressedSize64, min(member.CompressedSize64, uint64(f.Size))); err != nil {
			return err
		}
		if err := t.add(inner); err != nil {
			return err
		}
	}
	return nil
}

// checkSize trusts the sizes in the zip's directory, because reading a member fails as soon as it outgrows them.
func checkSize(f *File, unpacked, packed uint64) error {
	if unpacked > maxUnpacked || unpacked > ratioAllowed && unpacked/maxRatio > packed {
		return fmt.Errorf("%s: %d bytes would unpack to %d, past the limit of %d GiB or %d to 1; "+
			"if that is right, unpack it yourself", f, packed, unpacked, maxUnpacked>>30, maxRatio)
	}
	return nil
}

// randomAccess gives the bytes of a zip in a form that its directory and members can be read from.
func (t *Tree) randomAccess(f *File) (io.ReaderAt, error) {
	if f.member == nil {
		file, err := os.Open(f.String())
		if err != nil {
			return nil, f.fault(err)
		}
		t.open = append(t.open, file)
		return file, nil
	}
	if f.member.Method == zip.Store {
		offset, err := f.member.DataOffset()
		if err != nil {
			return nil, f.fault(err)
		}
		return io.NewSectionReader(f.archive, offset, f.Size), nil
	}
	return t.scratch.inflate(f)
}

// scratch is a temporary file that holds the inner zips that were compressed by the zip around them.
type scratch struct {
	file     *os.File
	size     int64
	unlinked bool
}

func (s *scratch) inflate(f *File) (io.ReaderAt, error) {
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
	content, err := f.content()
	if err != nil {
		return nil, f.fault(err)
	}
	defer content.Close()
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
