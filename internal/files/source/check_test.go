package source

import (
	"archive/tar"
	"bytes"
	"compress/gzip"
	"fmt"
	"io"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/klauspost/compress/zip"
	"github.com/xuri/excelize/v2"

	pack "daghar/internal/files/archive"
)

func noisyRows() []byte {
	random, rows := rand.New(rand.NewPCG(1, 2)), []byte("t,x\n0,11.5\n")
	for i := range 2000 {
		rows = fmt.Appendf(rows, "%d,%.4f\n", i+1, random.Float64())
	}
	return rows
}

// spoiled changes one digit in a file that holds its text as it is.
func spoiled(file []byte) []byte { return bytes.Replace(file, []byte("11.5"), []byte("14.5"), 1) }

func gzipAt(level int, content []byte) []byte {
	var file bytes.Buffer
	w, _ := gzip.NewWriterLevel(&file, level)
	_, _ = w.Write(content)
	_ = w.Close()
	return file.Bytes()
}

func storing(members ...pack.Member) []byte {
	var file bytes.Buffer
	_ = pack.Zip(&file, pack.Stored, members)
	return file.Bytes()
}

// listed writes a file, and lists it.
func listed(t *testing.T, name string, content []byte) (*Tree, error) {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	if err := os.WriteFile(path, content, 0o666); err != nil {
		t.Fatal(err)
	}
	tree, err := Open(path, nil)
	if err == nil {
		t.Cleanup(func() { _ = tree.Close() })
	}
	return tree, err
}

func TestCheckFindsDamageBeforeARowIsRead(t *testing.T) {
	rows := noisyRows()
	plain, packed := gzipAt(gzip.NoCompression, rows), gzipAt(gzip.BestSpeed, rows)
	inner := storing(pack.Bytes("a.csv", []byte("1,2\n")), pack.Bytes("b.csv", rows))
	for what, c := range map[string]struct {
		name      string
		content   []byte
		isDamaged bool
	}{
		"text":                   {"a.csv", rows, false},
		"gzip":                   {"a.csv.gz", packed, false},
		"cut gzip":               {"a.csv.gz", packed[:len(packed)/2], false},
		"gzip and foreign bytes": {"a.csv.gz", slices.Concat(packed, rows), false},
		"changed gzip":           {"a.csv.gz", spoiled(plain), true},
		"changed second gzip":    {"a.csv.gz", slices.Concat(packed, spoiled(plain)), true},
		"gzip ending in zeros":   {"a.csv.gz", slices.Concat(packed[:len(packed)/2], make([]byte, 100)), true},
		"gzip with a hole":       {"a.csv.gz", slices.Concat(plain[:100], plain[200:]), true},
		"member":                 {"a.zip", storing(pack.Bytes("a.csv", rows)), false},
		"changed member":         {"a.zip", spoiled(storing(pack.Bytes("a.csv", rows))), true},
		"cut gzip in a zip":      {"a.zip", storing(pack.Bytes("a.csv.gz", packed[:len(packed)/2])), false},
		"changed gzip in a zip":  {"a.zip", storing(pack.Bytes("a.csv.gz", spoiled(plain))), true},
		"inner zip":              {"a.zip", storing(pack.Bytes("b.zip", inner)), false},
		"changed inner zip":      {"a.zip", spoiled(storing(pack.Bytes("b.zip", inner))), true},
	} {
		tree, err := listed(t, c.name, c.content)
		if err != nil {
			t.Fatal(what, err)
		}
		file := tree.Files[0]
		var group sync.WaitGroup
		for range 2 {
			group.Go(func() {
				err := file.Check()
				if (err != nil) != c.isDamaged || c.isDamaged && !strings.HasPrefix(err.Error(), file.String()) {
					t.Errorf("%s: got %v", what, err)
				}
			})
		}
		group.Wait()
	}
}

func TestNoChangedByteOfAGzipFileGivesWrongRows(t *testing.T) {
	rows := noisyRows()[:3000]
	packed := gzipAt(gzip.BestCompression, rows)
	for i := range packed {
		changed := slices.Clone(packed)
		changed[i] ^= 1 << (i % 8)
		file := &File{Path: "a.csv.gz", Size: int64(len(changed)), copied: bytes.NewReader(changed)}
		if file.Check() != nil {
			continue
		}
		content, err := file.openUnpacked()
		if err != nil {
			continue
		}
		got, _ := io.ReadAll(content)
		_ = content.Close()
		if !bytes.HasPrefix(rows, got) {
			t.Errorf("a change of byte %d of %d goes unnoticed", i, len(packed))
		}
	}
}

func TestAGzipFileThatIsCutAnywhereIsNotCalledDamaged(t *testing.T) {
	var packed bytes.Buffer
	w := gzip.NewWriter(&packed)
	for piece := range slices.Chunk(noisyRows()[:3000], 1000) {
		_, _ = w.Write(piece)
		_ = w.Flush() // as a logger does
	}
	_ = w.Close()
	const header = 10 // bytes
	for size := header; size < packed.Len(); size++ {
		file := &File{Path: "a.csv.gz", Size: int64(size), copied: bytes.NewReader(packed.Bytes())}
		if err := file.Check(); err != nil {
			t.Errorf("%d of %d bytes, ending in % x: %v", size, packed.Len(), packed.Bytes()[size-4:size], err)
		}
	}
}

func TestATarWithLongPaddingIsStillChecked(t *testing.T) {
	var content bytes.Buffer
	w, rows := tar.NewWriter(&content), noisyRows()
	_ = w.WriteHeader(&tar.Header{Name: "a.csv", Size: int64(len(rows))})
	_, _ = w.Write(rows)
	_ = w.Close()
	file := gzipAt(gzip.NoCompression, append(content.Bytes(), make([]byte, 2<<20)...))
	if _, err := listed(t, "a.tar.gz", file); err != nil {
		t.Error(err)
	}
	if _, err := listed(t, "a.tar.gz", spoiled(file)); err == nil || !strings.Contains(err.Error(), "checksum") {
		t.Errorf("got %v", err)
	}
}

func TestADamagedWorkbookGivesNoSheet(t *testing.T) {
	book := excelize.NewFile()
	_ = book.SetSheetRow("Sheet1", "A1", &[]float64{0, 11.5})
	saved, _ := book.WriteToBuffer()
	parts, _ := zip.NewReader(bytes.NewReader(saved.Bytes()), int64(saved.Len()))
	var members []pack.Member
	for _, part := range parts.File {
		content, _ := part.Open()
		text, _ := io.ReadAll(content)
		members = append(members, pack.Bytes(part.Name, text))
	}
	sound, _ := listed(t, "a.xlsx", storing(members...))
	if sheets, err := sound.Files[0].Sheets(); err != nil || len(sheets) != 1 {
		t.Errorf("the sound workbook gives %v and %v", sheets, err)
	}
	damaged, _ := listed(t, "a.xlsx", spoiled(storing(members...)))
	if sheets, err := damaged.Files[0].Sheets(); sheets != nil || !strings.Contains(fmt.Sprint(err), "a.xlsx: is damaged") {
		t.Errorf("the damaged workbook gives %v and %v", sheets, err)
	}
}
