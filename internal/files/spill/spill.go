// Package spill keeps what does not fit in memory in a temporary file.
package spill

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"unsafe"

	"daghar/internal/files/temporary"
)

// ErrNoRoom is what every failed write is. It hides the system's error, which would be taken for a full output disk.
var ErrNoRoom = errors.New("no room for a temporary copy")

// A File is a temporary file under TMPDIR. The zero value is ready, and creates the file with the first write.
type File struct {
	file *temporary.File
	size int64
}

// Size is the number of bytes written.
func (f *File) Size() int64 { return f.size }

// Write appends bytes.
func (f *File) Write(p []byte) (n int, err error) {
	if f.file == nil {
		f.file, err = temporary.Scratch("")
	}
	if err == nil {
		n, err = f.file.WriteAt(p, f.size)
	}
	if f.size += int64(n); err != nil {
		return n, fmt.Errorf("%w (%s); set TMPDIR to a folder on a larger disk", ErrNoRoom, err.Error())
	}
	return n, nil
}

// From gives what has been written from an offset on.
func (f *File) From(offset int64) *io.SectionReader {
	if f.file == nil {
		return io.NewSectionReader(bytes.NewReader(nil), 0, 0)
	}
	return io.NewSectionReader(f.file.File, offset, f.size-offset)
}

// Close throws the file away. It holds nothing that a failure here could lose.
func (f *File) Close() {
	if f.file != nil {
		f.file.Discard()
	}
}

// Bytes gives the memory of some numbers, in the machine's own byte order.
func Bytes[T int | int64 | float32 | float64](values []T) []byte {
	return unsafe.Slice((*byte)(unsafe.Pointer(unsafe.SliceData(values))), len(values)*int(unsafe.Sizeof(values[0])))
}
