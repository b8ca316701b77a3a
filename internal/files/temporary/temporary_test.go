package temporary

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func requireNames(t *testing.T, dir string, want ...string) {
	t.Helper()
	entries, err := os.ReadDir(dir)
	check(t, err)
	var got []string
	for _, entry := range entries {
		got = append(got, entry.Name())
	}
	if !slices.Equal(got, want) {
		t.Fatalf("the folder holds %q, want %q", got, want)
	}
}

func TestADiscardedFileLeavesNothing(t *testing.T) {
	dir := t.TempDir()
	scratch, err := Scratch(dir)
	check(t, err)
	beside, err := Beside(filepath.Join(dir, "a"))
	check(t, err)
	scratch.Discard()
	beside.Discard()
	requireNames(t, dir)
}

func TestTheLaterOfTwoFilesTakesThePlace(t *testing.T) {
	dir, name := t.TempDir(), strings.Repeat("n", 250)
	check(t, os.WriteFile(Hidden(filepath.Join(dir, "other"), "ABC.new"), nil, 0o666))
	earlier, err := Beside(filepath.Join(dir, name))
	check(t, err)
	later, err := Beside(filepath.Join(dir, name))
	check(t, err)
	check(t, later.Commit())
	later.Discard()
	if err := earlier.Commit(); err == nil || !strings.Contains(err.Error(), "another daghar") {
		t.Errorf("the earlier file gives %v", err)
	}
	requireNames(t, dir, ".other.ABC.new", name)
}
