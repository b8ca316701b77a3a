package work

import (
	"errors"
	"fmt"
	"runtime"
	"sync/atomic"
	"testing"
)

func TestSequenceKeepsOrderWithinItsWorkers(t *testing.T) {
	for _, workers := range []int{1, 2, 7} {
		var running atomic.Int32
		pool, next := NewPool(workers), 0
		err := pool.Do(t.Context(), func() error {
			s := NewSequence(pool, func(i int) error {
				if next++; i != next-1 {
					return fmt.Errorf("got result %d in place %d", i, next-1)
				}
				return nil
			})
			for i := range 500 {
				_ = s.Add(func() (int, error) { // Wait gives the same error
					defer running.Add(-1)
					if n := int(running.Add(1)); n > workers {
						return 0, fmt.Errorf("%d tasks run at once", n)
					}
					for range i * 7 % 5 {
						runtime.Gosched()
					}
					return i, nil
				})
				if waiting := i + 1 - next; waiting > 2*workers {
					return errors.Join(fmt.Errorf("%d results wait", waiting), s.Wait())
				}
			}
			return s.Wait()
		})
		if err != nil || next != 500 {
			t.Errorf("%d workers: %d results, %v", workers, next, err)
		}
	}
}

func TestSequenceUsesAnIdleWorkerAndGivesTheFirstError(t *testing.T) {
	first, laterFailed := errors.New("first"), make(chan struct{})
	s := NewSequence(NewPool(2), func(int) error { return errors.New("a result was consumed") })
	_ = s.Add(func() (int, error) { <-laterFailed; return 0, first })
	_ = s.Add(func() (int, error) { close(laterFailed); return 0, errors.New("second") })
	if err := s.Wait(); !errors.Is(err, first) {
		t.Errorf("got %v", err)
	}
}
