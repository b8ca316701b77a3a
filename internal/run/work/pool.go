// Package work shares a fixed number of workers between jobs whose results must keep their order.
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

// Ordered calls produce(0) to produce(n-1) on the pool's workers and hands the results to consume, one at a time and
// in that order. Only a few results wait at any moment. The error is the first in that order too, so it does not
// depend on the number of workers.
func Ordered[T any](ctx context.Context, p *Pool, n int, produce func(i int) (T, error), consume func(T) error) error {
	const resultsPerWorker = 4
	q := &queue[T]{n: n, consume: consume, pending: make([]result[T], resultsPerWorker*p.Size())}
	q.advanced.L = &q.mu
	var workers sync.WaitGroup
	for range min(n, p.Size()) {
		workers.Go(func() {
			for i, ok := q.next(); ok; i, ok = q.next() {
				err := p.Do(ctx, func() error {
					value, err := produce(i)
					q.deliver(i, value, err)
					return nil
				})
				if err != nil {
					var none T
					q.deliver(i, none, err)
				}
			}
		})
	}
	workers.Wait()
	return q.err
}

type result[T any] struct {
	value T
	err   error
	ready bool
}

// A queue hands out task numbers and puts the results back in order.
type queue[T any] struct {
	n       int
	consume func(T) error

	mu                sync.Mutex
	advanced          sync.Cond   // signalled when consumed or err changes
	started, consumed int         // counts of tasks
	pending           []result[T] // a ring, indexed by task number
	err               error
}

func (q *queue[T]) next() (i int, ok bool) {
	q.mu.Lock()
	defer q.mu.Unlock()
	for q.err == nil && q.started-q.consumed == len(q.pending) {
		q.advanced.Wait()
	}
	if q.err != nil || q.started == q.n {
		return 0, false
	}
	q.started++
	return q.started - 1, true
}

// deliver stores a result, then consumes every result that is next in order. The slot of the one being consumed is empty
// while the lock is released, so no other worker can consume at the same time.
func (q *queue[T]) deliver(i int, value T, err error) {
	q.mu.Lock()
	defer q.mu.Unlock()
	q.pending[i%len(q.pending)] = result[T]{value, err, true}
	for q.err == nil && q.pending[q.consumed%len(q.pending)].ready {
		due := q.pending[q.consumed%len(q.pending)]
		q.pending[q.consumed%len(q.pending)] = result[T]{}
		if due.err == nil {
			q.mu.Unlock()
			due.err = q.consume(due.value)
			q.mu.Lock()
		}
		q.consumed++
		q.err = due.err
		q.advanced.Broadcast()
	}
}

// Each calls task(0) to task(n-1) on the pool's workers.
func Each(ctx context.Context, p *Pool, n int, task func(i int) error) error {
	return Ordered(ctx, p, n, func(i int) (struct{}, error) { return struct{}{}, task(i) }, func(struct{}) error { return nil })
}

// Ranges divides 0 to n into ranges of a size, and calls task with each on the pool's workers.
func Ranges(ctx context.Context, p *Pool, n, size int, task func(from, to int)) error {
	return Each(ctx, p, (n+size-1)/size, func(i int) error {
		task(i*size, min((i+1)*size, n))
		return nil
	})
}
