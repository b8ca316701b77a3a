package spill

import (
	"errors"
	"io"
	"os"
	"slices"
	"testing"
)

func TestNumbersComeBackAndNothingStays(t *testing.T) {
	dir := t.TempDir()
	t.Setenv("TMPDIR", dir)
	var f File
	_, first := f.Write([]byte("abc"))
	_, second := f.Write(Bytes([]float64{1.5, -2}))
	got := make([]float64, 2)
	if _, err := io.ReadFull(f.From(3), Bytes(got)); errors.Join(first, second, err) != nil ||
		!slices.Equal(got, []float64{1.5, -2}) {
		t.Errorf("got %v: %v", got, errors.Join(first, second, err))
	}
	f.Close()
	if left, _ := os.ReadDir(dir); len(left) > 0 {
		t.Errorf("%v is left", left)
	}
}

func TestAFailedWriteBlamesTMPDIR(t *testing.T) {
	t.Setenv("TMPDIR", t.TempDir()+"/absent")
	if _, err := new(File).Write([]byte("x")); !errors.Is(err, ErrNoRoom) || errors.Is(err, os.ErrNotExist) {
		t.Errorf("got %v", err)
	}
}
