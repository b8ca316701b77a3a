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
const MaxMembers = 5_000_000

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
	taken          int // members so far
	listed         bool
}

func (c *countingReader) ReadAt(p []byte, offset int64) (int, error) {
	n, err := c.ReaderAt.ReadAt(p, offset)
	if c.listed {
		return n, err
	}
	const countFrom = 100_000 // members, after which the rest are counted before they take memory
	found := bytes.Count(p[:n], []byte(memberMark))
	c.members, c.bytes, c.taken = c.members-found, c.bytes-n, c.taken+found
	isLong := c.taken >= countFrom && c.taken-found < countFrom
	if c.members < 0 || c.bytes < 0 || isLong && !c.restFits(offset+int64(n)) {
		return 0, ErrTooMany
	}
	return n, err
}

// memberMark starts each entry of a zip's directory.
const memberMark = "PK\x01\x02"

// restFits reports whether the directory from an offset on is within what is left.
func (c *countingReader) restFits(offset int64) bool {
	members, size, block := c.members, c.bytes, make([]byte, 1<<20)
	for members >= 0 && size >= 0 {
		n, err := c.ReaderAt.ReadAt(block, offset)
		members, size, offset = members-bytes.Count(block[:n], []byte(memberMark)), size-n, offset+int64(n)
		if err != nil {
			break
		}
	}
	return members >= 0 && size >= 0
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

// Verify reads a member through, and returns an error if it cannot be unpacked or fails its checksum.
func Verify(member *zip.File) error {
	content, err := member.Open()
	if err != nil {
		return err
	}
	defer content.Close()
	return Drain(content)
}

// Drain reads what is left of an open member, whose checksum is compared only at its end.
func Drain(content io.Reader) error {
	_, err := io.Copy(io.Discard, content)
	return err
}
