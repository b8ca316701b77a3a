package source

import (
	"bytes"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"

	packing "daghar/internal/archive"
)

func FuzzTar(f *testing.F) {
	var packed bytes.Buffer
	members := []packing.Member{packing.Bytes("../a.txt", []byte("one")), packing.Bytes("b/c.txt", []byte("three"))}
	if err := packing.TarGz(&packed, members); err != nil {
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
