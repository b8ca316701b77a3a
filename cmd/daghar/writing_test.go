//go:build unix

package main

import (
	"context"
	"io"
	"io/fs"
	"os"
	"os/exec"
	"os/signal"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"syscall"
	"testing"
	"time"

	"daghar/internal/files/disk"
)

// writers returns, for each command that writes a file, quick arguments that lack only the file's path.
func writers(out string) [][]string {
	return [][]string{
		{"report", "--out", out, "--html"},
		{"train", "--out", out, "--view", "standardized", "--model", "mlp2:epochs=1", "--save"},
		{"evaluate", "--out", out, "--model", "knn", "--domain", "time", "--results"},
	}
}

func requireEntries(t *testing.T, dir string, want ...string) {
	t.Helper()
	entries, err := os.ReadDir(dir)
	check(t, err)
	var got []string
	for _, entry := range entries {
		got = append(got, entry.Name())
	}
	requireSame(t, want, got)
}

func TestNoOutputReplacesAnInput(t *testing.T) {
	out, dir := built(t, "UCI"), t.TempDir()
	before, part := viewSums(t, out), filepath.Join(out, "standardized_view", "UCI", "test.csv")
	soft, hard := filepath.Join(dir, "soft"), filepath.Join(dir, "hard")
	check(t, os.Symlink(part, soft))
	check(t, os.Link(part, hard))
	for _, args := range slices.Concat(writers(out), writers(filepath.Join(out, "standardized_view"))) {
		for _, input := range []string{part, soft, hard, out + "/baseline_view/../manifest.json"} {
			exits(t, exitFailed, input+": is an input", append(args, input, "--overwrite")...)
		}
	}
	requireSame(t, before, viewSums(t, out))

	data, scores := copyOf(t, zipped, "UCI"), filepath.Join(dir, "scores.csv")
	recipe := writeFile(t, succeeds(t, "recipe", "UCI").stdout, dir, "uci.yaml")
	succeeds(t, append(writers(out)[2], scores)...)
	for _, input := range []string{filepath.Join(data, "UCI", "UCI.zip"), recipe, scores} {
		exits(t, exitFailed, "is an input",
			"report", "--out", out, "--data", data, "--recipe", recipe, "--results", scores, "--html", input, "--overwrite")
	}
}

func TestAFileOfAnotherKindNeedsOverwrite(t *testing.T) {
	for _, args := range writers(built(t, "UCI")) {
		dir := t.TempDir()
		path := writeFile(t, "<!DOCTYPE html>\n<title>daghar notes</title>\n", dir, "notes")
		exits(t, exitFailed, "replace it with --overwrite", append(args, path)...)
		succeeds(t, append(args, path, "--overwrite")...)
		succeeds(t, append(args, path)...) // it is now an earlier result
		requireEntries(t, dir, "notes")
	}
}

func TestThePagesOfEveryReleaseAreRecognised(t *testing.T) {
	const head = "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n"
	_, timelines, _ := strings.Cut(readFile(t, "../../internal/learning/predict/page.html"), "-}}\n")
	for _, page := range []string{head + "<title>daghar report</title>", head + "<title>daghar timelines</title>", timelines} {
		if !startsPage([]byte(page)) {
			t.Errorf("%.400q is not recognised", page)
		}
	}
}

func TestAPipeIsNeverReplaced(t *testing.T) {
	out, pipe := built(t, "UCI"), filepath.Join(t.TempDir(), "manifest.json")
	check(t, syscall.Mkfifo(pipe, 0o666))
	for _, args := range append(writers(out), []string{"release", "UCI", "--out", out, "--to"}) {
		exits(t, exitFailed, pipe, append(args, pipe, "--overwrite")...)
	}
	exits(t, exitFailed, pipe, "sample", pipe)
	exits(t, exitFailed, "is a pipe", "build", "UCI", "--data", unpacked, "--out", filepath.Dir(pipe), "--overwrite")
	if info, err := os.Lstat(pipe); err != nil || info.Mode().Type() != fs.ModeNamedPipe {
		t.Errorf("the pipe is now %v, %v", info, err)
	}
}

