package work

import (
	"context"
	"runtime"
	"sync"
	"sync/atomic"
)

// A Crew runs parallel loops that last only microseconds. Its helper goroutines spin between loops, because waking a
// sleeping one would take longer than the loop. The zero value runs everything on the caller's goroutine.
type Crew struct {
	helpers   int
	current   atomic.Pointer[splitTask]
	dismissed atomic.Bool
}

// A splitTask is one call of Split: a loop over n items, divided into a range for each member of the crew.
type splitTask struct {
	n          int
	task       func(from, to int)
	claimed    []atomic.Bool
	unfinished atomic.Int32
}

// WithCrew runs task as soon as a worker is free, and lends it the other workers that are idle then. A nil task is an error.
func (p *Pool) WithCrew(ctx context.Context, task func(*Crew)) error {
	if task == nil {
		return p.Do(ctx, nil)
	}
	return p.Do(ctx, func() error {
		c := &Crew{}
		var helpers sync.WaitGroup
		for c.helpers+1 < min(p.Size(), runtime.GOMAXPROCS(0)) && p.tryAcquire() {
			c.helpers++
			number := c.helpers
			helpers.Go(func() {
				c.help(number)
				p.release()
			})
		}
		defer helpers.Wait()
		defer c.dismissed.Store(true)
		task(c)
		return nil
	})
}

func (c *Crew) help(number int) {
	var last *splitTask
	for {
		spinUntil(func() bool { return c.current.Load() != last || c.dismissed.Load() })
		if c.dismissed.Load() {
			return
		}
		last = c.current.Load()
		last.runRanges(number)
	}
}

func spinUntil(done func() bool) {
	for spins := 1; !done(); spins++ {
		if spins%(1<<16) == 0 {
			runtime.Gosched()
		}
	}
}

// runRanges runs the member's own range first, whose data is likeliest to be in its cache, and then any unclaimed range.
func (s *splitTask) runRanges(member int) {
	for k := range s.claimed {
		if k = (member + k) % len(s.claimed); s.claimed[k].CompareAndSwap(false, true) {
			s.task(s.n*k/len(s.claimed), s.n*(k+1)/len(s.claimed))
			s.unfinished.Add(-1)
		}
	}
}

// Split calls task in parallel with ranges that together cover 0 to n. The result must not depend on their boundaries.
func (c *Crew) Split(n int, task func(from, to int)) {
	if c.helpers == 0 || n == 1 {
		task(0, n)
		return
	}
	s := &splitTask{n: n, task: task, claimed: make([]atomic.Bool, min(c.helpers+1, n))}
	s.unfinished.Store(int32(len(s.claimed)))
	c.current.Store(s)
	s.runRanges(0)
	spinUntil(func() bool { return s.unfinished.Load() == 0 })
}
