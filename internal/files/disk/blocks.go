package disk

import (
	"errors"
	"os"
	"sync"
	"syscall"
	"unsafe"
)

const blockSize = 1 << 20

type block [blockSize]byte

// Direct writes need memory that starts at a page.
var blocks = sync.Pool{New: func() any {
	const page = 4096
	memory := make([]byte, blockSize+page)
	return (*block)(memory[-uintptr(unsafe.Pointer(&memory[0]))%page:])
}}

// A blockWriter writes a file in large blocks, one while the next is being filled. The file is to be synced, so a copy in the
// system's cache would save no waiting, and making it costs more than formatting the bytes does. On a local disk the blocks
// therefore go past the cache. Elsewhere each starts on its way to the disk at once, which shortens the final sync.
type blockWriter struct {
	file    *os.File
	filling *block
	filled  int        // bytes of it
	written chan error // of the block that is being written; nil before the first
	direct  bool
	err     error
}

func (w *blockWriter) Write(p []byte) (n int, err error) {
	for n < len(p) && w.err == nil {
		if w.filling == nil {
			w.filling = blocks.Get().(*block)
		}
		copied := copy(w.filling[w.filled:], p[n:])
		if n, w.filled = n+copied, w.filled+copied; w.filled == blockSize {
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
	full := w.filling
	w.filling, w.filled = nil, 0
	go func() {
		err := w.writeBlock(full[:])
		blocks.Put(full)
		w.written <- err
	}()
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
			w.err = w.writeCached(w.filling[:w.filled])
		}
		blocks.Put(w.filling)
	}
	return w.err
}
