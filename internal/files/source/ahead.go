package source

import "io/fs"

// A long file is read, inflated and hashed on a goroutine of its own, once so many bytes have been taken.
const readAheadFrom = 2 << 20

// A readAhead fills a few buffers before they are asked for.
type readAhead struct {
	filled  chan filledBuffer // closed when the goroutine has ended
	free    chan []byte
	current filledBuffer
	taken   int // bytes of the current buffer
	stopped bool
}

type filledBuffer struct {
	bytes []byte
	err   error // that follows the bytes
}

func startReadingAhead(read func([]byte) (int, error)) *readAhead {
	const buffers, size = 4, 512 << 10
	a := &readAhead{filled: make(chan filledBuffer, buffers), free: make(chan []byte, buffers)}
	for range buffers {
		a.free <- make([]byte, size)
	}
	go func() {
		defer close(a.filled)
		for buffer := range a.free {
			n, err := 0, error(nil)
			for more := 0; n < size && err == nil; n += more {
				more, err = read(buffer[n:size])
			}
			if a.filled <- (filledBuffer{buffer[:n], err}); err != nil {
				return
			}
		}
	}()
	return a
}

func (a *readAhead) read(p []byte) (int, error) {
	for a.taken == len(a.current.bytes) {
		if a.current.err != nil {
			return 0, a.current.err
		} else if a.current.bytes != nil {
			a.free <- a.current.bytes
		}
		a.current, a.taken = <-a.filled, 0
	}
	n := copy(p, a.current.bytes[a.taken:])
	a.taken += n
	return n, nil
}

// stop waits for the goroutine to end. A nil readAhead has none.
func (a *readAhead) stop() {
	if a == nil || a.stopped {
		return
	}
	close(a.free)
	for range a.filled {
		continue
	}
	a.stopped, a.current, a.taken = true, filledBuffer{err: fs.ErrClosed}, 0
}
