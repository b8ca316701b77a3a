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

	"daghar/internal/files/disk"
)

// Exit codes.
const (
	exitDone        = 0
	exitFailed      = 1
	exitUsage       = 2
	exitInterrupted = 130
	exitPipeClosed  = 141 // as a shell reports a program that SIGPIPE has ended
)

func main() {
	ctx := catchSignals()
	ballast := paceCollector()
	code := run(ctx, os.Args[1:], os.Stdout, os.Stderr, tuneRuntime)
	runtime.KeepAlive(ballast)
	os.Exit(code)
}

// catchSignals returns a context that ends when the program is told to stop, so that a command can remove its temporary files.
func catchSignals() context.Context {
	signal.Notify(make(chan os.Signal, 1), syscall.SIGPIPE) // a write to a closed pipe then fails, and does not kill
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	context.AfterFunc(ctx, stop)        // a second Ctrl-C ends the program at once
	if signal.Ignored(syscall.SIGHUP) { // as under nohup
		return ctx
	}
	ctx, _ = signal.NotifyContext(ctx, syscall.SIGHUP) // it stays caught, as both the terminal and the shell may send it
	return ctx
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
	followsSlurm  bool // its jobs must outlive the terminal, but it cancels them when it is told to stop
}

// littleGarbage is the annotation of a command that allocates little.
const littleGarbage = "little garbage"

// tuneRuntime makes --jobs bound the garbage collector too. It lets a hang-up kill a command that only follows Slurm's jobs.
func tuneRuntime(t tuning) {
	if t.jobs > 0 {
		runtime.GOMAXPROCS(min(t.jobs, runtime.GOMAXPROCS(0)))
	}
	if t.littleGarbage && os.Getenv("GOGC") == "" {
		debug.SetGCPercent(8)
	}
	if t.followsSlurm && !signal.Ignored(syscall.SIGHUP) {
		signal.Reset(syscall.SIGHUP)
	}
}

// A usageError is a mistake on the command line rather than in the data.
type usageError struct{ error }

func usagef(format string, args ...any) error { return usageError{fmt.Errorf(format, args...)} }

// run is the whole program, and the only place where an error becomes an exit code. It tells tune what the command asks,
// and changes no setting of the process itself, so that several runs can share one.
func run(ctx context.Context, args []string, stdout, stderr io.Writer, tune func(tuning)) int {
	ctx, stop := context.WithCancelCause(ctx)
	defer stop(nil)
	result := &resultWriter{to: stdout, through: interruptible(ctx, stdout), stop: stop}
	stdout, stderr = textWriter{result}, textWriter{interruptible(ctx, stderr)}
	root, started := newRootCommand(), false
	root.SetArgs(args)
	root.SetOut(stdout)
	root.SetErr(stderr)
	root.PersistentPreRun = func(cmd *cobra.Command, _ []string) {
		started = true
		jobs, _ := cmd.Flags().GetInt("jobs") // 0 for a command without that flag
		_, little := cmd.Annotations[littleGarbage]
		tune(tuning{jobs: jobs, littleGarbage: little, followsSlurm: cmd.Flags().Changed("slurm")})
	}
	cmd, err := root.ExecuteContextC(ctx)
	lost, isLost := errors.AsType[lostResult](context.Cause(ctx))
	switch {
	case errors.Is(lost.error, syscall.EPIPE): // the reader has seen enough, as `head` has
		return exitPipeClosed
	case isLost:
		fmt.Fprintf(stderr, "error: standard output cannot be written (%v); send it to another file\n", disk.Cause(lost.error))
		return exitFailed
	case err == nil && !result.failed.Load():
		return exitDone
	case ctx.Err() != nil:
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
