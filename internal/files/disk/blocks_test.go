package disk

import (
	"bytes"
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"testing"
)

func TestWriteKeepsEveryByteAroundTheEndsOfBlocks(t *testing.T) {
	all := make([]byte, longFile+largeBlock+77)
	_, _ = rand.NewChaCha8([32]byte{1}).Read(all)
	for _, size := range []int{0, 1, smallBlock - 1, smallBlock, smallBlock + 1, 2 * smallBlock, len(all)} {
		for _, piece := range []int{10_007, len(all)} {
			path := filepath.Join(t.TempDir(), "file")
			sum, err := Write(path, func(w io.Writer) (err error) {
				for p := range slices.Chunk(all[:size], piece) {
					_, fault := w.Write(p)
					err = errors.Join(err, fault)
				}
				return err
			})
			got, unread := os.ReadFile(path)
			if err != nil || unread != nil || !bytes.Equal(got, all[:size]) || sum != fmt.Sprintf("%x", sha256.Sum256(got)) {
				t.Errorf("%d bytes in pieces of %d came back as %d: %v, %v", size, piece, len(got), err, unread)
			}
		}
	}
}

func TestAFailedBlockIsReported(t *testing.T) {
	for _, size := range []int{1, smallBlock, 3 * smallBlock} {
		file, err := os.Create(filepath.Join(t.TempDir(), "file"))
		if err = errors.Join(err, file.Close()); err != nil {
			t.Fatal(err)
		}
		w := &blockWriter{file: file}
		_, _ = w.Write(make([]byte, size))
		if err := w.finish(); !errors.Is(err, os.ErrClosed) {
			t.Errorf("%d bytes to a closed file give %v", size, err)
		}
	}
}
