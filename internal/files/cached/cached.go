// Package cached reads and writes files whose bytes are likely to be in memory.
package cached

import "os"

// A File expects its bytes to be in the system's cache, where a read or write is only a copy. Go's scheduler takes any
// call to the system that lasts 20 µs for a wait, and moves its work to another thread. That leaves cores idle for longer than
// the copy takes, so these calls are made without telling it. What they leave undone is done in the usual way.
type File struct{ *os.File }

func (f File) Read(p []byte) (int, error) {
	const current = -1
	if n := readAtOnce(f.File, p, current); n > 0 {
		return n, nil
	}
	return f.File.Read(p)
}

// ReadAt is that of os.File.
func (f File) ReadAt(p []byte, offset int64) (int, error) {
	n := 0
	if offset >= 0 {
		n = readAtOnce(f.File, p, offset)
	}
	if n == len(p) {
		return n, nil
	}
	rest, err := f.File.ReadAt(p[n:], offset+int64(n))
	return n + rest, err
}

// WriteAt is that of os.File.
func (f File) WriteAt(p []byte, offset int64) (int, error) {
	n := writeAtOnce(f.File, p, offset)
	if n == len(p) {
		return n, nil
	}
	rest, err := f.File.WriteAt(p[n:], offset+int64(n))
	return n + rest, err
}
