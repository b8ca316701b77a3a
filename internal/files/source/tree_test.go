package source

import (
	"archive/zip"
	"bytes"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
)

// archive zips pairs of a name and a content.
func archive(method uint16, pairs ...string) string {
	var b bytes.Buffer
	w := zip.NewWriter(&b)
	for i := 0; i < len(pairs); i += 2 {
		member, _ := w.CreateHeader(&zip.FileHeader{Name: pairs[i], Method: method})
		_, _ = io.WriteString(member, pairs[i+1])
	}
	_ = w.Close()
	return b.String()
}

func folder(t *testing.T, pairs ...string) string {
	t.Helper()
	dir := t.TempDir()
	for i := 0; i < len(pairs); i += 2 {
		if err := os.WriteFile(filepath.Join(dir, pairs[i]), []byte(pairs[i+1]), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	return dir
}

func contents(root string) (map[string]string, error) {
	tree, err := Open(root, func(path string) bool { return !strings.Contains(path, "videos") })
	if err != nil {
		return nil, err
	}
	defer tree.Close()
	all := map[string]string{}
	for _, f := range tree.Files {
		r, err := f.Open()
		if err != nil {
			return nil, err
		}
		text, err := io.ReadAll(io.LimitReader(r, 1<<20))
		if r.Close(); err != nil {
			return nil, err
		}
		all[f.Path] = string(text)
	}
	return all, nil
}

func TestFoldersAndZipsAreOneTree(t *testing.T) {
	inner := archive(zip.Deflate, "c.csv", "C")
	dir := folder(t, "a.csv", "A", ".DS_Store", "", "videos.zip", "not entered",
		"packed.zip", archive(zip.Deflate, `win\b.csv`, "B", "in.zip", inner, "__MACOSX/x", "", "d/._b.csv", "", "../../x", "X"),
		"stored.ZIP", archive(zip.Store, "in.zip", inner))
	if err := os.Symlink(dir, filepath.Join(dir, "loop")); err != nil {
		t.Log("no symbolic links here:", err)
	}
	got, err := contents(dir)
	want := map[string]string{
		"a.csv": "A", "packed.zip/win/b.csv": "B", "packed.zip/in.zip/c.csv": "C", "packed.zip/x": "X",
		"stored.ZIP/in.zip/c.csv": "C",
	}
	if diff := cmp.Diff(want, got); err != nil || diff != "" {
		t.Error(err, diff)
	}
}

func claiming(packed int, unpacked uint64) string {
	var b bytes.Buffer
	w := zip.NewWriter(&b)
	member, _ := w.CreateRaw(&zip.FileHeader{
		Name: "big.csv", Method: zip.Deflate, CompressedSize64: uint64(packed), UncompressedSize64: unpacked,
	})
	_, _ = member.Write(make([]byte, packed))
	_ = w.Close()
	return b.String()
}

func TestBadZipsAreRefused(t *testing.T) {
	sound, nested := archive(zip.Store, "a.csv", "1,2,3"), "x"
	for range maxDepth + 1 {
		nested = archive(zip.Deflate, "z.zip", nested)
	}
	for content, want := range map[string]string{
		sound[:len(sound)-9]:                        "x.zip: not a whole zip",
		"<html>Not found</html>":                    "x.zip: not a whole zip",
		strings.Replace(sound, "1,2,3", "1,2,4", 1): "a.csv: cannot be unpacked",
		nested:                "nested more than 8 deep",
		claiming(1000, 1<<30): "past the limit",
	} {
		if _, err := contents(folder(t, "x.zip", content)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func TestSumCoversTheWholeFile(t *testing.T) {
	tree, err := Open(filepath.Join(folder(t, "f", "abc"), "f"), nil)
	if err != nil {
		t.Fatal(err)
	}
	r, err := tree.Files[0].Open()
	if err != nil {
		t.Fatal(err)
	}
	defer r.Close()
	_, _ = r.Read(make([]byte, 1))
	if sum, err := r.Sum(); err != nil || sum != "ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad" {
		t.Error(sum, err)
	}
}

func TestPresent(t *testing.T) {
	if Present(folder(t, ".hidden", "")) || Present(filepath.Join(t.TempDir(), "none")) || !Present(folder(t, "a", "")) {
		t.Error("only a folder with a visible file is present")
	}
}

func FuzzZip(f *testing.F) {
	f.Add(archive(zip.Deflate, "a.csv", "1,2", "b.zip", archive(zip.Store, "c.zip", archive(zip.Deflate, "d", "D"))))
	f.Fuzz(func(t *testing.T, content string) {
		files, _ := contents(folder(t, "x.zip", content))
		for path := range files {
			if !strings.HasPrefix(path, "x.zip/") || strings.Contains(path, "/../") {
				t.Errorf("%q leaves the zip", path)
			}
		}
	})
}

func TestOpenSkippingGoesPastFaults(t *testing.T) {
	dir := folder(t, "a.csv", "A", "big.zip", claiming(1000, 1<<30), "cut.tgz", "\x1f\x8b", "cut.zip", "PK",
		"outer.zip", archive(zip.Deflate, "bad.zip", "PK", "b.csv", "B"))
	want := []string{"a.csv", "outer.zip/b.csv", "!big.zip", "!cut.tgz", "!cut.zip", "!outer.zip/bad.zip"}
	if err := os.Symlink(filepath.Join(dir, "gone"), filepath.Join(dir, "z.csv")); err == nil {
		want = append(want, "!z.csv")
	}
	tree, err := OpenSkipping(dir, nil)
	if err != nil {
		t.Fatal(err)
	}
	defer tree.Close()
	var got []string
	for _, f := range tree.Files {
		got = append(got, f.Path)
	}
	for _, fault := range tree.Faults {
		if got = append(got, "!"+fault.File.Path); !strings.Contains(fault.Err.Error(), fault.File.Name()) {
			t.Errorf("%v does not name %s", fault.Err, fault.File)
		}
	}
	if diff := cmp.Diff(want, got); diff != "" {
		t.Error(diff)
	}
	for _, root := range []string{"cut.zip", "none"} {
		if _, err := OpenSkipping(filepath.Join(dir, root), nil); err == nil {
			t.Errorf("%s as the root is no error", root)
		}
	}
}
