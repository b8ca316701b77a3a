// Package work shares a fixed number of workers between jobs whose results must keep their order.
//
// A Pool limits how many tasks run at once, and a queue puts their results back in order. Ordered, Each, Ranges and Overlap
// fill a queue with a known number of tasks, and a Sequence fills one with tasks that arise one after another.
package work

import (
	"context"
	"errors"
	"sync"
)

// A Pool limits how many tasks run at once, however many goroutines submit them. The zero value has one worker. A nil *Pool
// has no state to share, so it gives each call one worker of its own.
type Pool struct {
	once  sync.Once
	slots chan struct{} // holds a token for each running task; semaphore makes it for the zero value
}

// NewPool makes a pool of the given number of workers, and at least one.
func NewPool(workers int) *Pool { return &Pool{slots: make(chan struct{}, max(workers, 1))} }

func (p *Pool) semaphore() chan struct{} {
	if p == nil {
		return make(chan struct{}, 1)
	}
	p.once.Do(func() {
		if p.slots == nil {
			p.slots = make(chan struct{}, 1)
		}
	})
	return p.slots
}

// Size is the number of workers.
func (p *Pool) Size() int { return cap(p.semaphore()) }

// Do runs task as soon as a worker is free. A nil task is an error.
func (p *Pool) Do(ctx context.Context, task func() error) error {
	if task == nil {
		return errors.New("the task given to the workers is nil")
	}
	if err := ctx.Err(); err != nil {
		return err
	}
	slots := p.semaphore()
	select {
	case slots <- struct{}{}:
		defer func() { <-slots }()
		return task()
	case <-ctx.Done():
		return ctx.Err()
	}
}

// tryAcquire takes a worker if one is idle. The caller must release it.
func (p *Pool) tryAcquire() bool {
	select {
	case p.slots <- struct{}{}:
		return true
	default:
		return false
	}
}

func (p *Pool) release() { <-p.slots }

// Compute is Do for a task that returns a value and cannot fail. Its only error is that of the context.
func Compute[T any](ctx context.Context, p *Pool, task func() T) (value T, err error) {
	err = p.Do(ctx, func() error {
		value = task()
		return nil
	})
	return value, err
}
