package source

import (
	"archive/zip"
	"bytes"
	"hash/crc32"
	"io"
	"strings"
	"testing"

	"daghar/internal/files/unzip"
)

// rawZip holds members that are already packed.
func rawZip(packed string, headers ...zip.FileHeader) string {
	var b bytes.Buffer
	w := zip.NewWriter(&b)
	for _, header := range headers {
		header.CompressedSize64 = uint64(len(packed))
		member, _ := w.CreateRaw(&header)
		_, _ = io.WriteString(member, packed)
	}
	_ = w.Close()
	return b.String()
}

func TestDeflate64IsRead(t *testing.T) {
	want := strings.Repeat("a", 1001)
	header := zip.FileHeader{Name: "a.csv", Method: 9, UncompressedSize64: 1001, CRC32: crc32.ChecksumIEEE([]byte(want))}
	got, err := contents(folder(t, "a.zip", rawZip("\x4b\x1c\x2d\x1f\x00\x00", header))) // a literal, and a match of 1000
	if err != nil || got["a.zip/a.csv"] != want {
		t.Errorf("got %.40v and %v", got, err)
	}
}

func TestWhatCannotBeUnpackedIsNamed(t *testing.T) {
	for want, header := range map[string]zip.FileHeader{
		"LZMA": {Name: "a.csv", Method: 14}, "method 77": {Name: "in.zip", Method: 77},
		"password": {Name: "a.csv", Flags: 1}, "a password": {Name: "in.zip", Flags: 1},
	} {
		_, err := contents(folder(t, "a.zip", rawZip("x", header)))
		if err == nil || !strings.Contains(err.Error(), want) || strings.Contains(err.Error(), "damaged") {
			t.Errorf("%s: got %v", want, err)
		}
	}
}

func TestTheMembersOfAllArchivesCountTogether(t *testing.T) {
	two := archive(zip.Store, "a", "", ".hidden", "")
	tree := &Tree{root: folder(t, "a.zip", two, "b.zip", two), members: unzip.MaxMembers - 3}
	if _, err := tree.list(); err == nil || !strings.Contains(err.Error(), "b.zip: more than 5,000,000 files") {
		t.Errorf("got %v", err)
	}
}

func TestInnerZipsAreAddedUpBeforeAnyIsUnpacked(t *testing.T) {
	tree := &Tree{root: "data"}
	inner := []*File{{Path: "a.zip", Size: 40 << 30}, {Path: "b.zip", Size: 40 << 30}}
	for _, f := range inner {
		f.member = onlyFile(t, "a.zip", archive(zip.Deflate, "a", "")).member
	}
	if tree.checkInnerZips(inner[:1]) != nil || tree.checkInnerZips(inner) == nil {
		t.Error("the limit is not between 40 and 80 GiB")
	}
}
