package source

import (
	"bytes"
	"compress/gzip"
	"crypto/sha256"
	"fmt"
	"io"
	"strings"
	"testing"
)

func gzipped(text string) string {
	var b bytes.Buffer
	w := gzip.NewWriter(&b)
	_, _ = io.WriteString(w, text)
	_ = w.Close()
	return b.String()
}

func onlyFile(t *testing.T, name, content string) *File {
	t.Helper()
	tree, err := Open(folder(t, name, content), nil)
	if err != nil {
		t.Fatal(err)
	}
	return tree.Files[0]
}

// topOf gives the start of a file's text, and then its sum.
func topOf(t *testing.T, f *File) (top, sum string, err error) {
	t.Helper()
	r, err := f.Open()
	if err != nil {
		t.Fatal(err)
	}
	defer r.Close()
	text, _, err := r.Text()
	if err != nil {
		return "", "", err
	}
	start, err := io.ReadAll(io.LimitReader(text, 100))
	if err == nil {
		sum, err = r.Sum()
	}
	return string(start), sum, err
}

func TestJSONIsText(t *testing.T) {
	lines := strings.Repeat(`{"t":1,"x":2.5}`+"\n", 50_000)
	for name, c := range map[string]struct{ content, want string }{
		"a.jsonl": {lines, "t,x\n1,2.5\n"}, "a.JSON.gz": {gzipped(lines), "t,x\n1,2.5\n"}, "a": {lines, "t,x\n1,2.5\n"},
		"a.txt": {lines, `{"t":1`}, "a.out": {"[12:00] 1,2\n", "[12:00] 1,2\n"},
	} {
		top, sum, err := topOf(t, onlyFile(t, name, c.content))
		if err != nil || !strings.HasPrefix(top, c.want) || sum != fmt.Sprintf("%x", sha256.Sum256([]byte(c.content))) {
			t.Errorf("%s: got %q, the sum %s and %v", name, top, sum, err)
		}
	}
	if _, isTable := Stem("a.json"); isTable || !IsJSON("a.ndjson.gz") || IsJSON("a.csv") {
		t.Error("JSON and tables are not told apart by name")
	}
	cut := gzipped("[" + strings.Repeat(`{"x":1},`, 9000))
	if _, _, err := topOf(t, onlyFile(t, "a.json.gz", cut[:len(cut)/2])); err == nil || !strings.Contains(err.Error(), "a.json.gz") {
		t.Errorf("got %v", err)
	}
}
