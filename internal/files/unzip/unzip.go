// Package unzip opens zips from anywhere: it bounds their directories, and knows the methods that people's tools use.
package unzip

import (
	"bytes"
	"compress/bzip2"
	"errors"
	"fmt"
	"io"

	"github.com/klauspost/compress/zip"

	"daghar/internal/files/unzip/deflate64"
)

// MaxMembers bounds the members of all zips that are open together. Each takes about 400 bytes of memory.
const MaxMembers = 1_000_000

// ErrTooMany says that a zip's directory lists more members than were allowed.
var ErrTooMany = errors.New("it holds too many files")

const methodDeflate64, methodBzip2 = 9, 12

// Open reads the directory of a zip of at most some members. Their names may be anything, such as ../x.
func Open(content io.ReaderAt, size int64, members int) (*zip.Reader, error) {
	const readTwice, bytesEach = 4096, 256 // the search for the directory also passes over its end
	counted := &countingReader{ReaderAt: content, members: members + readTwice, bytes: (members + readTwice) * bytesEach}
	archive, err := zip.NewReader(counted, size)
	if err != nil && !errors.Is(err, zip.ErrInsecurePath) {
		return nil, err
	}
	if len(archive.File) > members {
		return nil, ErrTooMany
	}
	counted.listed = true
	archive.RegisterDecompressor(methodDeflate64, func(r io.Reader) io.ReadCloser { return io.NopCloser(deflate64.NewReader(r)) })
	archive.RegisterDecompressor(methodBzip2, func(r io.Reader) io.ReadCloser { return io.NopCloser(bzip2.NewReader(r)) })
	return archive, nil
}

// A countingReader stops the library within a directory that is too long, as the count that a zip states may be false.
type countingReader struct {
	io.ReaderAt
	members, bytes int // left
	listed         bool
}

func (c *countingReader) ReadAt(p []byte, offset int64) (int, error) {
	n, err := c.ReaderAt.ReadAt(p, offset)
	if c.listed {
		return n, err
	}
	c.members, c.bytes = c.members-bytes.Count(p[:n], []byte("PK\x01\x02")), c.bytes-n
	if c.members < 0 || c.bytes < 0 {
		return 0, ErrTooMany
	}
	return n, err
}

// A MethodError says that a member is sound as far as is known, but packed in a way that is not read.
type MethodError string

func (e MethodError) Error() string { return string(e) }

// Check gives a MethodError for a member that cannot be unpacked.
func Check(member *zip.File) error {
	const encrypted = 1
	if member.Flags&encrypted != 0 {
		return MethodError("has a password")
	}
	switch member.Method {
	case zip.Store, zip.Deflate, methodDeflate64, methodBzip2:
		return nil
	}
	name, known := map[uint16]string{
		1: "Shrink", 6: "Implode", 14: "LZMA", 20: "Zstandard", 93: "Zstandard", 95: "XZ", 98: "PPMd",
	}[member.Method]
	if !known {
		name = fmt.Sprint("method ", member.Method)
	}
	return MethodError("is packed with " + name + ", which daghar does not read")
}
