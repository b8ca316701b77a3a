package source

import (
	"io"
	"sync"

	"daghar/internal/files/digest"
)

// LateSums hashes small files side by side, some time after they have been read. The zero value is ready, and its methods may be
// called concurrently.
type LateSums struct {
	queue    digest.Queue
	mu       sync.Mutex
	contents map[string]*digest.Content // by path
}

// Take makes a reader that has not read yet leave its hashing to s, if that is quicker. Its Sum is then "". A nil s takes none.
func (s *LateSums) Take(r *Reader) {
	if s != nil && digest.Quick() && r.file.Size <= digest.MaxSize && r.file.bookSum == "" {
		content := &digest.Content{}
		r.hash, r.sum = content, sync.OnceValue(func() string {
			s.queue.Add(content)
			s.mu.Lock()
			defer s.mu.Unlock()
			if s.contents == nil {
				s.contents = map[string]*digest.Content{}
			}
			s.contents[r.file.Path] = content
			return ""
		})
	}
}

// Sum gives the SHA-256 of a file whose reader gave "".
func (s *LateSums) Sum(path string) string {
	s.queue.Flush()
	s.mu.Lock()
	defer s.mu.Unlock()
	if content := s.contents[path]; content != nil {
		return content.Sum()
	}
	return ""
}

// SkipSum spares the hashing. Sum then gives "".
func (r *Reader) SkipSum() { r.hash, r.sum = io.Discard, func() string { return "" } }
