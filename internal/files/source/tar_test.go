package source

import (
	"archive/tar"
	"bytes"
	"compress/gzip"
	"errors"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func FuzzTar(f *testing.F) {
	var packed bytes.Buffer
	stream := gzip.NewWriter(&packed)
	members := tar.NewWriter(stream)
	for _, m := range []struct{ name, text string }{{"../a.txt", "one"}, {"b/c.txt", "three"}} {
		err := members.WriteHeader(&tar.Header{Name: m.name, Size: int64(len(m.text))})
		if _, fault := io.WriteString(members, m.text); err != nil || fault != nil {
			f.Fatal(err, fault)
		}
	}
	if err := errors.Join(members.Close(), stream.Close()); err != nil {
		f.Fatal(err)
	}
	f.Add(packed.Bytes())
	f.Fuzz(func(t *testing.T, content []byte) {
		path := filepath.Join(t.TempDir(), "x.tar.gz")
		if err := os.WriteFile(path, content, 0o666); err != nil {
			t.Fatal(err)
		}
		tree, err := Open(path, nil)
		if err != nil {
			return
		}
		defer tree.Close()
		for _, file := range tree.Files {
			r, _ := file.Open()
			if n, err := io.Copy(io.Discard, r); err != nil || n != file.Size || !strings.HasPrefix(file.Path, "x.tar.gz/") {
				t.Errorf("%s gives %d of %d bytes: %v", file.Path, n, file.Size, err)
			}
		}
	})
}
