package builder

import (
	"context"
	"fmt"
	"io/fs"
	"os"
	"sort"
	"strings"
	"sync"

	"daghar/internal/run/work"
	"daghar/internal/views/pipeline"
)

// A partSet reads the parts of a dataset as one store of windows, with their samples end to end. It keeps few files open,
// however many parts there are.
type partSet struct {
	parts []*storedPart

	mu   sync.Mutex
	open int
}

type storedPart struct {
	path          string
	info          fs.FileInfo // as it was first opened
	start, values int64
	file          *os.File // nil while it is closed
	readers       int
}

const mostOpenParts = 64

func changedPart(path string) error {
	return fmt.Errorf("%s: has changed during the merge; merge again when all shards have ended", path)
}

func openParts(ctx context.Context, paths []string, terms partSettings, progress work.Progress) (windowStore, error) {
	set, whole, start := &partSet{}, &pipeline.Index{}, int64(0)
	for _, path := range paths {
		stored := &storedPart{path: path, start: start}
		err := stored.read(func(p part, index partIndex) error {
			if stored.values = p.values; p.Terms != terms {
				return changedPart(path)
			}
			if index.Blocks > 0 { // the first window names the file in a message about unequal shapes
				var first windowBlock
				if p.decoder.Decode(&first) != nil {
					return changedPart(path)
				}
				index.Index.Windows = []pipeline.Window{{Trial: first[0].Trial}}
			}
			return whole.Append(&index.Index, strings.Split(terms.Views, ","))
		})
		if err != nil {
			return windowStore{}, err
		}
		set.parts, start = append(set.parts, stored), start+stored.values
	}
	passed := 0
	return windowStore{whole, func(yield func(pipeline.Window) bool) (err error) {
		for i, more := 0, true; i < len(paths) && more && err == nil; i++ {
			more, err = set.parts[i].eachWindow(ctx, yield)
			passed++
			progress(min(float64(passed)/float64(2*len(paths)), 1), "")
		}
		return err
	}, set}, nil
}

// isSame reports whether a file is the one that was first opened under the part's name.
func (s *storedPart) isSame(file *os.File) bool {
	info, err := file.Stat()
	if s.info == nil {
		s.info = info
	}
	return err == nil && os.SameFile(info, s.info) && info.Size() == s.info.Size() && info.ModTime().Equal(s.info.ModTime())
}

// read opens the part, and calls use with it once its index has been read.
func (s *storedPart) read(use func(part, partIndex) error) error {
	p, err := openPart(s.path, false)
	if err != nil {
		return changedPart(s.path)
	}
	defer p.file.Close()
	var index partIndex
	if !s.isSame(p.file) || p.decoder.Decode(&index) != nil {
		return changedPart(s.path)
	}
	return use(p, index)
}

func (s *storedPart) eachWindow(ctx context.Context, yield func(pipeline.Window) bool) (more bool, err error) {
	err = s.read(func(p part, index partIndex) error {
		more = true
		for i := 0; i < index.Blocks && more && ctx.Err() == nil; i++ {
			var block windowBlock
			if p.decoder.Decode(&block) != nil {
				return changedPart(s.path)
			}
			for _, t := range block {
				for k := 0; k < len(t.Rows) && more; k++ {
					w := pipeline.Window{Trial: t.Trial, Row: t.Rows[k], At: s.start + t.Ats[k]}
					if k < len(t.Clocks) {
						w.Clock = t.Clocks[k]
					}
					more = yield(w)
				}
			}
		}
		return ctx.Err()
	})
	return more, err
}

// ReadAt reads samples, which may run on from one part into the next.
func (set *partSet) ReadAt(dst []byte, offset int64) (n int, err error) {
	for n < len(dst) && err == nil {
		at := offset + int64(n)
		s := set.parts[sort.Search(len(set.parts), func(i int) bool { return valueSize*set.parts[i].start > at })-1]
		size := min(int64(len(dst)-n), valueSize*(s.start+s.values)-at)
		if size <= 0 {
			return n, changedPart(s.path)
		}
		if err = set.acquire(s); err == nil {
			_, err = s.file.ReadAt(dst[n:n+int(size)], at-valueSize*s.start)
			set.release(s)
			n += int(size)
		}
	}
	return n, err
}

func (set *partSet) acquire(s *storedPart) error {
	set.mu.Lock()
	defer set.mu.Unlock()
	if s.file == nil {
		if set.open >= mostOpenParts {
			set.closeIdle()
		}
		file, err := os.Open(s.path)
		if err != nil {
			return err
		}
		if !s.isSame(file) {
			_ = file.Close() // it was only read
			return changedPart(s.path)
		}
		s.file, set.open = file, set.open+1
	}
	s.readers++
	return nil
}

func (set *partSet) release(s *storedPart) {
	set.mu.Lock()
	defer set.mu.Unlock()
	s.readers--
}

func (set *partSet) closeIdle() {
	for _, s := range set.parts {
		if s.file != nil && s.readers == 0 {
			_ = s.file.Close() // it was only read
			s.file, set.open = nil, set.open-1
		}
	}
}

// Close closes the files. No read may be under way.
func (set *partSet) Close() error {
	set.closeIdle()
	return nil
}
