package evaluate

import (
	"sync"

	"daghar/internal/numeric/matrix"
)

// A held is a matrix that is made when a job first asks for it, and let go when the last one that needs it is done.
type held struct {
	source *held // nil for samples; the samples, for features
	build  func(source matrix.Matrix) (matrix.Matrix, error)

	mu    sync.Mutex
	users int
	made  bool
	x     matrix.Matrix
	err   error
}

// reserve counts a user. All are counted before the first calls get.
func (h *held) reserve() {
	if h.users++; h.users == 1 && h.source != nil {
		h.source.reserve()
	}
}

func (h *held) get() (matrix.Matrix, error) {
	h.mu.Lock()
	defer h.mu.Unlock()
	if !h.made {
		var source matrix.Matrix
		if h.made = true; h.source != nil {
			source, h.err = h.source.get()
			h.source.release()
		}
		if h.err == nil {
			h.x, h.err = h.build(source)
		}
	}
	return h.x, h.err
}

func (h *held) release() {
	h.mu.Lock()
	defer h.mu.Unlock()
	if h.users--; h.users == 0 {
		h.x = matrix.Matrix{}
	}
}
