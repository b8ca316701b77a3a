package sample

import (
	"archive/zip"
	"bytes"
	"io/fs"
	"maps"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"daghar/internal/datasets/catalog"
	"daghar/internal/numeric/random"
)

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// writtenUCI writes that dataset alone, and returns its folder.
func writtenUCI(t *testing.T, options Options) string {
	t.Helper()
	dir := t.TempDir()
	options.Folders = []string{"UCI"}
	folders, err := Write(dir, options)
	if entries, _ := os.ReadDir(dir); err != nil || !slices.Equal(folders, options.Folders) || len(entries) != 1 {
		t.Fatalf("got %v, %v and the folders %v", folders, err, entries)
	}
	return filepath.Join(dir, "UCI")
}

func contents(t *testing.T, files fs.FS) map[string][]byte {
	t.Helper()
	all := map[string][]byte{}
	check(t, fs.WalkDir(files, ".", func(path string, entry fs.DirEntry, err error) error {
		if err == nil && !entry.IsDir() {
			all[path], err = fs.ReadFile(files, path)
		}
		return err
	}))
	return all
}

func TestEverySourceOfTheCatalogHasALayout(t *testing.T) {
	sources, err := catalog.Load()
	check(t, err)
	want, got := map[string]bool{}, map[string]bool{}
	for _, s := range sources {
		want[s.Folder] = s.Extension() == ".tar.gz"
	}
	for _, l := range layouts() {
		got[l.folder] = l.tar
	}
	if !maps.Equal(got, want) {
		t.Errorf("got these folders, true for a tar.gz: %v, want %v", got, want)
	}
}

func TestTheZipHoldsTheUnpackedFiles(t *testing.T) {
	want := contents(t, os.DirFS(writtenUCI(t, Options{})))
	download, err := zip.OpenReader(filepath.Join(writtenUCI(t, Options{Zipped: true}), "UCI.zip"))
	check(t, err)
	defer download.Close()
	const files = 2*(Users+2) + 1 // two sensors in each experiment, and the labels
	if got := contents(t, download); len(got) != files || !maps.EqualFunc(got, want, bytes.Equal) {
		t.Errorf("the %d files of the zip differ from the %d unpacked ones; want %d", len(got), len(want), files)
	}
}

func TestScaleMultipliesTheLength(t *testing.T) {
	rows := func(scale int) float64 {
		text, err := os.ReadFile(filepath.Join(writtenUCI(t, Options{Scale: scale}), "RawData", "acc_exp01_user01.txt"))
		check(t, err)
		return float64(bytes.Count(text, []byte{'\n'}))
	}
	if ratio := rows(2) / rows(0); math.Abs(ratio-2) > 0.01 {
		t.Errorf("got %v times the rows, want 2", ratio)
	}
}

func TestWriteRefusesAFolderWithFiles(t *testing.T) {
	dir := t.TempDir()
	check(t, os.WriteFile(filepath.Join(dir, "mine.csv"), nil, 0o666))
	_, err := Write(dir, Options{})
	if entries, _ := os.ReadDir(dir); err == nil || !strings.Contains(err.Error(), "is not empty") || len(entries) != 1 {
		t.Errorf("got %v and %v", err, entries)
	}
}

func TestTheMeanAccelerationIsGravity(t *testing.T) {
	const rate, samples = 50, 5000
	for a := sit; a <= cycle; a++ {
		var mean vector
		m := newMotion(a, random.Seed(1), "")
		for i := range samples {
			for axis, x := range m.accelAt(float64(i) / rate).inG() {
				mean[axis] += x / samples
			}
		}
		if magnitude := math.Hypot(math.Hypot(mean[0], mean[1]), mean[2]); math.Abs(magnitude-1) > 0.01 {
			t.Errorf("activity %d: the mean has a magnitude of %v g, want 1", a, magnitude)
		}
	}
}
