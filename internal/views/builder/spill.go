package builder

import (
	"io"
	"os"
	"sync"
	"sync/atomic"

	"daghar/internal/files/spill"
)

// A spillWriter keeps the samples of all windows in a file until the split and the balance are known. They lie in the
// machine's own byte order, and in whatever order the workers finish.
type spillWriter struct {
	file *os.File
	next atomic.Int64 // counted in values
}

const valueSize = 4

func (s *spillWriter) store(samples []float32) (at int64, err error) {
	at = s.next.Add(int64(len(samples))) - int64(len(samples))
	_, err = s.file.WriteAt(spill.Bytes(samples), valueSize*at)
	return at, err
}

var nearbyBuffers = sync.Pool{New: func() any { return new([32 << 10]float32) }}

// loadSamples fills dst with windows of a size, which start at some places, counted in values. It reads windows that lie near one
// another with one call, as a call costs as much as copying a few thousand bytes.
func loadSamples(from io.ReaderAt, dst []float32, places []int64, size int) error {
	const widestGap = 512
	buffer := nearbyBuffers.Get().(*[32 << 10]float32)
	defer nearbyBuffers.Put(buffer)
	for len(places) > 0 {
		n, end := 1, places[0]+int64(size)
		for ; n < len(places) && places[n] >= end && places[n] <= end+widestGap; n++ {
			if places[n]+int64(size)-places[0] > int64(len(buffer)) {
				break
			}
			end = places[n] + int64(size)
		}
		span, hasGaps := dst[:n*size], int(end-places[0]) > n*size
		if hasGaps {
			span = buffer[:end-places[0]]
		}
		if _, err := from.ReadAt(spill.Bytes(span), valueSize*places[0]); err != nil {
			return err
		}
		for i := 0; i < n && hasGaps; i++ {
			copy(dst[i*size:(i+1)*size], span[places[i]-places[0]:])
		}
		dst, places = dst[n*size:], places[n:]
	}
	return nil
}
