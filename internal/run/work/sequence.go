package work

import "sync"

// A Sequence runs tasks that arise one after another, as when a long file is read, and consumes their results in that order.
// Idle workers of the pool take the tasks. If there are none, or they fall behind, the goroutine that adds the tasks runs them.
//
// That goroutine should hold a worker of the pool. It alone may call the methods, consume runs on it, and it must end with Wait.
type Sequence[T any] struct {
	pool    *Pool
	consume func(T) error
	pending []*step[T] // added and not yet consumed
	err     error

	mu      sync.Mutex
	waiting []*step[T] // not yet started
	helpers int
}

type step[T any] struct {
	task  func() (T, error)
	value T
	err   error
	done  chan struct{}
}

// NewSequence makes an empty sequence.
func NewSequence[T any](p *Pool, consume func(T) error) *Sequence[T] {
	return &Sequence[T]{pool: p, consume: consume}
}

// Add adds a task, and consumes the results that are due. It returns the first error so far, in the order of the tasks.
func (s *Sequence[T]) Add(task func() (T, error)) error {
	if s.err != nil {
		return s.err
	}
	next := &step[T]{task: task, done: make(chan struct{})}
	s.pending = append(s.pending, next)
	s.mu.Lock()
	s.waiting = append(s.waiting, next)
	if s.pool != nil && s.pool.Size() > 1 && s.pool.tryAcquire() {
		s.helpers++
		go s.help(s.take())
	}
	var own *step[T]
	if len(s.waiting) > min(s.helpers, 1) { // one may wait, so that a helper never does
		own = s.take()
	}
	helpers := s.helpers
	s.mu.Unlock()
	own.run()
	return s.drain(2*helpers + 2)
}

// End runs a last task, for which the caller has no other work to do meanwhile, and then waits.
func (s *Sequence[T]) End(task func() (T, error)) error {
	if s.err == nil {
		last := &step[T]{task: task, done: make(chan struct{})}
		s.pending = append(s.pending, last)
		last.run()
	}
	return s.Wait()
}

// Wait runs what is left, and consumes all results up to the first error.
func (s *Sequence[T]) Wait() error {
	for own := s.takeLocked(); own != nil; own = s.takeLocked() {
		own.run()
	}
	return s.drain(0)
}

// drain consumes the results that are ready, and waits for more until at most so many are pending.
func (s *Sequence[T]) drain(most int) error {
	for len(s.pending) > 0 {
		due := s.pending[0]
		if len(s.pending) > most {
			<-due.done
		}
		select {
		case <-due.done:
		default:
			return s.err
		}
		s.pending[0] = nil
		if s.pending = s.pending[1:]; s.err == nil {
			if s.err = due.err; s.err == nil {
				s.err = s.consume(due.value)
			}
		}
	}
	return s.err
}

func (s *Sequence[T]) help(next *step[T]) {
	for next != nil {
		next.run()
		s.mu.Lock()
		if next = s.take(); next == nil {
			s.helpers--
			<-s.pool.slots
		}
		s.mu.Unlock()
	}
}

// take gives the oldest task that waits, or nil. The caller holds the lock.
func (s *Sequence[T]) take() (next *step[T]) {
	if len(s.waiting) > 0 {
		next, s.waiting[0] = s.waiting[0], nil
		s.waiting = s.waiting[1:]
	}
	return next
}

func (s *Sequence[T]) takeLocked() *step[T] {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.take()
}

func (t *step[T]) run() {
	if t != nil {
		t.value, t.err = t.task()
		t.task = nil
		close(t.done)
	}
}