func TestASecondWriterIsRefused(t *testing.T) {
	out, dir := built(t, "UCI"), t.TempDir()
	path := filepath.Join(dir, "result")
	lock, err := disk.LockBeside(path)
	check(t, err)
	for _, args := range append(writers(out), []string{"release", "UCI", "--out", out, "--to"}) {
		exits(t, exitFailed, "another daghar is writing it", append(args, path)...)
	}
	lock.Release()
	requireEntries(t, dir)
}

// atOnce runs commands side by side, and returns their exit codes.
func atOnce(t *testing.T, commands ...[]string) []int {
	t.Helper()
	codes := make([]int, len(commands))
	var group sync.WaitGroup
	for i, args := range commands {
		group.Go(func() { codes[i] = daghar(t.Context(), args...).code })
	}
	group.Wait()
	return codes
}

func TestTwoReleasesAtOnceLeaveOneWhole(t *testing.T) {
	dir := t.TempDir()
	to := filepath.Join(dir, "packed")
	codes := atOnce(t, []string{"release", "UCI", "--to", to, "--out", built(t, "UCI", "--seed", "1")},
		[]string{"release", "UCI", "--to", to, "--out", built(t, "UCI", "--seed", "2")})
	sums, err := disk.ReadSums(filepath.Join(to, disk.SumsFile))
	if err != nil || len(sums) != 4 || !slices.Contains(codes, exitDone) {
		t.Fatalf("the exit codes are %v, and the sums %v, %v", codes, sums, err)
	}
	for name, sum := range sums {
		if !disk.Holds(filepath.Join(to, name), sum) {
			t.Errorf("%s is not whole", name)
		}
	}
	requireEntries(t, dir, "packed")
}

func TestTwoSamplesAtOnceDoNotMix(t *testing.T) {
	dir := t.TempDir()
	codes := atOnce(t, []string{"sample", dir, "UCI"}, []string{"sample", dir, "WISDM"})
	requireSame(t, []int{exitDone, exitFailed}, slices.Sorted(slices.Values(codes)))
	requireEntries(t, dir, []string{"UCI", "WISDM"}[slices.Index(codes, exitDone)])
}

type failingWriter struct{ err error }

func (w failingWriter) Write([]byte) (int, error) { return 0, w.err }

func TestAResultThatCannotBePrintedIsAnError(t *testing.T) {
	out := built(t, "UCI")
	for _, args := range [][]string{
		{"--version"}, {"build", "--help"}, {"list"}, {"recipe", "UCI"}, {"table", "UCI", "--data", unpacked}, {"verify", out},
		{"build", "UCI", "--data", unpacked, "--out", out},
	} {
		var stderr strings.Builder
		code := run(t.Context(), args, failingWriter{syscall.ENOSPC}, &stderr, func(tuning) {})
		if code != exitFailed || !strings.Contains(stderr.String(), "standard output cannot be written (no space") {
			t.Errorf("with a full disk, %q exits with %d: %s", args, code, &stderr)
		}
		stderr.Reset()
		code = run(t.Context(), args, failingWriter{syscall.EPIPE}, &stderr, func(tuning) {})
		if code != exitPipeClosed || strings.Contains(stderr.String(), "error") {
			t.Errorf("with a closed pipe, %q exits with %d: %s", args, code, &stderr)
		}
	}
}

// program builds the real program, since only a process has signals and mounts of its own.
func program(t *testing.T) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "daghar")
	if output, err := exec.CommandContext(t.Context(), "go", "build", "-o", path, ".").CombinedOutput(); err != nil {
		t.Fatalf("%v: %s", err, output)
	}
	return path
}

// printing starts a command, and returns once it has printed a byte into a pipe that nobody reads further.
func printing(t *testing.T, args ...string) (*exec.Cmd, io.ReadCloser) {
	t.Helper()
	ctx, cancel := context.WithTimeout(t.Context(), time.Minute)
	t.Cleanup(cancel)
	child := exec.CommandContext(ctx, args[0], args[1:]...)
	var stderr strings.Builder
	child.Stderr = &stderr
	stdout, err := child.StdoutPipe()
	check(t, err)
	check(t, child.Start())
	if _, err := stdout.Read(make([]byte, 1)); err != nil {
		t.Fatalf("%q prints nothing, and ends with %v: %s", args, child.Wait(), &stderr)
	}
	return child, stdout
}

