//go:build unix

package main

import (
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
	"unicode/utf8"
)

func TestTheProgramsNotices(t *testing.T) {
	t.Chdir("../..")
	text, err := notices(runtime.GOOS, runtime.GOARCH)
	if err != nil || !utf8.Valid(text) {
		t.Fatalf("got %v, or text that is not UTF-8", err)
	}
	for _, want := range []string{
		"The Go standard library", "github.com/spf13/cobra v", "Apache License", "SIL OPEN FONT LICENSE", "Bigelow & Holmes",
		freeTypeCredit, "licenses/ftl.txt\n", "THIRD_PARTY_LICENSES/Cephes-LICENSE", "- NOTICE\n", "internal/snapref/LICENSE",
	} {
		if !strings.Contains(string(text), want) {
			t.Errorf("%q is missing", want)
		}
	}
	for _, unwanted := range []string{"GNU GENERAL PUBLIC LICENSE", "google/go-cmp", "gzhttp/LICENSE", "= daghar", "/pkg/mod/"} {
		if strings.Contains(string(text), unwanted) {
			t.Errorf("%q is there", unwanted)
		}
	}
}

func TestALibraryWithNoLicenceStopsTheRelease(t *testing.T) {
	dir := t.TempDir()
	if err := os.WriteFile(filepath.Join(dir, "go"), []byte(fakeGo), 0o777); err != nil {
		t.Fatal(err)
	}
	t.Chdir(dir)
	t.Setenv("PATH", dir+":"+os.Getenv("PATH"))
	if _, _, err := pack("linux", "amd64"); err == nil || !strings.Contains(err.Error(), "no licence of example.org/lib") {
		t.Errorf("got %v", err)
	}
}
