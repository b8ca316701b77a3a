package main

import (
	"fmt"
	"io"
	"os"
	"sync"

	"github.com/vbauerster/mpb/v8"
	"github.com/vbauerster/mpb/v8/decor"
	"golang.org/x/term"
)

// progress draws a bar for each task under way, if its writer is a terminal. The bars vanish at the end.
type progress struct {
	w         io.Writer // what is written here appears above the bars
	mu        sync.Mutex
	container *mpb.Progress // nil off a terminal
	bars      map[string]*mpb.Bar
}

func newProgress(w io.Writer) *progress {
	if f, ok := w.(*os.File); !ok || !term.IsTerminal(int(f.Fd())) || os.Getenv("TERM") == "dumb" {
		return &progress{w: w}
	}
	container := mpb.New(mpb.WithOutput(w), mpb.WithWidth(40))
	return &progress{w: container, container: container, bars: map[string]*mpb.Bar{}}
}

// set tells how much of a task is done, from 0 to 1.
func (p *progress) set(task string, done float64) {
	const steps = 1000
	if p.container == nil {
		return
	}
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.bars[task] == nil {
		p.bars[task] = p.container.AddBar(steps+1, // never complete, so that close can remove it
			mpb.PrependDecorators(decor.Name(task, decor.WCSyncSpaceR)),
			mpb.AppendDecorators(decor.Percentage()))
	}
	p.bars[task].SetCurrent(int64(min(done, 1) * steps))
}

func (p *progress) warn(message string) { fmt.Fprintln(p.w, "warning:", message) }

func (p *progress) close() {
	if p.container == nil {
		return
	}
	for _, bar := range p.bars {
		bar.Abort(true)
	}
	p.container.Wait()
}
