// Command daghar turns raw accelerometer and gyroscope datasets into views that can be compared.
package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"runtime"
	"runtime/debug"
	"strings"
	"syscall"

	"github.com/spf13/cobra"
)

// Exit codes.
const (
	exitDone        = 0
	exitFailed      = 1
	exitUsage       = 2
	exitInterrupted = 130
)

func main() {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	context.AfterFunc(ctx, stop) // a second Ctrl-C ends the program at once
	ballast := paceCollector()
	code := run(ctx, os.Args[1:], os.Stdout, os.Stderr, tuneRuntime)
	runtime.KeepAlive(ballast)
	os.Exit(code)
}

// paceCollector lets garbage grow to 32 MiB plus a quarter of the live heap, unless GOGC is set. Go's default would collect after
// every few files, and let a large heap double. The ballast is never written to, so it takes no physical memory.
func paceCollector() (ballast []byte) {
	if os.Getenv("GOGC") != "" {
		return nil
	}
	debug.SetGCPercent(25)
	return make([]byte, 128<<20)
}

// A tuning is what a command asks of Go's runtime.
type tuning struct {
	jobs          int  // 0 for all processors
	littleGarbage bool // collecting more often costs it nothing
}

// littleGarbage is the annotation of a command that allocates little.
const littleGarbage = "little garbage"

// tuneRuntime makes --jobs bound the garbage collector too.
func tuneRuntime(t tuning) {
	if t.jobs > 0 {
		runtime.GOMAXPROCS(min(t.jobs, runtime.GOMAXPROCS(0)))
	}
	if t.littleGarbage && os.Getenv("GOGC") == "" {
		debug.SetGCPercent(8)
	}
}

// A usageError is a mistake on the command line rather than in the data.
type usageError struct{ error }

func usagef(format string, args ...any) error { return usageError{fmt.Errorf(format, args...)} }

// run is the whole program, and the only place where an error becomes an exit code. It tells tune what the command asks,
// and changes no setting of the process itself, so that several runs can share one.
func run(ctx context.Context, args []string, stdout, stderr io.Writer, tune func(tuning)) int {
	stdout, stderr = textWriter{stdout}, textWriter{stderr}
	root, started := newRootCommand(), false
	root.SetArgs(args)
	root.SetOut(stdout)
	root.SetErr(stderr)
	root.PersistentPreRun = func(cmd *cobra.Command, _ []string) {
		started = true
		jobs, _ := cmd.Flags().GetInt("jobs") // 0 for a command without that flag
		_, little := cmd.Annotations[littleGarbage]
		tune(tuning{jobs, little})
	}
	cmd, err := root.ExecuteContextC(ctx)
	if err == nil {
		return exitDone
	}
	if ctx.Err() != nil {
		fmt.Fprintln(stderr, "interrupted")
		return exitInterrupted
	}
	if _, isUsage := errors.AsType[usageError](err); isUsage || !started {
		fmt.Fprintf(stderr, "error: %s\nSee `%s --help`.\n", strings.TrimSpace(err.Error()), cmd.CommandPath())
		return exitUsage
	}
	for line := range strings.Lines(err.Error()) {
		fmt.Fprintln(stderr, "error:", strings.TrimSuffix(line, "\n"))
	}
	return exitFailed
}
