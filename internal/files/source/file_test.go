package source

import (
	"archive/zip"
	"cmp"
	"crypto/sha256"
	"fmt"
	"io"
	"strings"
	"testing"
)

func sumOf(text string) string { return fmt.Sprintf("%x", sha256.Sum256([]byte(text))) }

// longText is long enough to be read ahead, and no two of its lines are alike.
func longText() string {
	var text strings.Builder
	for i := 0; text.Len() < 8*readAheadFrom+1000; i++ {
		fmt.Fprintf(&text, "%d,%s\n", i, strings.Repeat("1.5,", 200))
	}
	return text.String()
}

func TestALongFileIsReadAndHashedWhole(t *testing.T) {
	text := longText()
	for _, f := range []*File{onlyFile(t, "a.csv", text), onlyFile(t, "a.zip", archive(zip.Store, "a.csv", text))} {
		for _, taken := range []int{3 * readAheadFrom, len(text)} {
			r, err := f.Open()
			if err != nil {
				t.Fatal(err)
			}
			var got strings.Builder
			_, err = io.CopyN(&got, r, int64(taken))
			sum, sumErr := r.Sum()
			if r.Close(); cmp.Or(err, sumErr) != nil || r.ahead == nil || got.String() != text[:taken] || sum != sumOf(text) {
				t.Errorf("%s, after %d bytes: the text or the sum differs, or it was not read ahead: %v, %v", f, taken, err, sumErr)
			}
		}
	}
}

func TestReadingAheadReportsDamageAndEndsWithTheReader(t *testing.T) {
	packed := []byte(archive(zip.Store, "a.csv", longText()))
	packed[len(packed)/2]++
	f := onlyFile(t, "a.zip", string(packed))
	if _, err := f.Sum(); err == nil || !strings.Contains(err.Error(), "a.csv: cannot be unpacked") {
		t.Errorf("got %v", err)
	}
	r, err := f.Open()
	if err != nil {
		t.Fatal(err)
	}
	_, err = io.CopyN(io.Discard, r, 2*readAheadFrom)
	r.Close()
	if n, closed := r.Read(make([]byte, 10)); err != nil || n > 0 || closed == nil {
		t.Errorf("after %v, a closed reader gives %d bytes and %v", err, n, closed)
	}
}

func TestLateSumsEqualThoseOfEachFile(t *testing.T) {
	var late LateSums
	texts, sums := map[string]string{}, map[string]string{}
	for i := range 20 {
		name := fmt.Sprintf("%d.csv", i)
		texts[name] = strings.Repeat(name, 1+700*i)
		r, err := onlyFile(t, name, texts[name]).Open()
		if err != nil {
			t.Fatal(err)
		}
		late.Take(r)
		sums[name], err = r.Sum()
		if r.Close(); err != nil {
			t.Fatal(err)
		}
	}
	for name, text := range texts {
		if got := cmp.Or(sums[name], late.Sum(name)); got != sumOf(text) {
			t.Errorf("%s: got %q", name, got)
		}
	}
}
