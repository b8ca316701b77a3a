package fetch

import (
	"bytes"
	"context"
	"crypto/sha256"
	"fmt"
	"math/rand/v2"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"daghar/internal/datasets/catalog"
	"daghar/internal/files/archive"
	"daghar/internal/files/disk"
	"daghar/internal/files/source"
)

func madeUpZip(t *testing.T, seed byte) []byte {
	t.Helper()
	content, file := make([]byte, 100_000), &bytes.Buffer{}
	_, _ = rand.NewChaCha8([32]byte{seed}).Read(content)
	if err := archive.Zip(file, archive.Stored, []archive.Member{archive.Bytes("data.bin", content)}); err != nil {
		t.Fatal(err)
	}
	return file.Bytes()
}

// A rig is a client, and a server that answers each request with the next of some handlers.
type rig struct {
	*Client
	mu       sync.Mutex
	ranges   []string
	pauses   []time.Duration
	warnings []string
}

func newRig(t *testing.T, answers ...http.HandlerFunc) *rig {
	r := &rig{Client: NewClient(t.TempDir())}
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, request *http.Request) {
		r.mu.Lock()
		answer := answers[min(len(r.ranges), len(answers)-1)]
		r.ranges = append(r.ranges, request.Header.Get("Range"))
		r.mu.Unlock()
		answer(w, request)
	}))
	t.Cleanup(server.Close)
	r.Mirror, r.HTTP.Transport, r.Stall = server.URL, server.Client().Transport, 500*time.Millisecond
	r.Sleep = func(_ context.Context, d time.Duration) error { r.pauses = append(r.pauses, d); return nil }
	r.Warn = func(message string) { r.warnings = append(r.warnings, message) }
	return r
}

func (r *rig) fetch(t *testing.T) (Result, error) {
	return r.Fetch(t.Context(), catalog.Source{Folder: "Walks"})
}

func serve(file []byte) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		http.ServeContent(w, r, "", time.Time{}, bytes.NewReader(file))
	}
}

func cutAfter(file []byte, n int, stall bool) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		w.Header().Set("Content-Length", fmt.Sprint(len(file)))
		_, _ = w.Write(file[:n])
		if w.(http.Flusher).Flush(); stall {
			<-r.Context().Done()
		}
	}
}

func refuse(status int, retryAfter string) http.HandlerFunc {
	return func(w http.ResponseWriter, _ *http.Request) {
		w.Header().Set("Retry-After", retryAfter)
		w.WriteHeader(status)
	}
}

func TestDownloadsThatEndWell(t *testing.T) {
	file, second := madeUpZip(t, 1), time.Second
	redirect := func(w http.ResponseWriter, r *http.Request) { http.Redirect(w, r, "/elsewhere", http.StatusFound) }
	type answers = []http.HandlerFunc
	for name, c := range map[string]struct {
		answers answers
		ranges  []string
		pauses  []time.Duration
	}{
		"plain":         {answers{serve(file)}, []string{""}, nil},
		"redirect":      {answers{redirect, serve(file)}, []string{"", ""}, nil},
		"cut":           {answers{cutAfter(file, 500, false), serve(file)}, []string{"", "bytes=500-"}, []time.Duration{second}},
		"stall":         {answers{cutAfter(file, 700, true), serve(file)}, []string{"", "bytes=700-"}, []time.Duration{second}},
		"ignores Range": {answers{cutAfter(file, 500, false), cutAfter(file, len(file), false)}, []string{"", "bytes=500-"}, nil},
		"busy": {
			answers{refuse(503, ""), refuse(503, "soon"), refuse(429, "30"), serve(file)},
			[]string{"", "", "", ""}, []time.Duration{second, 2 * second, 30 * second},
		},
		"changed midway": {answers{cutAfter(madeUpZip(t, 2), 500, false), serve(file)}, []string{"", "bytes=500-", ""}, nil},
	} {
		t.Run(name, func(t *testing.T) {
			r := newRig(t, c.answers...)
			result, err := r.fetch(t)
			if got, _ := os.ReadFile(filepath.Join(r.Data, "Walks", "Walks.zip")); err != nil || !bytes.Equal(got, file) {
				t.Fatalf("got %d bytes and %v", len(got), err)
			}
			if !slices.Equal(r.ranges, c.ranges) || c.pauses != nil && !slices.Equal(r.pauses, c.pauses) {
				t.Errorf("asked for %q with pauses of %v", r.ranges, r.pauses)
			}
			if left, _ := os.ReadDir(filepath.Dir(result.Path)); len(left) != 1 {
				t.Errorf("left %v", left)
			}
		})
	}
}

