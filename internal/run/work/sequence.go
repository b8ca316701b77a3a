package work

// A Sequence runs tasks that arise one after another, as when a long file is read, and consumes their results in that order.
// Idle workers of the pool take the tasks. If there are none, or they fall behind, the goroutine that adds the tasks runs them.
//
// That goroutine should hold a worker of the pool. It alone may call the methods, consume runs on it, and it must end with Wait.
// To cancel a sequence, let its tasks return the context's error.
type Sequence[T any] struct {
	*queue[T]
	pool    *Pool
	waiting []*step[T] // not yet started; the queue's lock guards this field and the next
	helpers int
}

// NewSequence makes an empty sequence.
func NewSequence[T any](p *Pool, consume func(T) error) *Sequence[T] {
	return &Sequence[T]{queue: newQueue(consume), pool: p}
}

// Add adds a task, and consumes the results that are due. It returns the first error so far, in the order of the tasks.
func (s *Sequence[T]) Add(task func() (T, error)) error {
	const stepsPerWorker = 2 // one that runs, and one that waits to start or to be consumed
	if s.err != nil {
		return s.err
	}
	s.mu.Lock()
	s.waiting = append(s.waiting, s.add(task))
	if s.pool != nil && s.pool.Size() > 1 {
		s.recruit()
	}
	helpers := s.helpers
	own := s.take(min(helpers, 1)) // one step may wait, so that a helper never does
	s.mu.Unlock()
	if own != nil {
		s.run(own)
	}
	return s.drain(stepsPerWorker * (helpers + 1))
}

// End runs a last task, for which the caller has no other work to do meanwhile, and then waits.
func (s *Sequence[T]) End(task func() (T, error)) error {
	if s.err == nil {
		s.mu.Lock()
		last := s.add(task)
		s.mu.Unlock()
		s.run(last)
	}
	return s.Wait()
}

// Wait runs what is left, and consumes all results up to the first error.
func (s *Sequence[T]) Wait() error {
	for {
		s.mu.Lock()
		own := s.take(0)
		s.mu.Unlock()
		if own == nil {
			return s.drain(0)
		}
		s.run(own)
	}
}

// recruit lets an idle worker, if there is one, run the waiting steps until none is left. The caller holds the lock.
func (s *Sequence[T]) recruit() {
	acquired := s.pool.tryAcquire()
	if acquired {
		s.helpers++
		go s.help(s.take(0))
	}
}

func (s *Sequence[T]) help(next *step[T]) {
	for next != nil {
		s.run(next)
		s.mu.Lock()
		next = s.take(0)
		if next == nil {
			s.helpers--
			s.pool.release()
		}
		s.mu.Unlock()
	}
}

// take removes the oldest waiting step, or returns nil if no more than spare steps wait. The caller holds the lock.
func (s *Sequence[T]) take(spare int) *step[T] {
	if len(s.waiting) <= spare {
		return nil
	}
	next := s.waiting[0]
	s.waiting[0] = nil
	s.waiting = s.waiting[1:]
	return next
}
