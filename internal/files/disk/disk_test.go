package disk

import (
	"errors"
	"io"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"sync"
	"testing"
)

// abcSum is the SHA-256 of "abc", the first example of the standard.
const abcSum = "ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad"

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func put(t *testing.T, content string, path ...string) string {
	t.Helper()
	_, err := WriteBytes(filepath.Join(path...), []byte(content))
	check(t, err)
	return filepath.Join(path...)
}

func requireContent(t *testing.T, want string, path ...string) {
	t.Helper()
	if got, err := os.ReadFile(filepath.Join(path...)); err != nil || string(got) != want {
		t.Fatalf("%s: got %.200q and %v, want %.200q", filepath.Join(path...), got, err, want)
	}
}

func TestWriteMakesFoldersAndGivesTheSum(t *testing.T) {
	path := filepath.Join(t.TempDir(), "a", "b", "file")
	if sum, err := WriteBytes(path, []byte("abc")); err != nil || sum != abcSum {
		t.Errorf("got %s and %v", sum, err)
	}
	requireContent(t, "abc", path)
	if !Holds(path, abcSum) || Holds(put(t, "abd", path), abcSum) || Holds(path+".missing", "") {
		t.Error("Holds must be true for the file with that sum alone")
	}
}

func TestWriteOfAFileLargeEnoughForWriteback(t *testing.T) {
	content := strings.Repeat("0123456789", 500_000)
	requireContent(t, content, put(t, content, t.TempDir(), "file"))
}

func TestWritePassesOnAnError(t *testing.T) {
	_, err := Write(filepath.Join(t.TempDir(), "file"), func(io.Writer) error { return io.ErrShortWrite })
	if !errors.Is(err, io.ErrShortWrite) {
		t.Errorf("got %v", err)
	}
}

func TestReplaceLeavesNoTemporaryFile(t *testing.T) {
	dir := t.TempDir()
	check(t, Replace(put(t, "old and longer", dir, "file"), []byte("new")))
	requireContent(t, "new", dir, "file")

	put(t, "kept", dir, "folder", "file")
	if Replace(filepath.Join(dir, "folder"), []byte("new")) == nil {
		t.Error("a folder was replaced")
	}
	requireContent(t, "kept", dir, "folder", "file")
	if entries, _ := os.ReadDir(dir); len(entries) != 2 {
		t.Errorf("got %v", entries)
	}
}

func TestSwapReplacesAWholeFolder(t *testing.T) {
	t.Chdir(t.TempDir())
	for _, name := range []string{"first", "second"} {
		put(t, name, "fresh", name)
		check(t, Swap("fresh", "target", "backup"))
		requireContent(t, name, "target", name)
	}
	if Exists("target/first") {
		t.Error("a file of the old folder is left")
	}
	if err := Swap("missing", "target", "other backup"); !errors.Is(err, fs.ErrNotExist) {
		t.Errorf("got %v", err)
	}
	requireContent(t, "second", "target", "second")
}

func TestRestoreActsOnlyIfTheTargetIsMissing(t *testing.T) {
	t.Chdir(t.TempDir())
	for _, content := range []string{"old", "stale"} {
		put(t, content, "backup", "file")
		check(t, Restore("target", "backup"))
		requireContent(t, "old", "target", "file")
	}
}

func TestRestoreBringsBackFilesThatMovedOneByOne(t *testing.T) {
	t.Chdir(t.TempDir())
	put(t, "a", "target", "folder", "a")
	check(t, moveFiles("target", halfway("backup")))
	put(t, "b", "target", "folder", "b") // as if the move had been stopped before this file
	check(t, Restore("target", "backup"))
	requireContent(t, "a", "target", "folder", "a")
	requireContent(t, "b", "target", "folder", "b")
	if Exists(halfway("backup")) {
		t.Error("the backup is left")
	}
}

func TestSumsHaveTheFormatOfSha256sum(t *testing.T) {
	path, want := filepath.Join(t.TempDir(), SumsFile), Sums{"b/with space.zip": abcSum, "a.zip": abcSum}
	if got, err := ReadSums(path); err != nil || got == nil || len(got) > 0 {
		t.Errorf("with no file, got %v and %v", got, err)
	}
	check(t, want.Write(path))
	requireContent(t, abcSum+"  a.zip\n"+abcSum+"  b/with space.zip\n", path)

	put(t, abcSum+" *a.zip\r\n\r\n"+abcSum+"  b/with space.zip", path)
	if got, err := ReadSums(path); err != nil || !maps.Equal(got, want) {
		t.Errorf("got %v and %v", got, err)
	}
	if _, err := ReadSums(put(t, abcSum+"  a.zip\nnonsense\n", path)); err == nil || !strings.HasPrefix(err.Error(), path+":2:") {
		t.Errorf("got %v", err)
	}
}

func TestSumsThatAreAddedAtOnceAreAllKept(t *testing.T) {
	path, want := filepath.Join(t.TempDir(), SumsFile), Sums{"a": abcSum, "b": abcSum, "c": abcSum, "d": abcSum}
	var group sync.WaitGroup
	for name, sum := range want {
		group.Go(func() {
			if err := AddSum(path, name, sum); err != nil {
				t.Error(err)
			}
		})
	}
	group.Wait()
	if got, err := ReadSums(path); err != nil || !maps.Equal(got, want) {
		t.Errorf("got %v and %v", got, err)
	}
}

func TestFingerprintSeesEveryChange(t *testing.T) {
	dir := t.TempDir()
	path := put(t, "abc", dir, "folder", "a.csv")
	changes := []func(){
		func() { put(t, "abcd", path) },
		func() { put(t, "", dir, "b.csv") },
		func() { check(t, os.Rename(filepath.Join(dir, "b.csv"), filepath.Join(dir, "c.csv"))) },
		func() { check(t, os.Remove(filepath.Join(dir, "c.csv"))) },
	}
	if runtime.GOOS == "linux" || runtime.GOOS == "darwin" { // only these tell the time of the last change
		changes = append(changes, func() {
			info, err := os.Stat(path)
			check(t, err)
			check(t, os.Chtimes(put(t, "dcba", path), info.ModTime(), info.ModTime()))
		})
	}
	for i, change := range changes {
		before := Fingerprint(dir)
		if Fingerprint(dir) != before {
			t.Errorf("before change %d, the fingerprint is not stable", i)
		}
		if change(); Fingerprint(dir) == before {
			t.Errorf("change %d is not seen", i)
		}
	}
}
