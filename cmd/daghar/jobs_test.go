package main

import (
	"io"
	"runtime"
	"testing"
)

// processorsSeen notes GOMAXPROCS whenever a command prints.
type processorsSeen struct{ count int }

func (p *processorsSeen) Write(text []byte) (int, error) {
	p.count = runtime.GOMAXPROCS(0)
	return len(text), nil
}

func TestOnlyMainLimitsTheProcessors(t *testing.T) {
	before, limit, seen := runtime.GOMAXPROCS(0), 0, &processorsSeen{}
	args := []string{"build", "UCI", "--data", unpacked, "--out", t.TempDir(), "--jobs", "1"}
	code := run(t.Context(), args, seen, io.Discard, func(asked tuning) { limit = asked.jobs })
	if code != exitDone || limit != 1 || seen.count != before {
		t.Errorf("got exit code %d, a limit of %d, and %d of %d processors", code, limit, seen.count, before)
	}
}
