package build

import (
	"os"
	"sync/atomic"
	"unsafe"
)

// A spill is the file in which the samples of all windows wait for the split and the balance. They lie in the
// machine's own byte order, and in whatever order the workers finish.
type spill struct {
	file *os.File
	next atomic.Int64 // counted in values
}

const valueSize = 4

func bytesOf(values []float32) []byte {
	return unsafe.Slice((*byte)(unsafe.Pointer(unsafe.SliceData(values))), valueSize*len(values))
}

func (s *spill) store(samples []float32) (at int64, err error) {
	at = s.next.Add(int64(len(samples))) - int64(len(samples))
	_, err = s.file.WriteAt(bytesOf(samples), valueSize*at)
	return at, err
}

func (s *spill) load(dst []float32, at int64) error {
	_, err := s.file.ReadAt(bytesOf(dst), valueSize*at)
	return err
}
