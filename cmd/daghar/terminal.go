package main

import (
	"context"
	"fmt"
	"io"
	"io/fs"
	"os"
	"strings"
	"sync"
	"sync/atomic"
	"time"
	"unicode"
	"unicode/utf8"

	"golang.org/x/term"
)

// A textWriter spells out control codes, so that a name from a file cannot command the terminal. All output goes through
// one. A write must not end within a character.
type textWriter struct{ to io.Writer }

func (w textWriter) Write(text []byte) (int, error) {
	if _, err := io.WriteString(w.to, spellControls(string(text), "\t\n")); err != nil {
		return 0, err
	}
	return len(text), nil
}

// printable is for a name within a line or a cell, where tabs and line ends do harm too.
func printable(name string) string { return spellControls(name, "") }

// spellControls writes codes as \u001b, which means the same within a string of JSON or YAML.
func spellControls(text, kept string) string {
	var out strings.Builder
	for len(text) > 0 {
		r, size := utf8.DecodeRuneInString(text)
		switch {
		case r == utf8.RuneError && size == 1:
			fmt.Fprintf(&out, `\x%02x`, text[0])
		case (unicode.IsControl(r) || unicode.Is(unicode.Bidi_Control, r)) && !strings.ContainsRune(kept, r):
			fmt.Fprintf(&out, `\u%04x`, r)
		default:
			out.WriteString(text[:size])
		}
		text = text[size:]
	}
	return out.String()
}

func unfiltered(w io.Writer) io.Writer {
	if text, ok := w.(textWriter); ok {
		return text.to
	}
	return w
}

// forData gives the writer for a CSV table, whose names stay exact in a file or a pipe.
func forData(w io.Writer) io.Writer {
	if isTerminal(w) {
		return w
	}
	return unfiltered(w)
}

func isTerminal(w io.Writer) bool {
	w = unfiltered(w)
	if result, ok := w.(*resultWriter); ok {
		w = result.to
	}
	file, isFile := w.(*os.File)
	return isFile && term.IsTerminal(int(file.Fd()))
}

// A resultWriter is standard output. Its first failure stops the command, with a lostResult as the cause, so that no command
// needs to check what it prints.
type resultWriter struct {
	to      io.Writer
	through io.Writer // the interruptible form of to
	stop    context.CancelCauseFunc
	failed  atomic.Bool // also if the user had stopped the command before
}

// A lostResult says why standard output did not take a result.
type lostResult struct{ error }

func (w *resultWriter) Write(p []byte) (int, error) {
	n, err := w.through.Write(p)
	if err != nil {
		w.failed.Store(true)
		w.stop(lostResult{err})
	}
	return n, err
}

// interruptible returns a writer that cannot keep a command from stopping, as a pipe does whose reader neither reads nor ends.
func interruptible(ctx context.Context, w io.Writer) io.Writer {
	file, isFile := w.(*os.File)
	if !isFile {
		return w
	}
	info, err := file.Stat()
	if err != nil || info.Mode()&(fs.ModeNamedPipe|fs.ModeSocket) == 0 {
		return w
	}
	return &pipeWriter{to: file, stopped: ctx.Done()}
}

// A pipeWriter gives up a write that blocks after the command was told to stop. The system cannot call such a write back, so
// each runs on a goroutine of its own.
type pipeWriter struct {
	to      io.Writer
	stopped <-chan struct{}

	mu      sync.Mutex
	pending []byte // a copy, which a write that was given up may still read
	gaveUp  bool
}

func (w *pipeWriter) Write(p []byte) (int, error) {
	const patience = time.Second // for a reader that is only slow to take the last lines
	w.mu.Lock()
	defer w.mu.Unlock()
	if w.gaveUp {
		return 0, context.Canceled
	}
	w.pending = append(w.pending[:0], p...)
	var n int
	done := make(chan error, 1)
	go func() {
		var err error
		n, err = w.to.Write(w.pending)
		done <- err
	}()
	select {
	case err := <-done:
		return n, err
	case <-w.stopped:
	}
	select {
	case err := <-done:
		return n, err
	case <-time.After(patience):
		w.gaveUp = true
		return 0, context.Canceled
	}
}
