package work

import "sync"

// A queue consumes the results of tasks one at a time, in the order in which the tasks were added, whichever goroutines run
// them. It consumes nothing after the first error in that order, so its outcome does not depend on the number of workers.
type queue[T any] struct {
	consume func(T) error

	mu        sync.Mutex
	changed   sync.Cond  // signalled when a step is done or has been consumed
	pending   []*step[T] // added and not yet consumed
	consuming bool
	failed    bool  // some step has failed, so further steps would never be consumed
	err       error // the first in order
}

// A step is a task and, once it is done, its result.
type step[T any] struct {
	task  func() (T, error)
	value T
	err   error
	done  bool
}

func newQueue[T any](consume func(T) error) *queue[T] {
	q := &queue[T]{consume: consume}
	q.changed.L = &q.mu
	return q
}

// add gives a task the last place in the order. The caller holds the lock.
func (q *queue[T]) add(task func() (T, error)) *step[T] {
	s := &step[T]{task: task}
	q.pending = append(q.pending, s)
	return s
}

// run runs a step on the caller's goroutine.
func (q *queue[T]) run(s *step[T]) {
	value, err := s.task()
	q.finish(s, value, err)
}

func (q *queue[T]) finish(s *step[T], value T, err error) {
	q.mu.Lock()
	defer q.mu.Unlock()
	*s = step[T]{value: value, err: err, done: true}
	q.failed = q.failed || err != nil
	q.changed.Broadcast()
}

// drain consumes the results that are due, and waits for more while over limit steps are pending. It returns the first error.
func (q *queue[T]) drain(limit int) error {
	q.mu.Lock()
	defer q.mu.Unlock()
	for {
		switch {
		case len(q.pending) > 0 && q.pending[0].done && !q.consuming:
			q.consumeFirst()
		case len(q.pending) > limit:
			q.changed.Wait()
		default:
			return q.err
		}
	}
}

// consumeFirst removes the first pending step, which is done. The caller holds the lock.
func (q *queue[T]) consumeFirst() {
	first := q.pending[0]
	if q.err == nil {
		q.err = first.err
	}
	if q.err == nil {
		q.err = q.consumeUnlocked(first.value)
	}
	q.failed = q.failed || q.err != nil
	q.pending[0] = nil
	q.pending = q.pending[1:]
	q.changed.Broadcast()
}

// consumeUnlocked lets other steps start and finish while a result is consumed.
func (q *queue[T]) consumeUnlocked(value T) error {
	q.consuming = true
	q.mu.Unlock()
	defer func() {
		q.mu.Lock()
		q.consuming = false
	}()
	return q.consume(value)
}
