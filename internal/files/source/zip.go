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

	"daghar/internal/files/unzip"
	"daghar/internal/names"
)

// Limits on archives, set well above what real datasets need.
const (
	maxDepth     = 8        // zips within zips; RealWorld needs 3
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
	archive, err := unzip.Open(content, f.Size, unzip.MaxMembers-t.members)
	if errors.Is(err, unzip.ErrTooMany) {
		return tooManyMembers(f)
	} else if err != nil {
		return fmt.Errorf("%s: not a whole zip (%w); its download may have been cut short, so get it again", f, err)
	}
	t.members += len(archive.File)
	var files []*File
	for _, member := range archive.File {
		name, wanted := memberName(member.Name)
		if !wanted || !member.Mode().IsRegular() {
			continue
		}
		inner := &File{
			Path: f.Path + name, Size: int64(member.UncompressedSize64), Depth: f.Depth + 1,
			root: f.root, member: member, archive: content, storedIn: f.uncheckedZip(),
		}
		if err := checkSize(inner, member.UncompressedSize64, min(member.CompressedSize64, uint64(f.Size))); err != nil {
			return err
		}
		files = append(files, inner)
	}
	if err := t.checkInnerZips(files); err != nil {
		return err
	}
	for _, inner := range files {
		if err := t.add(inner); err != nil {
			return err
		}
	}
	return nil
}

// uncheckedZip returns the innermost archive, from this one outwards, that a zip stores as it is. Listing reads only parts of
// such an archive, so its checksum is still to be checked. There may be none.
func (f *File) uncheckedZip() *File {
	if f.member != nil && f.member.Method == zip.Store {
		return f
	}
	return f.storedIn
}

func tooManyMembers(f *File) error {
	return fmt.Errorf("%s: more than %s files in the archives of one dataset; unpack them, or divide it", f,
		names.Number(unzip.MaxMembers))
}

// checkInnerZips adds up what a zip's members would put in the spill file, before any of them is unpacked.
func (t *Tree) checkInnerZips(members []*File) error {
	size := t.unpacked.Size()
	for _, f := range members {
		if !isZip(f.Path) || f.member.Method == zip.Store || t.enter != nil && !t.enter(f.Path) {
			continue
		}
		if size += f.Size; size > maxUnpacked {
			return tooMuchUnpacked(f)
		}
	}
	return nil
}

func tooMuchUnpacked(f *File) error {
	return fmt.Errorf("%s: the inner zips unpack to more than %d GiB; unpack the outer one", f, maxUnpacked>>30)
}

func isZip(name string) bool { return strings.EqualFold(path.Ext(name), ".zip") }

// memberName roots a name before cleaning it, which keeps "../x" inside the archive.
func memberName(name string) (clean string, wanted bool) {
	clean = path.Clean("/" + strings.ReplaceAll(name, `\`, "/"))
	return clean, clean != "/" && !slices.ContainsFunc(strings.Split(clean, "/"), isLitter)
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
	if f.member.Method == zip.Store && unzip.Check(f.member) == nil {
		offset, err := f.member.DataOffset()
		if err != nil {
			return nil, f.fault(err)
		}
		return io.NewSectionReader(f.archive, offset, f.Size), nil
	}
	content, err := f.content()
	if err != nil {
		return nil, f.fault(err)
	}
	defer content.Close()
	return t.unpack(f, content)
}
