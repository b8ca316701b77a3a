package main

import (
	"net/http"
	"net/http/httptest"
	"path/filepath"
	"strings"
	"testing"
)

func TestFromAMirrorToARelease(t *testing.T) {
	mirror := httptest.NewServer(http.FileServer(http.Dir(zipped)))
	defer mirror.Close()
	var sums []string
	for _, jobs := range []string{"1", "4"} {
		data, out, to := t.TempDir(), t.TempDir(), filepath.Join(t.TempDir(), "release")
		exits(t, exitDone, "Licence: ", "fetch", "UCI", "WISDM", "--data", data, "--mirror", mirror.URL)
		succeeds(t, "build", "--data", data, "--out", out, "--jobs", jobs, "--profile", "published")
		exits(t, exitFailed, "view of KuHar is missing", "release", "--out", out, "--to", to)
		for range 2 {
			succeeds(t, "release", "UCI", "WISDM", "--out", out, "--to", to)
		}
		if card := readFile(t, to, "DATACARD.md"); !strings.Contains(card, "| UCI | published |") {
			t.Error(card)
		}
		sums = append(sums, readFile(t, to, "SHA256SUMS"))

		exits(t, exitFailed, "is no part of a release", "release", "UCI", "--out", out, "--to", data, "--overwrite")
		writeFile(t, "", out, "baseline_view/UCI/test.csv")
		exits(t, exitFailed, "test.csv", "release", "UCI", "--out", out, "--to", to)
		requireSame(t, sums[0], readFile(t, to, "SHA256SUMS"))
	}
}
