package archive

import (
	"archive/tar"
	"archive/zip"
	"bytes"
	"compress/gzip"
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"
)

// An entry is what the standard library's readers find in an archive.
type entry struct {
	name, content string
	mode          fs.FileMode
	modified      string
}

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func readEntry(t *testing.T, name string, info fs.FileInfo, r io.Reader) entry {
	t.Helper()
	content, err := io.ReadAll(r)
	check(t, err)
	return entry{name, string(content), info.Mode(), info.ModTime().UTC().Format(time.DateTime)}
}

// testMembers gives members that are not in the order of their names, and the entries that they must become.
func testMembers(t *testing.T) ([]Member, []entry) {
	t.Helper()
	const modified = "2020-01-01 00:00:00"
	path, rows := filepath.Join(t.TempDir(), "program"), strings.Repeat("1,2,3\n", 1000)
	check(t, os.WriteFile(path, []byte("binary"), 0o600))
	program := File("bin/daghar", path)
	program.Executable = true
	return []Member{Bytes("z/rows.csv", []byte(rows)), program, Bytes("empty", nil)},
		[]entry{{"z/rows.csv", rows, 0o644, modified}, {"bin/daghar", "binary", 0o755, modified}, {"empty", "", 0o644, modified}}
}

func TestZipKeepsOrderAndContentWithFixedTimes(t *testing.T) {
	members, want := testMembers(t)
	for method, wantMethod := range map[Method]uint16{Stored: zip.Store, Deflated: zip.Deflate} {
		var file bytes.Buffer
		check(t, Zip(&file, method, members))
		r, err := zip.NewReader(bytes.NewReader(file.Bytes()), int64(file.Len()))
		check(t, err)
		var got []entry
		for _, member := range r.File {
			content, err := member.Open()
			check(t, err)
			got = append(got, readEntry(t, member.Name, member.FileInfo(), content))
		}
		if !slices.Equal(got, want) || r.File[0].Method != wantMethod {
			t.Errorf("method %d: got method %d and %.40v", wantMethod, r.File[0].Method, got)
		}
	}
}

func TestTarGzKeepsOrderAndContentWithFixedTimes(t *testing.T) {
	members, want := testMembers(t)
	var file bytes.Buffer
	check(t, TarGz(&file, members))
	unpacked, err := gzip.NewReader(&file)
	check(t, err)
	var got []entry
	for r := tar.NewReader(unpacked); ; {
		header, err := r.Next()
		if errors.Is(err, io.EOF) {
			break
		}
		check(t, err)
		got = append(got, readEntry(t, header.Name, header.FileInfo(), r))
	}
	if !slices.Equal(got, want) {
		t.Errorf("got %.40v", got)
	}
}

func TestAMissingFileIsAnError(t *testing.T) {
	members := []Member{File("a", filepath.Join(t.TempDir(), "missing"))}
	for format, err := range map[string]error{"zip": Zip(io.Discard, Stored, members), "tar.gz": TarGz(io.Discard, members)} {
		if !errors.Is(err, fs.ErrNotExist) {
			t.Errorf("%s: got %v", format, err)
		}
	}
}
