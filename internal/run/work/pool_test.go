package work

import (
	"context"
	"errors"
	"fmt"
	"runtime"
	"sync/atomic"
	"testing"
)

func TestOrderedKeepsOrderWithinItsWorkers(t *testing.T) {
	for _, workers := range []int{1, 3, 16} {
		var running atomic.Int32
		next := 0
		err := Ordered(t.Context(), NewPool(workers), 500, func(i int) (int, error) {
			defer running.Add(-1)
			if n := int(running.Add(1)); n > workers {
				return 0, fmt.Errorf("%d tasks run at once", n)
			}
			for range i * 7 % 5 {
				runtime.Gosched()
			}
			return i, nil
		}, func(i int) error {
			if next++; i != next-1 {
				return fmt.Errorf("got result %d in place %d", i, next-1)
			}
			return nil
		})
		if err != nil || next != 500 {
			t.Errorf("%d workers: %d results, %v", workers, next, err)
		}
	}
}

func TestOrderedGivesTheFirstError(t *testing.T) {
	laterFailed := make(chan struct{})
	err := Ordered(t.Context(), NewPool(2), 2, func(i int) (int, error) {
		if i == 0 {
			<-laterFailed
		} else {
			close(laterFailed)
		}
		return 0, fmt.Errorf("task %d", i)
	}, func(int) error { return nil })
	if err == nil || err.Error() != "task 0" {
		t.Errorf("got %v", err)
	}
}

func TestOrderedStopsWhenCancelled(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	err := Ordered(ctx, NewPool(2), 1<<40, func(int) (int, error) { return 0, nil }, func(int) error { cancel(); return nil })
	if !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}
