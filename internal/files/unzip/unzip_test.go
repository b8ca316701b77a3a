package unzip

import (
	"bytes"
	"errors"
	"io"
	"strconv"
	"testing"

	"github.com/klauspost/compress/zip"
)

type meteredReader struct {
	io.ReaderAt
	read int
}

func (m *meteredReader) ReadAt(p []byte, offset int64) (int, error) {
	m.read += len(p)
	return m.ReaderAt.ReadAt(p, offset)
}

func TestALongDirectoryIsNotReadToItsEnd(t *testing.T) {
	const members = 30_000
	var file bytes.Buffer
	w := zip.NewWriter(&file)
	for i := range members {
		_, _ = w.CreateRaw(&zip.FileHeader{Name: strconv.Itoa(i)})
	}
	_ = w.Close()
	for allowed, want := range map[int]error{10: ErrTooMany, members - 1: ErrTooMany, members: nil} {
		content := &meteredReader{ReaderAt: bytes.NewReader(file.Bytes())}
		if _, err := Open(content, int64(file.Len()), allowed); !errors.Is(err, want) || content.read > 60*(allowed+5000) {
			t.Errorf("with %d allowed: got %v after %d bytes", allowed, err, content.read)
		}
	}
}
