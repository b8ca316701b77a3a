//go:build unix

package main

import (
	"archive/zip"
	"io/fs"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"
	"testing/fstest"
)

func TestCommandGivesPeakMemoryInBytesOrTheMessagesOfAFailure(t *testing.T) {
	if peak, err := command("sh", "-c", "true")(); err != nil || peak < 1e5 || peak > 1e9 {
		t.Errorf("a shell took %v bytes: %v", peak, err)
	}
	if _, err := command("sh", "-c", "echo broken >&2; exit 3")(); err == nil || !strings.Contains(err.Error(), "status 3\nbroken") {
		t.Errorf("got %v", err)
	}
}

func TestReadAndCopy(t *testing.T) {
	dir := t.TempDir()
	if err := os.CopyFS(dir, fstest.MapFS{"data/A/raw.csv": {}, "views/A/train.csv": {Data: []byte("windows")}}); err != nil {
		t.Fatal(err)
	}
	if err := readAndCopy(filepath.Join(dir, "data"), filepath.Join(dir, "views"), filepath.Join(dir, "out")); err != nil {
		t.Fatal(err)
	}
	if text, err := os.ReadFile(filepath.Join(dir, "out/A/train.csv")); string(text) != "windows" {
		t.Errorf("the copy holds %q: %v", text, err)
	}
}

func TestZipDatasets(t *testing.T) {
	dir := t.TempDir()
	if err := os.CopyFS(dir, fstest.MapFS{"data/A/b/raw.csv": {Data: []byte("rows")}, "data/notes.txt": {}}); err != nil {
		t.Fatal(err)
	}
	if err := zipDatasets(filepath.Join(dir, "data"), filepath.Join(dir, "zipped")); err != nil {
		t.Fatal(err)
	}
	packed, err := zip.OpenReader(filepath.Join(dir, "zipped/A/download.zip"))
	if err != nil {
		t.Fatal(err)
	}
	defer packed.Close()
	if text, err := fs.ReadFile(packed, "b/raw.csv"); string(text) != "rows" {
		t.Errorf("the zip holds %q: %v", text, err)
	}
}

func TestReportGivesMediansAndRatios(t *testing.T) {
	build := &benchmark{name: "build", seconds: []float64{9, 2, 1}, peaks: []float64{80e6, 90e6, 10e6}}
	bound := &benchmark{name: "copy", seconds: []float64{0.5, 0.4, 3}, peaks: []float64{0, 0, 0}}
	p := plan{benchmarks: []*benchmark{build, bound}}
	p.compare("build against copy", build, bound, seconds)
	var text strings.Builder
	err := p.report(&text, "builds")
	const want = "builds, medians of 3 Seconds Peak MB build 2.00 80 copy 0.50 - build against copy: 4.00 times"
	if err != nil || strings.Join(strings.Fields(text.String()), " ") != want {
		t.Errorf("got\n%s%v", &text, err)
	}
}

func TestSuitesKeepTheirOrder(t *testing.T) {
	if got, err := suitesNamed("device,long"); err != nil || len(got) != 2 || got[0].name != "long" || got[1].name != "device" {
		t.Errorf("got %v: %v", got, err)
	}
	if _, err := suitesNamed("long,short"); err == nil || !strings.Contains(err.Error(), `"short"`) {
		t.Errorf("got %v", err)
	}
}

func TestAppendFixedEqualsStrconv(t *testing.T) {
	draws := rand.New(rand.NewPCG(1, 2))
	for range 1000 {
		v := draws.NormFloat64() * math.Pow(10, float64(draws.IntN(8)-3))
		if got, want := string(appendFixed(nil, v)), strconv.FormatFloat(v, 'f', 5, 64); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}
