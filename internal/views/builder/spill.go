package builder

import (
	"os"
	"sort"
	"sync/atomic"
	"unsafe"
)

// A spillWriter keeps the samples of all windows in a file until the split and the balance are known. They lie in the
// machine's own byte order, and in whatever order the workers finish.
type spillWriter struct {
	file *os.File
	next atomic.Int64 // counted in values
}

const valueSize = 4

func bytesOf(values []float32) []byte {
	return unsafe.Slice((*byte)(unsafe.Pointer(unsafe.SliceData(values))), valueSize*len(values))
}

func (s *spillWriter) store(samples []float32) (at int64, err error) {
	at = s.next.Add(int64(len(samples))) - int64(len(samples))
	_, err = s.file.WriteAt(bytesOf(samples), valueSize*at)
	return at, err
}

// A spillReader reads the samples of one spill file, or of several as if they were concatenated.
type spillReader struct {
	files  []*os.File
	starts []int64 // counted in values
}

func (s *spillReader) load(dst []float32, at int64) error {
	i := sort.Search(len(s.starts), func(i int) bool { return s.starts[i] > at }) - 1
	_, err := s.files[i].ReadAt(bytesOf(dst), valueSize*(at-s.starts[i]))
	return err
}

func (s *spillReader) close() {
	for _, file := range s.files {
		_ = file.Close() // nothing that was written to it is needed any more
	}
}
