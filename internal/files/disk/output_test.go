//go:build unix

package disk

import (
	"bytes"
	"context"
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"sync/atomic"
	"syscall"
	"testing"
)

func noteAt(path string, inputs ...string) Target {
	starts := func(top []byte) bool { return bytes.HasPrefix(top, []byte("note")) }
	return Target{Path: path, Flag: "--note", Kind: Kind{Name: "a note", Starts: starts, Streamable: true}, Inputs: inputs}
}

func writeNote(ctx context.Context, target Target) error {
	output, err := target.Claim()
	if err != nil {
		return err
	}
	defer output.Close()
	return output.WriteBytes(ctx, []byte("note 2"))
}

func requireError(t *testing.T, err error, text string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), text) {
		t.Fatalf("got %v, want an error with %q", err, text)
	}
}

func requireNoHiddenFile(t *testing.T) {
	t.Helper()
	if hidden, _ := filepath.Glob(".*"); hidden != nil {
		t.Fatalf("%q are left", hidden)
	}
}

func TestAnInputIsNeverReplaced(t *testing.T) {
	t.Chdir(t.TempDir())
	put(t, "rows", "raw/ann/walk.csv")
	put(t, "rows", "far.csv")
	put(t, "note 1", "named")
	check(t, errors.Join(os.Symlink("raw/ann/walk.csv", "soft"), os.Link("raw/ann/walk.csv", "hard"), os.Symlink("raw/ann", "ann"),
		os.Symlink("../far.csv", "raw/far.csv"), os.Symlink("absent", "raw/a broken link")))
	absolute, err := filepath.Abs("raw/ann/walk.csv")
	check(t, err)
	for _, path := range []string{
		"raw/ann/walk.csv", absolute, "soft", "hard", "ann/walk.csv", "ann/../ann/walk.csv", "new/../ann/walk.csv", "far.csv", "named",
	} {
		target := noteAt(path, "", "absent", "raw", "named")
		target.Overwrite = true
		requireError(t, writeNote(t.Context(), target), path+": is an input")
	}
	requireContent(t, "rows", "raw/ann/walk.csv")
}

func TestOnlyAResultOrAnEmptyFileIsReplacedUnasked(t *testing.T) {
	t.Chdir(t.TempDir())
	for _, path := range []string{put(t, "", "empty"), put(t, "note 1", "earlier"), put(t, "note 1", "raw/earlier"), "new/note"} {
		check(t, writeNote(t.Context(), noteAt(path, "raw")))
		requireContent(t, "note 2", path)
	}
	target := noteAt(put(t, "thesis", "other"))
	requireError(t, writeNote(t.Context(), target),
		"other: is not a note; name another file with --note, or replace it with --overwrite")
	requireContent(t, "thesis", "other")
	target.Overwrite = true
	check(t, writeNote(t.Context(), target))
	requireContent(t, "note 2", "other")

	for path, want := range map[string]string{"raw": "is a folder", "absent/": "is a folder", "other/note": "cannot be written"} {
		requireError(t, writeNote(t.Context(), noteAt(path)), want)
	}
	requireNoHiddenFile(t)
}

func TestALinkIsFollowedAndKept(t *testing.T) {
	t.Chdir(t.TempDir())
	check(t, errors.Join(os.Symlink("new/note", "link"), os.Symlink("loop", "loop")))
	for range 2 { // the link leads to no file at first
		check(t, writeNote(t.Context(), noteAt("link")))
		requireContent(t, "note 2", "new/note")
	}
	if link, err := os.Readlink("link"); err != nil || link != "new/note" {
		t.Errorf("the link is now %q, %v", link, err)
	}
	requireError(t, writeNote(t.Context(), noteAt("loop")), "cannot be written")
}

func TestAPipeIsWrittenToOrRefused(t *testing.T) {
	t.Chdir(t.TempDir())
	check(t, syscall.Mkfifo("pipe", 0o666))
	requireError(t, writeNote(t.Context(), noteAt("pipe")), "no program reads from")

	reader, err := os.OpenFile("pipe", os.O_RDONLY|syscall.O_NONBLOCK, 0)
	check(t, err)
	defer reader.Close()
	check(t, writeNote(t.Context(), noteAt("pipe")))
	if got, err := io.ReadAll(reader); err != nil || string(got) != "note 2" {
		t.Errorf("the pipe gives %q and %v", got, err)
	}

	target := noteAt("pipe")
	target.Overwrite, target.Kind.Streamable = true, false
	requireError(t, writeNote(t.Context(), target), "is a pipe or a device")
	if info, err := os.Lstat("pipe"); err != nil || info.Mode().Type() != fs.ModeNamedPipe {
		t.Errorf("the pipe is now %v, %v", info, err)
	}
}

func TestAFailedResultLeavesTheFileAsItWas(t *testing.T) {
	t.Chdir(t.TempDir())
	output, err := noteAt(put(t, "note 1", "note")).Claim()
	check(t, err)
	if err := output.Write(t.Context(), func(io.Writer) error { return io.ErrNoProgress }); err.Error() != io.ErrNoProgress.Error() {
		t.Errorf("got %v", err)
	}
	requireContent(t, "note 1", "note")

	put(t, "thesis", "note")
	requireError(t, output.WriteBytes(t.Context(), []byte("note 2")), "is not a note")
	requireContent(t, "thesis", "note")
	output.Close()
	requireNoHiddenFile(t)
}

func TestOneProcessAtATimeHoldsAClaim(t *testing.T) {
	t.Chdir(t.TempDir())
	check(t, os.Symlink("note", "link"))
	first, err := noteAt("note").Claim()
	check(t, err)
	requireError(t, writeNote(t.Context(), noteAt("link")), "link: another daghar is writing it")
	first.Close()

	var holders atomic.Int32
	var group sync.WaitGroup
	for range 4 {
		group.Go(func() {
			for range 300 {
				output, err := noteAt("note").Claim()
				if err != nil {
					continue
				}
				if holders.Add(1) > 1 {
					t.Error("two claims are held at once")
				}
				Exists("note") // a system call, during which the others run
				holders.Add(-1)
				output.Close()
			}
		})
	}
	group.Wait()
	requireNoHiddenFile(t)
}
