package source

import (
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"os"
	"path"
	"path/filepath"
	"sync"
	"sync/atomic"

	"github.com/klauspost/compress/zip"

	"daghar/internal/files/unzip"
)

// A File is a file on disk or a member of a zip.
type File struct {
	Path  string // below the root, with slashes; it includes the names of the zips around the file
	Size  int64  // unpacked
	Depth int    // the number of zips around the file

	root    string
	meter   *meter
	member  *zip.File
	archive io.ReaderAt // holds member
	copied  io.ReaderAt // the bytes of a member of a tar, or of a sheet
	bookSum string      // of the workbook, if the file is one of its sheets

	storedIn *File // a zip around the file, which Check must check too; see uncheckedZip
	checked  sync.Once
	damage   error // that Check found
}

// String gives the file's place for a message.
func (f *File) String() string { return filepath.Join(f.root, filepath.FromSlash(f.Path)) }

// Name is the last element of the path.
func (f *File) Name() string { return path.Base(f.Path) }

// Open starts to read the file. Any number of files may be read at once.
func (f *File) Open() (*Reader, error) {
	content, err := f.content()
	if err != nil {
		return nil, f.fault(err)
	}
	hash := sha256.New()
	r := &Reader{file: f, content: content, hash: hash, sum: func() string { return hex.EncodeToString(hash.Sum(nil)) }}
	f.meter.set(r, true)
	return r, nil
}

// Sum gives the SHA-256 of the file in hexadecimal.
func (f *File) Sum() (string, error) {
	r, err := f.Open()
	if err != nil {
		return "", err
	}
	defer r.Close()
	return r.Sum()
}

func (f *File) content() (io.ReadCloser, error) {
	if f.member != nil {
		if err := unzip.Check(f.member); err != nil {
			return nil, err
		}
		return f.member.Open()
	}
	if f.copied != nil {
		return io.NopCloser(io.NewSectionReader(f.copied, 0, f.Size)), nil
	}
	return os.Open(f.String())
}

func (f *File) fault(err error) error {
	if _, ok := errors.AsType[unzip.MethodError](err); ok {
		return fmt.Errorf("%s: %w; unpack the zip with a tool such as 7-Zip, and put its files in its place", f, err)
	}
	if f.Depth > 0 {
		return fmt.Errorf("%s: cannot be unpacked (%w); the archive around it is damaged, so get it again", f, err)
	}
	return fmt.Errorf("%s: %w; make the file readable", f, cause(err))
}

// A Reader gives a file's bytes and hashes them as they pass. Its errors name the file.
type Reader struct {
	file    *File
	content io.ReadCloser
	hash    io.Writer     // takes each byte
	sum     func() string // of those bytes
	read    atomic.Int64  // bytes
	ahead   *readAhead    // nil unless the file is long, and more than its top is read

	stopText func() // ends a conversion that reads ahead; nil if there is none
}

func (r *Reader) Read(p []byte) (int, error) {
	if r.ahead == nil && r.read.Load() >= readAheadFrom && r.file.Size >= 8*readAheadFrom {
		r.ahead = startReadingAhead(r.readAndHash)
	}
	if r.ahead != nil {
		return r.ahead.read(p)
	}
	return r.readAndHash(p)
}

func (r *Reader) readAndHash(p []byte) (int, error) {
	n, err := r.content.Read(p)
	r.read.Add(int64(n))
	_, _ = r.hash.Write(p[:n]) // it never fails
	if err != nil && !errors.Is(err, io.EOF) {
		err = r.file.fault(err)
	}
	return n, err
}

// Sum reads what is left and gives the SHA-256 of the whole file in hexadecimal. A sheet gives that of its workbook.
func (r *Reader) Sum() (string, error) {
	if r.file.bookSum != "" {
		return r.file.bookSum, nil
	}
	r.stop()
	_, err := io.Copy(io.Discard, r)
	return r.sum(), err
}

// Close ends the reading. Nothing was written, so nothing can go wrong that Read has not reported.
func (r *Reader) Close() {
	r.stop()
	r.ahead.stop()
	r.file.meter.set(r, false)
	_ = r.content.Close()
}

func (r *Reader) stop() {
	if r.stopText != nil {
		r.stopText()
	}
}
