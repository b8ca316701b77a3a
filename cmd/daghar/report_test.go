package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func reportOf(t *testing.T, out string, args ...string) string {
	t.Helper()
	file := filepath.Join(t.TempDir(), "report.html")
	succeeds(t, append([]string{"report", "--out", out, "--html", file}, args...)...)
	return readFile(t, file)
}

func requireCounts(t *testing.T, text string, counts map[string]int) {
	t.Helper()
	for part, want := range counts {
		if got := strings.Count(text, part); got != want {
			t.Errorf("%q occurs %d times, want %d", part, got, want)
		}
	}
}

func TestReport(t *testing.T) {
	out := built(t, "UCI", "WISDM", "--format", "npz")
	page := reportOf(t, out, "--data", unpacked, "--dataset", "UCI,WISDM", "--jobs", "3")
	requireCounts(t, page, map[string]int{
		"<svg ": 2*6 + 4, "<img ": 4, `class="heat"`: 2, "<pre>": 2, "user 1609 has no window of run": 1, "://": 0, "ZgotmplZ": 0,
	})
	requireSame(t, page, reportOf(t, out, "--data", unpacked, "--dataset", "UCI,WISDM", "--jobs", "1"))

	check(t, os.Remove(filepath.Join(out, "manifest.json")))
	requireCounts(t, reportOf(t, filepath.Join(out, "baseline_view")), map[string]int{"<img ": 2, "No manifest": 2, `id="audit"`: 0})
}

func TestReportOfOneWindowWithOddNames(t *testing.T) {
	out := study{"<script>/<b>.csv": walk(150, 50)}.builds(t, exitDone, "", "{walk: walk}", "keep")
	page := reportOf(t, out)
	if requireCounts(t, page, map[string]int{"<script>": 0, "<b>,": 0}); !strings.Contains(page, "user &lt;script&gt;") {
		t.Error("the user is not shown")
	}
}

func TestReportOfOneDatasetNeedsNoRawData(t *testing.T) {
	out := built(t, "UCI", "WISDM", "--view", "standardized")
	requireCounts(t, reportOf(t, out, "--dataset", "uci"), map[string]int{"of 1 dataset": 1, "WISDM": 0, `id="audit"`: 0})
	exits(t, exitFailed, "holds no view of KuHar", "report", "--out", out, "--dataset", "KuHar")
}

func TestEveryReaderOfAViewNoticesAChange(t *testing.T) {
	const file, want = "standardized_view/UCI/test.csv", "test.csv: has changed since it was built"
	out, page := built(t, "UCI", "--view", "standardized"), filepath.Join(t.TempDir(), "report.html")
	writeFile(t, strings.ReplaceAll(readFile(t, out, file), ",", ";"), out, file)
	exits(t, exitDone, want, evaluating(out, "--model knn --domain time")...)
	exits(t, exitDone, want, "features", "--out", out, "--set", "kim")
	exits(t, exitDone, want, "report", "--out", out, "--html", page)
	requireCounts(t, readFile(t, page), map[string]int{want: 1, out: 0})
}
