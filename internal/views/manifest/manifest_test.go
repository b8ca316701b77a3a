package manifest

import (
	"bytes"
	"errors"
	"os"
	"strings"
	"testing"
)

// version1 is a manifest as the first release wrote it. It must open whole in every later one.
func version1(t testing.TB) []byte {
	t.Helper()
	text, err := os.ReadFile("../../../testdata/released/manifest-1.json")
	if err != nil {
		t.Fatal(err)
	}
	return text
}

func TestVersion1OpensWhole(t *testing.T) {
	m, err := parse(File, version1(t))
	if err != nil || !bytes.Equal(m.Bytes(), version1(t)) {
		t.Errorf("got %v and\n%.2000s", err, m.Bytes())
	}
}

func TestWhatIsNoManifest(t *testing.T) {
	good := string(version1(t))
	for _, text := range []string{
		"", "{}", good[:900], strings.Replace(good, `"dataset": "`, `"dataset": "../`, 1), strings.Replace(good, "train.csv", "x", 1),
	} {
		if _, err := parse(File, []byte(text)); !errors.Is(err, ErrForeign) {
			t.Errorf("%.100q: got %v", text, err)
		}
	}
	if _, err := parse(File, []byte(`{"manifest_version": 99}`)); err == nil || errors.Is(err, ErrForeign) {
		t.Errorf("a later version must be refused even with --overwrite; got %v", err)
	}
}

func FuzzParse(f *testing.F) {
	f.Add(version1(f))
	f.Fuzz(func(t *testing.T, text []byte) {
		m, err := parse(File, text)
		if err != nil {
			return
		}
		if again, err := parse(File, m.Bytes()); err != nil || len(again.Entries) != len(m.Entries) {
			t.Errorf("cannot read what was written: %v", err)
		}
	})
}
