package fetch

import (
	"bytes"
	"net/http"
	"os"
	"slices"
	"testing"

	"daghar/internal/datasets/catalog"
	"daghar/internal/files/disk"
)

// unsized answers with no length, and ends by closing the connection.
func unsized(content []byte) http.HandlerFunc {
	return func(w http.ResponseWriter, _ *http.Request) {
		w.Header().Set("Transfer-Encoding", "identity")
		_, _ = w.Write(content)
	}
}

func TestABodyWithNoLengthMustProveWhole(t *testing.T) {
	zip, open := madeUpZip(t, 1), append([]byte("Rar!\x1A\x07\x00"), make([]byte, 993)...)
	rar4 := slices.Concat(open, []byte("\xC4\x3D\x7B\x00\x40\x07\x00"))
	rar5 := slices.Concat(open, []byte("\x1D\x77\x56\x51\x03\x05\x04\x00"))
	for name, c := range map[string]struct {
		url    string
		file   []byte
		sent   int
		ranges []string
	}{
		"whole zip":               {"a.zip", zip, len(zip), []string{""}},
		"cut zip":                 {"a.zip", zip, 500, []string{"", "bytes=500-"}},
		"whole RAR 4":             {"a.rar", rar4, len(rar4), []string{""}},
		"whole RAR 5":             {"a.rar", rar5, len(rar5), []string{""}},
		"cut RAR":                 {"a.rar", rar4, 500, []string{"", "bytes=500-"}},
		"RAR with no final block": {"a.rar", open, len(open), []string{"", "bytes=1000-"}},
	} {
		r := newRig(t, unsized(c.file[:c.sent]), serve(c.file))
		result, err := r.Fetch(t.Context(), catalog.Source{Folder: "Walks", URL: c.url})
		if got, _ := os.ReadFile(result.Path); err != nil || !bytes.Equal(got, c.file) || !slices.Equal(r.ranges, c.ranges) {
			t.Errorf("%s: asked for %q, and got %d bytes and %v", name, r.ranges, len(got), err)
		}
	}

	r := newRig(t, unsized(rar4[:500]))
	if result, err := r.Fetch(t.Context(), catalog.Source{Folder: "Walks", URL: "a.rar"}); err == nil || disk.Exists(result.Path) {
		t.Errorf("an archive that is always cut passed: %v", err)
	}
}
