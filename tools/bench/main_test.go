//go:build unix

package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
	"testing/fstest"
)

func TestCommandGivesPeakMemoryInBytesOrTheOutputOfAFailure(t *testing.T) {
	if peak, err := command("sh", "-c", "true")(); err != nil || peak < 1e5 || peak > 1e9 {
		t.Errorf("a shell took %v bytes: %v", peak, err)
	}
	if _, err := command("sh", "-c", "echo broken; exit 3")(); err == nil || !strings.Contains(err.Error(), "status 3\nbroken") {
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

func TestReportGivesMediansAndRatios(t *testing.T) {
	var text strings.Builder
	err := report(&text, []*benchmark{
		{name: "default", seconds: []float64{9, 2, 1}, peaks: []float64{80e6, 90e6, 10e6}},
		{name: "copy", seconds: []float64{0.5, 0.4, 3}, peaks: []float64{0, 0, 0}},
	})
	const want = "Medians of 3 Seconds Times default Peak MB default 2.00 1.00 80 copy 0.50 0.25 -"
	if err != nil || strings.Join(strings.Fields(text.String()), " ") != want {
		t.Errorf("got\n%s%v", &text, err)
	}
}
