package work

import (
	"context"
	"runtime"
	"sync"
	"sync/atomic"
)

// A Crew shares out tasks that last only microseconds. Its helpers stay awake between them, as waking one takes longer.
// The zero value works alone.
type Crew struct {
	helpers   int
	current   atomic.Pointer[splitTask]
	dismissed atomic.Bool
}

// splitTask are the ranges of one task.
type splitTask struct {
	n          int
	task       func(from, to int)
	claimed    []atomic.Bool
	unfinished atomic.Int32
}

// WithCrew runs task as soon as a worker is free, and lends it the other workers that are idle then.
func (p *Pool) WithCrew(ctx context.Context, task func(*Crew)) error {
	return p.Do(ctx, func() error {
		c := &Crew{}
		var helpers sync.WaitGroup
		for c.helpers+1 < runtime.GOMAXPROCS(0) && p.tryAcquire() {
			c.helpers++
			number := c.helpers
			helpers.Go(func() {
				c.help(number)
				<-p.slots
			})
		}
		defer helpers.Wait()
		defer c.dismissed.Store(true)
		task(c)
		return nil
	})
}

func (p *Pool) tryAcquire() bool {
	select {
	case p.slots <- struct{}{}:
		return true
	default:
		return false
	}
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

// runRanges does the member's own share first, whose data its cache is likeliest to hold, and then any that nobody has taken.
func (s *splitTask) runRanges(member int) {
	for k := range s.claimed {
		if k = (member + k) % len(s.claimed); s.claimed[k].CompareAndSwap(false, true) {
			s.task(s.n*k/len(s.claimed), s.n*(k+1)/len(s.claimed))
			s.unfinished.Add(-1)
		}
	}
}

// Split calls task with ranges that make up 0 to n, none of them empty. The result must not depend on where they end.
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
