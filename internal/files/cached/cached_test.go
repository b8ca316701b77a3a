package cached

import (
	"bytes"
	"errors"
	"io"
	"math/rand/v2"
	"os"
	"path/filepath"
	"testing"
	"testing/iotest"
)

func TestAFileGivesBackWhatWasWritten(t *testing.T) {
	file, err := os.Create(filepath.Join(t.TempDir(), "file"))
	if err != nil {
		t.Fatal(err)
	}
	defer file.Close()
	want, f := make([]byte, 20_000), File{file}
	_, _ = rand.NewChaCha8([32]byte{1}).Read(want)
	for _, part := range [][2]int{{9000, 20_000}, {0, 9000}, {5, 5}} {
		if n, err := f.WriteAt(want[part[0]:part[1]], int64(part[0])); n != part[1]-part[0] || err != nil {
			t.Fatalf("wrote %d bytes of %v: %v", n, part, err)
		}
	}
	if err := iotest.TestReader(f, want); err != nil {
		t.Error(err)
	}
	end := make([]byte, 100)
	if n, err := f.ReadAt(end, 19_950); !bytes.Equal(end[:n], want[19_950:]) || !errors.Is(err, io.EOF) {
		t.Errorf("read %d bytes over the end: %v", n, err)
	}
}

func TestFaultsAreThoseOfAPlainFile(t *testing.T) {
	folder, err := os.Open(t.TempDir())
	if err != nil {
		t.Fatal(err)
	}
	f, some := File{folder}, make([]byte, 10)
	if _, err := f.Read(some); err == nil {
		t.Error("a folder was read")
	}
	if _, err := f.WriteAt(some, 0); err == nil {
		t.Error("a folder was written to")
	}
	if err := folder.Close(); err != nil {
		t.Fatal(err)
	}
	if _, err := f.ReadAt(some, 0); !errors.Is(err, os.ErrClosed) {
		t.Errorf("a closed file gives %v", err)
	}
}
