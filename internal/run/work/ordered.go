package work

import (
	"context"
	"math"
	"sync"
)

// Ordered calls produce(0) to produce(n-1) on the pool's workers and hands the results to consume, one at a time and
// in that order. Only a few results wait at any moment. The error is the first in that order too, so it does not
// depend on the number of workers.
func Ordered[T any](ctx context.Context, p *Pool, n int, produce func(i int) (T, error), consume func(T) error) error {
	const resultsPerWorker = 4 // enough that one slow task does not stall the other workers at once
	task := func(_ context.Context, i int) (T, error) { return produce(i) }
	return newQueue(consume).runAll(ctx, p, n, resultsPerWorker*p.Size(), task)
}

// Each calls task(0) to task(n-1) on the pool's workers, and returns the first error in that order.
func Each(ctx context.Context, p *Pool, n int, task func(i int) error) error {
	return each(ctx, p, n, func(_ context.Context, i int) error { return task(i) })
}

// Ranges divides 0 to n into ranges of a size, and calls task with each on the pool's workers.
func Ranges(ctx context.Context, p *Pool, n, size int, task func(from, to int)) error {
	return Each(ctx, p, (n+size-1)/size, func(i int) error {
		task(i*size, min((i+1)*size, n))
		return nil
	})
}

// Overlap is Each for jobs that hand their work to a pool themselves, and so must not hold one of its workers while they
// wait for it. At most limit jobs are under way at once. The first error in order cancels the context of the later jobs.
func Overlap(ctx context.Context, limit, n int, job func(ctx context.Context, i int) error) error {
	return each(ctx, NewPool(limit), n, job)
}

// each lets any number of tasks overtake a slow one, since they have no results that would wait in memory.
func each(ctx context.Context, p *Pool, n int, task func(ctx context.Context, i int) error) error {
	q := newQueue(func(struct{}) error { return nil })
	return q.runAll(ctx, p, n, n, func(ctx context.Context, i int) (struct{}, error) { return struct{}{}, task(ctx, i) })
}

// runAll runs n tasks on the pool's workers, with at most limit of them pending. Those workers also consume the results.
func (q *queue[T]) runAll(ctx context.Context, p *Pool, n, limit int, task func(context.Context, int) (T, error)) error {
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	added := 0
	next := func() *step[T] {
		q.mu.Lock()
		defer q.mu.Unlock()
		for !q.failed && added < n && len(q.pending) >= limit {
			q.changed.Wait()
		}
		if q.failed || added == n {
			return nil
		}
		i := added
		added++
		return q.add(func() (T, error) { return task(ctx, i) })
	}
	var workers sync.WaitGroup
	for range min(n, p.Size()) {
		workers.Go(func() {
			for s := next(); s != nil; s = next() {
				q.runOn(ctx, p, s, cancel)
			}
		})
	}
	workers.Wait()
	return q.drain(0)
}

// runOn waits for a worker, which runs a step and consumes the results that are due. It calls stop if one of them fails.
func (q *queue[T]) runOn(ctx context.Context, p *Pool, s *step[T], stop func()) {
	cancelled := p.Do(ctx, func() error {
		q.run(s)
		if err := q.drain(math.MaxInt); err != nil {
			stop()
		}
		return nil
	})
	if cancelled != nil {
		var none T
		q.finish(s, none, cancelled)
	}
}
