// Package archive writes archives whose bytes depend on their content alone.
package archive

import (
	"archive/tar"
	"bytes"
	"errors"
	"io"
	"io/fs"
	"os"
	"time"

	"github.com/klauspost/compress/gzip"
	"github.com/klauspost/compress/zip"
)

// A Member is a file of an archive.
type Member struct {
	Name       string // with slashes
	Executable bool
	Write      func(io.Writer) error
}

func (m Member) mode() fs.FileMode {
	if m.Executable {
		return 0o755
	}
	return 0o644
}

// Bytes makes a member of some content.
func Bytes(name string, content []byte) Member {
	return Member{Name: name, Write: func(w io.Writer) error {
		_, err := w.Write(content)
		return err
	}}
}

// File makes a member of a file on disk.
func File(name, path string) Member {
	return Member{Name: name, Write: func(w io.Writer) error {
		file, err := os.Open(path)
		if err != nil {
			return err
		}
		defer file.Close()
		_, err = io.Copy(w, file)
		return err
	}}
}

// A Method says how members are packed.
type Method uint16

// The methods.
const (
	Stored   = Method(zip.Store)
	Deflated = Method(zip.Deflate)
)

// fixedModTime is the time of every member, so that equal content gives equal bytes.
func fixedModTime() time.Time { return time.Date(2020, 1, 1, 0, 0, 0, 0, time.UTC) }

// Zip writes the members in their order.
func Zip(w io.Writer, method Method, members []Member) error {
	archive := zip.NewWriter(w)
	for _, m := range members {
		header := &zip.FileHeader{Name: m.Name, Method: uint16(method), Modified: fixedModTime()}
		header.SetMode(m.mode())
		content, err := archive.CreateHeader(header)
		if err != nil {
			return err
		}
		if err := m.Write(content); err != nil {
			return err
		}
	}
	return archive.Close()
}

// TarGz writes the members in their order. Each is buffered in memory, because tar needs its size first.
func TarGz(w io.Writer, members []Member) error {
	packed := gzip.NewWriter(w)
	archive := tar.NewWriter(packed)
	for _, m := range members {
		var content bytes.Buffer
		if err := m.Write(&content); err != nil {
			return err
		}
		header := &tar.Header{Name: m.Name, Mode: int64(m.mode()), Size: int64(content.Len()), ModTime: fixedModTime()}
		if err := archive.WriteHeader(header); err != nil {
			return err
		}
		if _, err := content.WriteTo(archive); err != nil {
			return err
		}
	}
	return errors.Join(archive.Close(), packed.Close())
}
