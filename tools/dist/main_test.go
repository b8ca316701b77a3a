//go:build unix

package main

import (
	"archive/tar"
	"archive/zip"
	"bytes"
	"compress/gzip"
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
	"testing/fstest"

	"daghar/internal/version"
)

// fakeGo stands in for the compiler, which would take too long. The "program" that it writes names its target.
const fakeGo = `#!/bin/sh
[ "$1" != list ] || exec printf 'example.org/lib v1\t%s\t%s\n' "$PWD/lib" "$PWD/lib/sub"
while [ "$1" != -o ]; do shift; done
printf %s "$GOOS/$GOARCH cgo=$CGO_ENABLED" >"$2"
`

// packed runs pack in a made-up repository, checks the archive's name and checksum, and returns its bytes.
func packed(t *testing.T, system, processor, extension string) *bytes.Reader {
	t.Helper()
	dir := t.TempDir()
	files := fstest.MapFS{
		"LICENSE": {}, "README.md": {}, "go": {Data: []byte(fakeGo), Mode: 0o777},
		"lib/COPYING": {Data: []byte("Free to use")},
	}
	if err := os.CopyFS(dir, files); err != nil {
		t.Fatal(err)
	}
	t.Chdir(dir)
	t.Setenv("PATH", dir+":"+os.Getenv("PATH"))
	name, sum, err := pack(system, processor)
	if want := "daghar_" + version.Program + "_" + system + "_" + processor + extension; err != nil || name != want {
		t.Fatalf("got %q, want %q: %v", name, want, err)
	}
	content, err := os.ReadFile(filepath.Join(folder, name))
	if err != nil || sum != fmt.Sprintf("%x", sha256.Sum256(content)) {
		t.Fatalf("%s is not the archive's checksum: %v", sum, err)
	}
	return bytes.NewReader(content)
}

func TestLinuxGetsATarWithAnExecutable(t *testing.T) {
	inflated, err := gzip.NewReader(packed(t, "linux", "arm64", ".tar.gz"))
	if err != nil {
		t.Fatal(err)
	}
	members, got := tar.NewReader(inflated), map[string]string{}
	for header, err := members.Next(); err == nil; header, err = members.Next() {
		content, _ := io.ReadAll(members)
		got[header.Name] = fmt.Sprintf("%o %s", header.Mode, content)
	}
	if len(got) != 4 || got["daghar"] != "755 linux/arm64 cgo=0" || got["LICENSE"] != "644 " || got["README.md"] != "644 " ||
		!strings.Contains(got[noticesFile], "Free to use") {
		t.Errorf("got %q", got)
	}
}

func TestWindowsGetsAZipWithAnExe(t *testing.T) {
	content := packed(t, "windows", "amd64", ".zip")
	members, err := zip.NewReader(content, content.Size())
	if err != nil {
		t.Fatal(err)
	}
	if program, err := fs.ReadFile(members, "daghar.exe"); string(program) != "windows/amd64 cgo=0" || len(members.File) != 4 {
		t.Errorf("got %d members and the program %q: %v", len(members.File), program, err)
	}
}

func TestMakePinsTheToolchain(t *testing.T) {
	cmd := exec.Command("make", "--dry-run", "dist")
	cmd.Dir = "../.."
	output, err := cmd.Output()
	if errors.Is(err, exec.ErrNotFound) {
		t.Skip(err)
	}
	if !regexp.MustCompile(`GOTOOLCHAIN=go1\.\d+\.\d+ `).Match(output) {
		t.Errorf("got %q and %v", output, err)
	}
}
