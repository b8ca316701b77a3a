package view

import (
	"errors"
	"slices"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"
)

const plainView = "accel-x-0,accel-x-1,user,standard activity code\n0.5,-1.25,Zoë,2\n3,1.125,1,0\n"

func TestAViewSavedAgainReadsTheSameButIsNotPlain(t *testing.T) {
	replace := func(pairs ...string) string { return strings.NewReplacer(pairs...).Replace(plainView) }
	wide, _ := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(replace(",", "\t"))
	want, _ := load(t, "csv", []byte(plainView))
	for _, text := range []string{
		replace(",", ";"), replace(",", "\t"), replace(",", ";", ".", ","), replace(",", " , "), replace("\n", "\r"),
		replace(",2\n", ",2.0\n"), replace("\n", ",,\r\n"), replace("-1.", "\u22121."), replace("standard", "Standard"), wide,
		replace(",", ";", "ë", "\xEB"), "Walks\n\n" + plainView, plainView + ",,,\n", plainView + "# the end\n",
		replace("code\n", "code\nm/s2,m/s2,,\n"), replace("0.5", `"0,5"`, "-1.25", `"-1,25"`, "1.125", `"1,125"`),
	} {
		got, err := load(t, "csv", []byte(text))
		if err != nil || !slices.Equal(got.Rows, want.Rows) || !slices.Equal(got.samples, []float32{0.5, -1.25, 3, 1.125}) {
			t.Errorf("%q: got %+v and %v", text, got, err)
		}
		if scanCSV(strings.NewReader(text), int64(len(text)), ignoring(true)) == nil {
			t.Errorf("%q passes as plain", text)
		}
	}
}

func ignoring(plain bool) Visitor {
	return Visitor{Header: func(Header) error { return nil }, Row: func(Row, []float32) error { return nil }, Plain: plain}
}

func TestWhatCannotBeReadIsRefusedAtItsLine(t *testing.T) {
	for rows, want := range map[string]string{
		"1,250;7;a;2":           ":2: the mark in \"1,250\" may be decimal",
		"0,5;1;a;2\n0.5;1;a;2":  ":3: \"0.5\" has another decimal mark",
		"1.234.567;1;a;2":       ":2: accel-x-0 is no finite",
		"1;1;a;2,5":             ":2: the standard activity code is",
		"1;1;a;2;note":          ":2: wrong number of fields",
		"#N/A;1;a;2":            ":2: accel-x-0 is no finite",
		"1;1;\"a\nb\";2\n1;\"1": ":4: a quote is out of place",
	} {
		_, err := load(t, "csv", []byte("accel-x-0;accel-x-1;user;standard activity code\n"+rows))
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %q", rows, err, want)
		}
	}
}

func TestALongRowIsRefusedBeforeItIsCutIntoCells(t *testing.T) {
	for _, text := range []string{plainView + strings.Repeat("1,", 1<<20), strings.Repeat(",", maxColumns)} {
		f := csvFile{rowReader: newRowReader(strings.NewReader(text)), Visitor: ignoring(false)}
		err := errors.Join(f.readHeader(), f.readRow(), f.readRow(), f.readRow())
		if !strings.Contains(err.Error(), "the header has") || cap(f.cells) > 2000 {
			t.Errorf("got %v after %d cells", err, cap(f.cells))
		}
	}
}
