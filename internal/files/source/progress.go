package source

import "sync"

// A meter knows which files of a tree are being read. A nil one knows nothing.
type meter struct {
	mu   sync.Mutex
	open map[*Reader]bool
}

func (m *meter) set(r *Reader, isOpen bool) {
	if m == nil {
		return
	}
	m.mu.Lock()
	defer m.mu.Unlock()
	if m.open[r] = true; !isOpen {
		delete(m.open, r)
	}
}

// Progress tells how far the files that are open have been read, on average, from 0 to 1.
func (t *Tree) Progress() float64 {
	t.meter.mu.Lock()
	defer t.meter.mu.Unlock()
	var read, size int64
	for r := range t.meter.open {
		read, size = read+r.read.Load(), size+r.file.Size
	}
	return min(float64(read)/float64(max(size, 1)), 1)
}
