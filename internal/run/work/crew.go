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
	helpers int
	current atomic.Pointer[shares]
	over    atomic.Bool
}

// shares are the ranges of one task.
type shares struct {
	n     int
	task  func(from, to int)
	taken []atomic.Bool
	left  atomic.Int32
}

// WithCrew runs task as soon as a worker is free, and lends it the other workers that are idle then.
func (p *Pool) WithCrew(ctx context.Context, task func(*Crew)) error {
	return p.Do(ctx, func() error {
		c := &Crew{}
		var helpers sync.WaitGroup
		for c.helpers+1 < runtime.GOMAXPROCS(0) && p.tryTake() {
			c.helpers++
			number := c.helpers
			helpers.Go(func() {
				c.help(number)
				<-p.slots
			})
		}
		defer helpers.Wait()
		defer c.over.Store(true)
		task(c)
		return nil
	})
}

func (p *Pool) tryTake() bool {
	select {
	case p.slots <- struct{}{}:
		return true
	default:
		return false
	}
}

func (c *Crew) help(number int) {
	var last *shares
	for {
		spinUntil(func() bool { return c.current.Load() != last || c.over.Load() })
		if c.over.Load() {
			return
		}
		last = c.current.Load()
		last.take(number)
	}
}

func spinUntil(done func() bool) {
	for spins := 1; !done(); spins++ {
		if spins%(1<<16) == 0 {
			runtime.Gosched()
		}
	}
}

// take does the member's own share first, whose data its cache is likeliest to hold, and then any that nobody has taken.
func (s *shares) take(member int) {
	for k := range s.taken {
		if k = (member + k) % len(s.taken); s.taken[k].CompareAndSwap(false, true) {
			s.task(s.n*k/len(s.taken), s.n*(k+1)/len(s.taken))
			s.left.Add(-1)
		}
	}
}

// Split calls task with ranges that make up 0 to n, none of them empty. The result must not depend on where they end.
func (c *Crew) Split(n int, task func(from, to int)) {
	if c.helpers == 0 || n == 1 {
		task(0, n)
		return
	}
	s := &shares{n: n, task: task, taken: make([]atomic.Bool, min(c.helpers+1, n))}
	s.left.Store(int32(len(s.taken)))
	c.current.Store(s)
	s.take(0)
	spinUntil(func() bool { return s.left.Load() == 0 })
}