func TestFailuresLeaveNoArchive(t *testing.T) {
	damaged := madeUpZip(t, 1)
	damaged[5000]++
	for want, answer := range map[string]http.HandlerFunc{
		"404 Not Found;":      refuse(404, ""),
		"6 times in a row":    refuse(503, ""),
		"a pause of 2h":       refuse(429, "7200"),
		"a web page":          serve([]byte("<!DOCTYPE html><title>Sign in</title>")),
		"not a whole archive": serve(damaged),
		"connection broke":    cutAfter(damaged, 500, false),
	} {
		r := newRig(t, answer)
		_, err := r.fetch(t)
		for _, part := range []string{want, r.Mirror + "/Walks/Walks.zip", filepath.Join(r.Data, "Walks", "Walks.zip")} {
			if err == nil || !strings.Contains(err.Error(), part) {
				t.Errorf("want %q in %v", part, err)
			}
		}
		if source.Present(filepath.Join(r.Data, "Walks")) {
			t.Errorf("%s: the dataset counts as present", want)
		}
	}
}

func TestALaterRunResumes(t *testing.T) {
	file := madeUpZip(t, 1)
	r := newRig(t, cutAfter(file, 900, false), serve(file))
	r.Tries = 1
	if _, err := r.fetch(t); err == nil {
		t.Fatal("the cut passed")
	}
	for range 2 {
		if _, err := r.fetch(t); err != nil || !slices.Equal(r.ranges, []string{"", "bytes=900-"}) {
			t.Errorf("asked for %q and got %v", r.ranges, err)
		}
	}
}

func TestAChangedArchiveIsAWarning(t *testing.T) {
	r := newRig(t, serve(madeUpZip(t, 1)), serve(madeUpZip(t, 1)), serve(madeUpZip(t, 2)))
	r.Force = true
	for _, warnings := range []int{0, 0, 1} {
		result, err := r.fetch(t)
		sums, _ := disk.ReadSums(filepath.Join(r.Data, disk.SumsFile))
		if err != nil || len(r.warnings) != warnings || !disk.Holds(result.Path, sums["Walks/Walks.zip"]) {
			t.Errorf("got %v, %q and %v", err, r.warnings, sums)
		}
	}
}

func TestOtherKindsOfArchive(t *testing.T) {
	var tar bytes.Buffer
	if err := archive.TarGz(&tar, []archive.Member{archive.Bytes("data.txt", []byte("1 2 3"))}); err != nil {
		t.Fatal(err)
	}
	for _, c := range []struct {
		url     string
		answers []http.HandlerFunc
		want    string // in the path, a warning or the error
	}{
		{"a.tar.gz", []http.HandlerFunc{serve(tar.Bytes())}, "Walks.tar.gz [] <nil>"},
		{"a.tar.gz", []http.HandlerFunc{serve(tar.Bytes()[:tar.Len()-1])}, "not a whole archive"},
		{"a.rar", []http.HandlerFunc{serve([]byte("Rar!\x1A\x07\x00"))}, "`unrar x`] <nil>"},
		{"a.rar", []http.HandlerFunc{serve([]byte("<html>"))}, "a web page"},
		{"a.rar", []http.HandlerFunc{http.NotFound, serve(madeUpZip(t, 1))}, "Walks.zip [] <nil>"},
	} {
		r := newRig(t, c.answers...)
		result, err := r.Fetch(t.Context(), catalog.Source{Folder: "Walks", URL: c.url})
		if got := fmt.Sprintln(result.Path, r.warnings, err); !strings.Contains(got, c.want) ||
			disk.Exists(result.Path) != (err == nil) {
			t.Errorf("want %q in %s", c.want, got)
		}
	}
}

func TestCookiesFollowRedirects(t *testing.T) {
	r := newRig(t, func(w http.ResponseWriter, request *http.Request) {
		if _, err := request.Cookie("visit"); err == nil {
			serve(madeUpZip(t, 1))(w, request)
			return
		}
		http.SetCookie(w, &http.Cookie{Name: "visit", Value: "1", Path: "/"})
		http.Redirect(w, request, "/file", http.StatusFound)
	})
	if _, err := r.fetch(t); err != nil {
		t.Error(err)
	}
}

func TestAnotherChecksumThanTheKnownOneIsAWarning(t *testing.T) {
	file := madeUpZip(t, 1)
	right, wrong := fmt.Sprintf("%x", sha256.Sum256(file)), strings.Repeat("0", 64)
	for _, c := range []struct {
		url, known string
		warnings   int
	}{{"a.zip", right, 0}, {"a.zip", "", 0}, {"a.zip", wrong, 1}, {"a.tar.gz", wrong, 0}} { // the last comes repacked as a zip
		r := newRig(t, serve(file))
		result, err := r.Fetch(t.Context(), catalog.Source{Folder: "Walks", URL: c.url, SHA256: c.known})
		if err != nil || !disk.Holds(result.Path, right) || len(r.warnings) != c.warnings {
			t.Errorf("%+v: got %v and %q", c, err, r.warnings)
		}
		for _, warning := range r.warnings {
			if !strings.Contains(warning, result.Path) || !strings.Contains(warning, right) || !strings.Contains(warning, wrong) {
				t.Errorf("want the file and both checksums in %q", warning)
			}
		}
	}
}
