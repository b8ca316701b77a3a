package xls

import (
	"encoding/binary"
	"testing"

	"github.com/google/go-cmp/cmp"
)

func record(kind uint16, body string) string {
	return string(binary.LittleEndian.AppendUint16(binary.LittleEndian.AppendUint16(nil, kind), uint16(len(body)))) + body
}

// madeUp has a cell of each kind, and shared strings that break off within their characters and within their formats.
func madeUp() []byte {
	begin, end := record(typeBOF, "\x00\x06"), record(typeEOF, "")
	at := func(row, column byte) string { return string([]byte{row, 0, column, 0, 0, 0}) }
	shared := record(typeSST, "\x02\x00\x00\x00\x02\x00\x00\x00\x03\x00\x08\x01\x00a\xb5") +
		record(typeContinue, "\x01\xa9\x03ff") + record(typeContinue, "ff") + record(typeContinue, "\x01\x00\x00b")
	name := func(start int) string {
		return record(typeBoundSheet, string([]byte{byte(start), 0, 0, 0, 0, 0, 1, 0, 'S'}))
	}
	return []byte(begin + name(len(begin+name(0)+shared+end)) + shared + end + begin +
		record(typeNumber, at(1, 0)+"\x00\x00\x00\x00\x00\x00\x04\xc0") +
		record(typeLabelSST, at(0, 0)+"\x00\x00\x00\x00") + record(typeLabelSST, at(0, 1)+"\x01\x00\x00\x00") +
		record(typeLabel, at(0, 2)+"\x01\x00\x00c") + record(typeRK, at(1, 1)+"\x00\x00\xf8\x3f") +
		record(typeMulRK, at(2, 0)+"\xfe\xff\xff\xff\x00\x00\xef\x01\x00\x00\x01\x00") + record(typeBoolErr, at(3, 0)+"\x24\x01") +
		begin + record(typeRK, at(0, 0)+"\x00\x00\xf8\x3f") + end +
		record(typeFormula, at(3, 1)+"\x00\x00\x00\x00\x00\x00\xff\xff") + record(typeString, "\x01\x00\x00d") + end)
}

func TestCells(t *testing.T) {
	got, err := readSheets(madeUp())
	want := []Sheet{{"S", false, []Cell{
		{0, 0, "aµΩ"}, {0, 1, "b"}, {0, 2, "c"}, {1, 0, "-2.5"}, {1, 1, "1.5"}, {2, 0, "-1"}, {2, 1, "1.23"},
		{3, 0, "NaN"}, {3, 1, "d"},
	}}}
	if diff := cmp.Diff(want, got); err != nil || diff != "" {
		t.Error(err, diff)
	}
	for size := range len(madeUp()) {
		if _, err := readSheets(madeUp()[:size]); err == nil {
			t.Errorf("the first %d bytes pass for a workbook", size)
		}
	}
}

func TestAHiddenSheetWithDatesFrom1904(t *testing.T) {
	begin, end := record(typeBOF, "\x00\x06"), record(typeEOF, "")
	top := begin + record(typeDate1904, "\x01\x00") + record(typeFormat, "\xa4\x00\x03\x00\x00d/m") +
		record(typeXF, "\x00\x00\x02\x00") + record(typeXF, "\x00\x00\x16\x00") + record(typeXF, "\x00\x00\xa4\x00")
	const ten = "\x2a\x00\x00\x00"
	got, err := readSheets([]byte(top + record(typeBoundSheet, string([]byte{byte(len(top) + 17), 0, 0, 0, 1, 0, 1, 0, 'S'})) +
		end + begin + record(typeMulRK, "\x00\x00\x00\x00\x00\x00"+ten+"\x01\x00"+ten+"\x01\x00") +
		record(typeNumber, "\x01\x00\x00\x00\x02\x00\x00\x00\x00\x00\x00\x00\x04\x40") + end))
	want := []Sheet{{"S", true, []Cell{{0, 0, "10"}, {0, 1, "1472"}, {1, 0, "1464.5"}}}}
	if diff := cmp.Diff(want, got); err != nil || diff != "" {
		t.Error(err, diff)
	}
}

func FuzzRecords(f *testing.F) {
	f.Add(madeUp())
	f.Fuzz(func(_ *testing.T, stream []byte) { _, _ = readSheets(stream) })
}
