package source

import (
	"archive/zip"
	"errors"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"
)

// textOf gives the start of the text of a new workbook, once fill has filled it.
func textOf(t *testing.T, fill func(book *excelize.File) error) string {
	t.Helper()
	book := excelize.NewFile()
	filled := fill(book)
	content, err := book.WriteToBuffer()
	if err := errors.Join(filled, err); err != nil {
		t.Fatal(err)
	}
	top, _, err := topOf(t, onlyFile(t, "a.xlsx", content.String()))
	if err != nil {
		t.Fatal(err)
	}
	return top
}

func TestDatesFrom1904AreCountedAsAllOthers(t *testing.T) {
	for from1904, want := range map[bool]string{
		true: "\n45418.5\t45418.25\t0.5\t43956\t2\n", false: "\n43956.5\t43956.25\t0.5\t43956\t2\n",
	} {
		got := textOf(t, func(book *excelize.File) error {
			errs := []error{
				book.SetWorkbookProps(&excelize.WorkbookPropsOptions{Date1904: &from1904}),
				book.SetSheetRow("Sheet1", "A2", &[]float64{43956.5, 43956.25, 0.5, 43956, 2}),
			}
			for cell, style := range map[string]excelize.Style{
				"A2": {NumFmt: 22}, "B2": {CustomNumFmt: new("hh:mm:ss.000")}, "C2": {NumFmt: 21}, "D2": {NumFmt: 9}, "E2": {NumFmt: 46},
			} {
				id, err := book.NewStyle(&style)
				errs = append(errs, err, book.SetCellStyle("Sheet1", cell, cell, id))
			}
			return errors.Join(errs...)
		})
		if got != want {
			t.Errorf("from 1904 %v: got %q", from1904, got)
		}
	}
}

func TestTheFirstVisibleSheetIsRead(t *testing.T) {
	for _, veryHidden := range []bool{false, true} {
		got := textOf(t, func(book *excelize.File) error {
			second, err := book.NewSheet("Second")
			book.SetActiveSheet(second)
			return errors.Join(err, book.SetCellStr("Sheet1", "A1", "hidden"), book.SetCellStr("Second", "A1", "shown"),
				book.SetSheetVisible("Sheet1", false, veryHidden))
		})
		if got != "shown\n" {
			t.Errorf("got %q", got)
		}
	}
}

func TestNotesBesideTheTableAreLeftOut(t *testing.T) {
	for rows, want := range map[string]string{
		"t,x 1,2 3,4,,loose 5,6":            "t,x 1,2 3,4 5,6",
		"t,x 1,2,loose 3,4,7.5 5,6":         "t,x 1,2 3,4 5,6",
		"title t,x,tag 1,2 3,4,go,note 5,6": "title t,x,tag 1,2, 3,4,go 5,6,",
		"by,me t,x,tag 1,2 3,4,go 5,6":      "by,me t,x,tag 1,2, 3,4,go 5,6,",
		"a,b c,d,,note e,f":                 "a,b c,d e,f",
		",x,y 0,1,2,,note 1,3,4":            ",x,y 0,1,2 1,3,4",
		"1,2 3,4,9 5,6,,,note 7,8,9 1,2":    "1,2 3,4,9 5,6, 7,8,9 1,2,",
	} {
		w := newSheetWriter(0)
		for row := range strings.FieldsSeq(rows) {
			_ = w.row(strings.Split(row, ","))
		}
		err := w.endSheet("", false)
		if got := strings.NewReplacer("\t", ",", "\n", " ").Replace(string(w.sheets[0].text)); got != want+" " || err != nil {
			t.Errorf("%s: got %s and %v", rows, got, err)
		}
	}
}

func TestALargeWorkbookIsRefusedUnread(t *testing.T) {
	part := zip.FileHeader{Name: "a", Method: zip.Deflate, UncompressedSize64: 600 << 20}
	if _, err := newSheets([]byte(rawZip("no deflate", part, part))); !errors.Is(err, errLargeWorkbook) {
		t.Errorf("by its parts: got %v", err)
	}
	book := onlyFile(t, "a.xls", "1\t2\n")
	book.Size = maxWorkbook + 1
	if _, err := book.Sheets(); !errors.Is(err, errLargeWorkbook) {
		t.Errorf("by its size: got %v", err)
	}
}
