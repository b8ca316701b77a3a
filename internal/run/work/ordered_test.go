package work

import (
	"context"
	"errors"
	"fmt"
	"sync/atomic"
	"testing"
)

func TestOverlappingJobsShareOneWorker(t *testing.T) {
	const limit, jobs, tasks = 3, 20, 5
	pool := NewPool(1)
	var underWay, ran atomic.Int32
	err := Overlap(t.Context(), limit, jobs, func(ctx context.Context, _ int) error {
		defer underWay.Add(-1)
		n := underWay.Add(1)
		if n > limit {
			return fmt.Errorf("%d jobs are under way", n)
		}
		return Ranges(ctx, pool, tasks, 1, func(int, int) { ran.Add(1) })
	})
	if err != nil || ran.Load() != jobs*tasks {
		t.Errorf("%d tasks ran: %v", ran.Load(), err)
	}
}

func TestOverlapCancelsOnlyTheJobsAfterTheFirstError(t *testing.T) {
	first := errors.New("first")
	lastStarted, laterFailed := make(chan struct{}), make(chan struct{})
	err := Overlap(t.Context(), 3, 3, func(ctx context.Context, i int) error {
		switch i {
		case 0:
			<-laterFailed
			return errors.Join(ctx.Err(), first)
		case 1:
			<-lastStarted
			close(laterFailed)
			return errors.New("second")
		}
		close(lastStarted)
		<-ctx.Done()
		return ctx.Err()
	})
	if err == nil || err.Error() != first.Error() {
		t.Errorf("got %v", err)
	}
}

func TestEachOvertakesASlowTask(t *testing.T) {
	const n = 100
	lastRan := make(chan struct{})
	err := Each(t.Context(), NewPool(2), n, func(i int) error {
		switch i {
		case 0:
			<-lastRan
		case n - 1:
			close(lastRan)
		}
		return nil
	})
	if err != nil {
		t.Error(err)
	}
}

func TestOrderedStopsWhileItWaitsForAWorker(t *testing.T) {
	pool := NewPool(1)
	ctx, cancel := context.WithCancel(t.Context())
	err := pool.Do(t.Context(), func() error {
		go cancel()
		return Each(ctx, pool, 3, func(int) error { return errors.New("a task ran without a worker") })
	})
	if !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}
