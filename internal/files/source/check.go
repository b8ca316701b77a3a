package source

import (
	"encoding/binary"
	"errors"
	"fmt"
	"io"

	"github.com/klauspost/compress/gzip"

	"daghar/internal/files/unzip"
)

// Check returns an error if a zip's member or a gzip file is damaged. A checksum comes after the bytes that it covers, and
// the damage can lie anywhere in them, so a reader that keeps rows after an error must call Check before it uses any row.
//
// The first call reads the file through, which does not count as progress. Check may be called concurrently. It returns nil
// for any other file, for a file that cannot be opened, and for a gzip file that is only cut short: reading reports those.
func (f *File) Check() error {
	f.checked.Do(func() { f.damage = f.findDamage() })
	return f.damage
}

func (f *File) findDamage() error {
	if f.storedIn != nil {
		if err := f.storedIn.Check(); err != nil {
			return fmt.Errorf("%s: lies in a damaged zip: %w", f, err)
		}
	}
	if f.member == nil && !isGzip(f.Path) {
		return nil
	}
	content, err := f.content()
	if err != nil {
		return nil
	}
	defer content.Close()
	var gzipErr error
	if isGzip(f.Path) {
		gzipErr = f.checkGzip(content)
	}
	if f.member != nil {
		if err := unzip.Drain(content); err != nil {
			return f.fault(err)
		}
	}
	return gzipErr
}

func (f *File) checkGzip(content io.Reader) error {
	packed := &tailReader{from: content}
	stream, err := gzip.NewReader(packed)
	if err != nil {
		return nil // it yields no row
	}
	g := &gunzipper{file: f, stream: stream}
	_, err = io.Copy(io.Discard, g)
	switch {
	case errors.Is(err, gzip.ErrHeader): // foreign bytes follow a stream whose checksum was right
		return nil
	case errors.Is(err, io.ErrUnexpectedEOF) && isCutShort(packed.tail, g.unpacked):
		return nil
	}
	return err
}

// isCutShort tells why a gzip stream found no end. A file that was cut ends in arbitrary bytes. A file whose last block is
// damaged still ends in its unpacked size, and one whose end was never written to disk ends in zeros.
func isCutShort(tail [4]byte, unpacked uint64) bool {
	const mostMoved = 1 << 20 // bytes by which a damaged block moves the size; one in 2,000 arbitrary sizes is as near
	near := uint32(min(unpacked/2, mostMoved))
	stated := binary.LittleEndian.Uint32(tail[:])
	distance := min(stated-uint32(unpacked), uint32(unpacked)-stated) // gzip counts modulo 2³²
	return stated != 0 && distance > near
}

// A tailReader remembers the last bytes that it has read.
type tailReader struct {
	from io.Reader
	tail [4]byte
}

func (r *tailReader) Read(p []byte) (int, error) {
	n, err := r.from.Read(p)
	fresh := min(n, len(r.tail))
	kept := copy(r.tail[:], r.tail[fresh:])
	copy(r.tail[kept:], p[n-fresh:n])
	return n, err
}
