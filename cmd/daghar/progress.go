package main

import (
	"fmt"
	"io"
	"os"
	"sync"
	"sync/atomic"
	"time"

	"github.com/vbauerster/mpb/v8"
	"github.com/vbauerster/mpb/v8/decor"

	"daghar/internal/run/work"
)

// progress draws a bar for each running task. If the output is not a terminal, it logs a task's status every 15 seconds
// instead, so that the log of a long run shows that it is alive.
type progress struct {
	w         io.Writer // what is written here appears above the bars
	mu        sync.Mutex
	container *mpb.Progress // nil off a terminal
	bars      map[string]*bar
	logged    time.Time
}

type bar struct {
	*mpb.Bar
	status atomic.Pointer[string]
}

func newProgress(w io.Writer) *progress {
	if !isTerminal(w) || os.Getenv("TERM") == "dumb" {
		return &progress{w: w, logged: time.Now()}
	}
	container := mpb.New(mpb.WithOutput(unfiltered(w)), mpb.WithWidth(30))
	return &progress{w: textWriter{container}, container: container, bars: map[string]*bar{}}
}

// task returns the progress of a named task, whose bar is removed when it is done.
func (p *progress) task(name string) work.Progress {
	return func(done float64, status string) { p.report(name, done, status) }
}

// lastingTask returns the progress of a named task whose bar stays until close.
func (p *progress) lastingTask(name string) work.Progress {
	const almostDone = 0.999 // report removes a bar at 1
	return func(done float64, status string) { p.report(name, min(done, almostDone), status) }
}

// report updates a task's bar and status text, and removes the bar when done reaches 1.
func (p *progress) report(task string, done float64, status string) {
	const steps, logEvery = 1000, 15 * time.Second
	p.mu.Lock()
	defer p.mu.Unlock()
	task, status = printable(task), printable(status)
	b := p.bars[task]
	switch {
	case p.container == nil:
		if status != "" && time.Since(p.logged) > logEvery {
			fmt.Fprintf(p.w, "%s: %s\n", task, status)
			p.logged = time.Now()
		}
		return
	case done >= 1:
		if delete(p.bars, task); b != nil {
			b.Abort(true)
		}
		return
	case b == nil:
		b = &bar{}
		b.status.Store(&status)
		var err error
		b.Bar, err = p.container.Add(steps+1, mpb.BarStyle().Build(), // never complete, so that it can be removed
			mpb.PrependDecorators(decor.Name(task, decor.WCSyncSpaceR)),
			mpb.AppendDecorators(decor.Percentage(), decor.Any(func(decor.Statistics) string { return "  " + *b.status.Load() })))
		if err != nil { // the terminal has hung up, and the bars have ended with it
			return
		}
		p.bars[task] = b
	}
	b.status.Store(&status)
	b.SetCurrent(int64(done * steps))
}

func (p *progress) warn(message string) {
	p.mu.Lock()
	defer p.mu.Unlock()
	fmt.Fprintln(p.w, "warning:", message)
}

func (p *progress) close() {
	if p.container == nil {
		return
	}
	for _, b := range p.bars {
		b.Abort(true)
	}
	p.container.Wait()
}
