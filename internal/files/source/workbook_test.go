package source

import (
	"crypto/sha256"
	"fmt"
	"os"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
)

func oldWorkbook(t testing.TB) string {
	t.Helper()
	content, err := os.ReadFile("testdata/export.xls")
	if err != nil {
		t.Fatal(err)
	}
	return string(content)
}

func TestSheetsAreFiles(t *testing.T) {
	content := oldWorkbook(t)
	book := onlyFile(t, "a.xls", content)
	sheets, err := book.Sheets()
	if err != nil {
		t.Fatal(err)
	}
	got := map[string]string{}
	for _, f := range append(sheets, book) {
		top, sum, err := topOf(t, f)
		if err != nil || sum != fmt.Sprintf("%x", sha256.Sum256([]byte(content))) {
			t.Errorf("%s: got the sum %s and %v", f, sum, err)
		}
		got[f.Path] = strings.Split(top, "\n")[1]
	}
	if diff := cmp.Diff(map[string]string{
		"a.xls": "0\t0.25\t-1\t9.80665", "a.xls/Accelerometer.csv": "0\t0.25\t-1\t9.80665",
		"a.xls/Gyroscope.csv": "0\t0.01\t0\t-0.123456789", "a.xls/Metadata Time.csv": "START\t0\t1773741600.125",
	}, got); diff != "" {
		t.Error(diff)
	}
}

func TestWhatIsNoSoundWorkbook(t *testing.T) {
	if sheets, err := onlyFile(t, "a.csv", "1,2\n").Sheets(); sheets != nil || err != nil {
		t.Errorf("a table has the sheets %v, and %v", sheets, err)
	}
	if top, _, err := topOf(t, onlyFile(t, "a.xls", "1\t2\n")); top != "1\t2\n" || err != nil {
		t.Errorf("text that is called .xls gives %q and %v", top, err)
	}
	if _, err := onlyFile(t, "a.xls", oldWorkbook(t)[:3000]).Sheets(); err == nil || !strings.Contains(err.Error(), "or as CSV") {
		t.Errorf("a cut workbook gives %v", err)
	}
}

func FuzzOldWorkbook(f *testing.F) {
	f.Add([]byte(oldWorkbook(f)))
	f.Fuzz(func(_ *testing.T, content []byte) { _, _ = oldSheets(content) })
}
