package source

import (
	"archive/tar"
	"cmp"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/klauspost/compress/gzip"

	"daghar/internal/files/unzip"
)

// RARAdvice says what to do with the one kind of archive that is not read.
const RARAdvice = "unpack it in its folder, with `bsdtar -xf` or `unrar x`"

func isTar(name string) bool {
	name = strings.ToLower(name)
	return strings.HasSuffix(name, ".tar.gz") || strings.HasSuffix(name, ".tgz")
}

// addTar copies the members to the spill file, as a gzipped tar can only be read from its start.
func (t *Tree) addTar(f *File) error {
	content, err := f.content()
	if err != nil {
		return f.fault(err)
	}
	defer content.Close()
	damaged := func(err error) error {
		return fmt.Errorf("%s: not a whole tar.gz (%w); its download may have been cut short, so get it again", f, err)
	}
	stream, err := gzip.NewReader(content)
	if err != nil {
		return damaged(err)
	}
	for archive, unpacked := tar.NewReader(stream), uint64(0); ; {
		header, err := archive.Next()
		if errors.Is(err, io.EOF) {
			if err := readToChecksum(stream); err != nil {
				return damaged(err)
			}
			return nil
		} else if err != nil && !errors.Is(err, tar.ErrInsecurePath) {
			return damaged(err)
		}
		unpacked += uint64(min(header.Size, maxUnpacked)) + 512
		if err := checkSize(f, unpacked, uint64(f.Size)); err != nil {
			return err
		}
		if t.members++; t.members > unzip.MaxMembers {
			return tooManyMembers(f)
		}
		name, wanted := memberName(header.Name)
		if !wanted || header.Typeflag != tar.TypeReg {
			continue
		}
		inner := &File{Path: f.Path + name, Size: header.Size, Depth: f.Depth + 1, root: f.root, storedIn: f.storedIn}
		if inner.copied, err = t.unpack(inner, archive); err != nil {
			return err
		}
		t.Files = append(t.Files, inner)
	}
}

// readToChecksum reads the padding after a tar's last member, since gzip checks its sum only at the end.
func readToChecksum(stream io.Reader) error {
	_, err := io.CopyN(io.Discard, stream, ratioAllowed)
	if errors.Is(err, io.EOF) {
		return nil
	}
	return cmp.Or(err, fmt.Errorf("more than %d MiB follow its last file", ratioAllowed>>20))
}
