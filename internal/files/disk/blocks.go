package disk

import (
	"errors"
	"os"
	"runtime"
	"sync"
	"syscall"
	"unsafe"
)

// Blocks start small, as many files are written at once. A long file gets larger ones, which a disk takes faster.
const (
	smallBlock, largeBlock = 512 << 10, 2 << 20
	longFile               = 48 << 20
)

var smallBlocks, largeBlocks = blockPool(smallBlock), blockPool(largeBlock)

// blockPool gives blocks that start at a page, as direct writes need.
func blockPool(size int) *sync.Pool {
	return &sync.Pool{New: func() any {
		const page = 4096
		memory := make([]byte, size+page)
		block := memory[-uintptr(unsafe.Pointer(&memory[0]))%page:][:size]
		return &block
	}}
}

// A blockWriter writes a file in large blocks, one while the next is being filled. The file is to be synced, so a copy in the
// system's cache would save no waiting, and making it costs more than formatting the bytes does. On a local disk the blocks
// therefore go past the cache. Elsewhere each starts on its way to the disk at once, which shortens the final sync.
type blockWriter struct {
	file    *os.File
	filling *[]byte
	filled  int        // bytes of it
	sent    int64      // bytes
	written chan error // of the block that is being written; nil before the first
	direct  bool
	err     error
}

// pool is that of the block that is being filled.
func (w *blockWriter) pool() *sync.Pool {
	if w.sent >= longFile {
		return largeBlocks
	}
	return smallBlocks
}

func (w *blockWriter) Write(p []byte) (n int, err error) {
	for n < len(p) && w.err == nil {
		if w.filling == nil {
			w.filling = w.pool().Get().(*[]byte)
		}
		copied := copy((*w.filling)[w.filled:], p[n:])
		if n, w.filled = n+copied, w.filled+copied; w.filled == len(*w.filling) {
			w.send()
		}
	}
	return n, w.err
}

func (w *blockWriter) send() {
	if w.written == nil {
		w.written, w.direct = make(chan error, 1), isLocal(w.file) && setDirect(w.file, true) == nil
	} else if w.err = <-w.written; w.err != nil {
		return
	}
	full, pool := w.filling, w.pool()
	w.filling, w.filled, w.sent = nil, 0, w.sent+int64(w.filled)
	go func() {
		err := w.writeBlock(*full)
		pool.Put(full)
		w.written <- err
	}()
	runtime.Gosched() // with all cores busy, the write would otherwise not start before the next block is full
}

func (w *blockWriter) writeBlock(p []byte) error {
	n, err := w.file.Write(p)
	if w.direct && errors.Is(err, syscall.EINVAL) { // the disk wants another alignment
		return w.writeCached(p[n:])
	} else if !w.direct {
		startSync(w.file)
	}
	return err
}

// writeCached ends the direct writes, and writes bytes of any length.
func (w *blockWriter) writeCached(p []byte) error {
	if w.direct {
		if err := setDirect(w.file, false); err != nil {
			return err
		}
		w.direct = false
	}
	_, err := w.file.Write(p)
	return err
}

// finish writes what is left, and gives the first error.
func (w *blockWriter) finish() error {
	if w.written != nil && w.err == nil {
		w.err = <-w.written
	}
	if w.filling != nil {
		if w.err == nil {
			w.err = w.writeCached((*w.filling)[:w.filled])
		}
		w.pool().Put(w.filling)
	}
	return w.err
}
