package mat

import (
	"bytes"
	"compress/zlib"
	"errors"
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"
)

func example() map[string]Variable {
	return map[string]Variable{"n": {Text: "12"}, "title": {Text: "made up"}, "x": {Columns: [][]float64{{1.5, -2}, {3e-9, 4}}}}
}

// plain has uncompressed arrays: doubles that are stored as 16-bit integers, and a cell.
func plain() []byte {
	return slices.Concat(Bytes(nil), arrayOf("narrow", classDouble, 1, 3, element{typeInt16, []byte{1, 0, 0xFE, 0xFF, 0, 1}}),
		arrayOf("cell", 1, 0, 0, element{}))
}

func TestRead(t *testing.T) {
	for file, want := range map[string]map[string]Variable{
		string(Bytes(example())): example(), string(plain()): {"narrow": {Columns: [][]float64{{1}, {-2}, {256}}}},
	} {
		if got, err := Read(bytes.NewBufferString(file)); err != nil || !cmp.Equal(want, got) {
			t.Errorf("got %v, %v", got, err)
		}
	}
}

func TestACutFileNeverGivesAllVariables(t *testing.T) {
	file := Bytes(example())
	for n := range file {
		if got, err := Read(bytes.NewReader(file[:n])); err == nil && len(got) == len(example()) {
			t.Fatalf("%d of %d bytes pass", n, len(file))
		}
	}
}

func TestInflatingIsLimited(t *testing.T) {
	file := Bytes(map[string]Variable{"zeros": {Columns: [][]float64{make([]float64, 100_000)}}})
	if _, err := read(bytes.NewReader(file), 500_000); len(file) > 5000 || !errors.Is(err, errTooLarge) {
		t.Errorf("%d bytes give %v", len(file), err)
	}
}

func TestAStatedSizeIsRefusedBeforeItsData(t *testing.T) {
	var packed bytes.Buffer
	stream := zlib.NewWriter(&packed)
	_, _ = stream.Write(words(typeMatrix, MaxSize))
	_ = stream.Close()
	for _, start := range [][]byte{
		words(typeMatrix, MaxSize), words(typeCompressed, MaxSize), append(words(typeCompressed, packed.Len()), packed.Bytes()...),
	} {
		if _, err := Read(bytes.NewReader(append(Bytes(nil), start...))); !errors.Is(err, errTooLarge) {
			t.Errorf("%x gives %v", start, err)
		}
	}
	many := append(Bytes(nil), bytes.Repeat(words(typeMatrix, 0), maxVariables+1)...)
	if _, err := Read(bytes.NewReader(many)); !errors.Is(err, errTooMany) {
		t.Errorf("many variables give %v", err)
	}
}

func FuzzRead(f *testing.F) {
	f.Add(Bytes(example()))
	f.Add(plain())
	f.Fuzz(func(t *testing.T, file []byte) {
		variables, _ := read(bytes.NewReader(file), 1<<20)
		for name, v := range variables {
			if slices.ContainsFunc(v.Columns, func(c []float64) bool { return len(c) != len(v.Columns[0]) }) {
				t.Errorf("%s has columns of unequal length", name)
			}
		}
	})
}
