// Package digest finds the SHA-256 of many small files side by side. One hash is a chain in which each step waits for the last,
// so a processor with AVX-512 takes sixteen at about the cost of five.
package digest

import (
	"crypto/sha256"
	"encoding/binary"
	"encoding/hex"
	"slices"
	"sync"
)

// MaxSize is the size of the largest file that is worth holding in memory for its turn.
const MaxSize = 2 << 20

const lanes, pageSize = 16, 32 << 10

type page [pageSize]byte

var pages = sync.Pool{New: func() any { return new(page) }}

// A Content is the bytes of a file until they have been hashed, and their sum afterwards. The zero value is empty.
type Content struct {
	pages        []*page
	size, hashed int
	sum          [sha256.Size]byte
}

// Write appends bytes. It never fails.
func (c *Content) Write(p []byte) (int, error) {
	for rest := p; len(rest) > 0; {
		if c.size%pageSize == 0 {
			c.pages = append(c.pages, pages.Get().(*page))
		}
		n := copy(c.pages[len(c.pages)-1][c.size%pageSize:], rest)
		c.size, rest = c.size+n, rest[n:]
	}
	return len(p), nil
}

// Sum gives the hash in hexadecimal, once its queue has been flushed.
func (c *Content) Sum() string { return hex.EncodeToString(c.sum[:]) }

// next gives the bytes of the first page that are yet to be hashed.
func (c *Content) next() []byte {
	at := c.hashed % pageSize
	return c.pages[0][at:min(pageSize, at+c.size-c.hashed)]
}

// advance passes over some of those bytes, and reports whether all of the content is hashed now.
func (c *Content) advance(n int) bool {
	if c.hashed += n; c.hashed%pageSize == 0 || c.hashed == c.size {
		pages.Put(c.pages[0])
		c.pages[0] = nil
		c.pages = c.pages[1:]
	}
	return c.hashed == c.size
}

func (c *Content) hashAlone() {
	hash := sha256.New()
	for done := c.size == 0; !done; done = c.advance(len(c.next())) {
		hash.Write(c.next())
	}
	hash.Sum(c.sum[:0])
}

// pad ends the content as SHA-256 does, which leaves whole blocks.
func (c *Content) pad() {
	padding := make([]byte, sha256.BlockSize-(c.size+8)%sha256.BlockSize)
	padding[0] = 0x80
	_, _ = c.Write(binary.BigEndian.AppendUint64(padding, 8*uint64(c.size))) // it never fails
}

// A Queue hashes contents whenever it holds one for each lane. Its methods may be called concurrently. The zero value is ready.
type Queue struct {
	mu       sync.Mutex
	contents [lanes]*Content
	state    [8][lanes]uint32
}

// Add hands over a whole content. If another goroutine is using the queue, it is hashed at once, which beats waiting.
func (q *Queue) Add(c *Content) {
	if !Quick() || !q.mu.TryLock() {
		c.hashAlone()
		return
	}
	defer q.mu.Unlock()
	c.pad()
	lane := slices.Index(q.contents[:], nil)
	q.contents[lane] = c
	for i, word := range [8]uint32{0x6a09e667, 0xbb67ae85, 0x3c6ef372, 0xa54ff53a, 0x510e527f, 0x9b05688c, 0x1f83d9ab, 0x5be0cd19} {
		q.state[i][lane] = word
	}
	for !slices.Contains(q.contents[:], nil) {
		q.step()
	}
}

// Flush hashes all that is left.
func (q *Queue) Flush() {
	q.mu.Lock()
	defer q.mu.Unlock()
	for q.contents != [lanes]*Content{} {
		q.step()
	}
}

// step hashes up to the nearest end of a page. An empty lane repeats another's bytes.
func (q *Queue) step() {
	var starts [lanes]*byte
	var spare *byte
	n := pageSize
	for lane, c := range q.contents {
		if c != nil {
			starts[lane], n = &c.next()[0], min(n, len(c.next()))
			spare = starts[lane]
		}
	}
	for lane := range starts {
		if starts[lane] == nil {
			starts[lane] = spare
		}
	}
	hashLanes(&q.state, &starts, n)
	for lane, c := range q.contents {
		if c != nil && c.advance(n) {
			for i := range q.state {
				binary.BigEndian.PutUint32(c.sum[4*i:], q.state[i][lane])
			}
			q.contents[lane] = nil
		}
	}
}