func requireExit(t *testing.T, want int, child *exec.Cmd) {
	t.Helper()
	if err := child.Wait(); child.ProcessState.ExitCode() != want {
		t.Fatalf("%q ends with %v, want exit code %d", child.Args, err, want)
	}
}

func TestTheProcess(t *testing.T) {
	path, model := program(t), filepath.Join(t.TempDir(), "a.model")
	succeeds(t, append(writers(built(t, "UCI"))[1], model, "--channels", "accel")...)
	// The long names make the table longer than a pipe's buffer, so that predict is still at work when it is disturbed.
	longName := strings.Repeat("n", 200)
	raw := writeFile(t, walk(60_000, 50), t.TempDir(), longName, longName+".csv")
	predicting := func(dir string) []string {
		return []string{path, "predict", model, filepath.Dir(filepath.Dir(raw)), "--html", filepath.Join(dir, "page.html")}
	}

	t.Run("leaves no file when its output closes", func(t *testing.T) {
		dir := t.TempDir()
		child, stdout := printing(t, predicting(dir)...)
		check(t, stdout.Close())
		requireExit(t, exitPipeClosed, child)
		requireEntries(t, dir)
	})
	t.Run("leaves no file when the terminal hangs up", func(t *testing.T) {
		if signal.Ignored(syscall.SIGHUP) {
			t.Skip("the tests run under nohup, which the program would inherit")
		}
		dir := t.TempDir()
		child, _ := printing(t, predicting(dir)...)
		check(t, child.Process.Signal(syscall.SIGHUP))
		check(t, child.Process.Signal(syscall.SIGHUP))
		requireExit(t, exitInterrupted, child)
		requireEntries(t, dir)
	})
	t.Run("goes on under nohup", func(t *testing.T) {
		dir := t.TempDir()
		child, stdout := printing(t, append([]string{"nohup"}, predicting(dir)...)...)
		check(t, child.Process.Signal(syscall.SIGHUP))
		_, err := io.Copy(io.Discard, stdout)
		check(t, err)
		requireExit(t, exitDone, child)
		requireEntries(t, dir, "page.html")
	})
	t.Run("builds again over an overlay's lower layer", func(t *testing.T) {
		dir := t.TempDir()
		inOverlay := func(args ...string) ([]byte, error) {
			const script = `mkdir -p upper work both &&
				mount -t overlay -o lowerdir=lower,upperdir=upper,workdir=work,userxattr overlay both && exec "$@"`
			child := exec.CommandContext(t.Context(), "unshare", append([]string{"-Urm", "sh", "-c", script, "sh"}, args...)...)
			child.Dir = dir
			return child.CombinedOutput()
		}
		t.Cleanup(func() { _ = os.Chmod(filepath.Join(dir, "work", "work"), 0o700) }) // the kernel makes it unreadable
		succeeds(t, "build", "UCI", "--data", unpacked, "--out", filepath.Join(dir, "lower", "views"))
		if output, err := inOverlay("true"); err != nil {
			t.Skipf("no overlay can be mounted here: %v: %s", err, output)
		}
		if output, err := inOverlay(path, "build", "UCI", "--data", unpacked, "--out", "both/views", "--seed", "7"); err != nil {
			t.Fatalf("%v: %s", err, output)
		}
		requireSame(t, viewSums(t, built(t, "UCI", "--seed", "7")), viewSums(t, filepath.Join(dir, "upper", "views")))
	})
}

func TestABuildDoesNotReplaceItsRecipe(t *testing.T) {
	out, text := t.TempDir(), succeeds(t, "recipe", "UCI").stdout
	recipe := writeFile(t, text, out, "manifest.json")
	exits(t, exitFailed, "is an input", "build", "--recipe", recipe, "--data", unpacked, "--out", out, "--overwrite")
	requireSame(t, text, readFile(t, recipe))
}
