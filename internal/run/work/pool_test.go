package work

import (
	"context"
	"errors"
	"fmt"
	"runtime"
	"slices"
	"sync"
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

func TestUnsetPoolsWorkAsOneWorker(t *testing.T) {
	for name, p := range map[string]*Pool{"nil": nil, "zero value": {}, "no workers": NewPool(0), "negative": NewPool(-1)} {
		if p.Size() != 1 {
			t.Errorf("%s: the size is %d", name, p.Size())
		}
		fromTask := errors.New("from the task")
		if err := p.Do(t.Context(), func() error { return fromTask }); !errors.Is(err, fromTask) {
			t.Errorf("%s: Do gave %v", name, err)
		}
		var visited []int
		err := Each(t.Context(), p, 3, func(i int) error { visited = append(visited, i); return nil })
		if err != nil || !slices.Equal(visited, []int{0, 1, 2}) {
			t.Errorf("%s: Each visited %v: %v", name, visited, err)
		}
		var bounds []int
		err = p.WithCrew(t.Context(), func(c *Crew) { c.Split(5, func(from, to int) { bounds = append(bounds, from, to) }) })
		if err != nil || !slices.Equal(bounds, []int{0, 5}) {
			t.Errorf("%s: the crew ran the ranges %v: %v", name, bounds, err)
		}
	}
}

func TestZeroPoolRunsOneTaskAtATime(t *testing.T) {
	var p Pool
	var running atomic.Int32
	var callers sync.WaitGroup
	for range 20 {
		callers.Go(func() {
			if err := p.Do(t.Context(), func() error {
				defer running.Add(-1)
				n := running.Add(1)
				if runtime.Gosched(); n > 1 {
					return fmt.Errorf("%d tasks run at once", n)
				}
				return nil
			}); err != nil {
				t.Error(err)
			}
		})
	}
	callers.Wait()
}

func TestNilTaskIsAnError(t *testing.T) {
	for _, p := range []*Pool{nil, {}, NewPool(2)} {
		if p.Do(t.Context(), nil) == nil || p.WithCrew(t.Context(), nil) == nil {
			t.Errorf("a pool of %d accepted a nil task", p.Size())
		}
	}
}

func TestCrewVisitsEachItemOnce(t *testing.T) {
	visits := make([]int, 7)
	err := NewPool(4).WithCrew(t.Context(), func(c *Crew) {
		for n := range len(visits) + 1 {
			c.Split(n, func(from, to int) {
				for i := from; i < to; i++ {
					visits[i]++
				}
			})
		}
	})
	if err != nil || !slices.Equal(visits, []int{7, 6, 5, 4, 3, 2, 1}) {
		t.Errorf("got %v: %v", visits, err)
	}
}
