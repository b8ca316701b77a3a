package delimited

import (
	"fmt"
	"io"
	"math"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"
	"golang.org/x/text/encoding/unicode"
)

func readAll(r io.Reader, layout Layout) (t *Table, columns [][]float64, err error) {
	if t, err = Open("f.csv", r, layout); err != nil {
		return nil, nil, err
	}
	defer t.Close()
	columns = make([][]float64, t.Columns())
	for t.Next() {
		for c := range columns {
			if columns[c], err = t.AppendFloats(columns[c], c); err != nil {
				return nil, nil, err
			}
		}
	}
	return t, columns, t.Err()
}

func utf16(text string, order unicode.Endianness, mark unicode.BOMPolicy) string {
	text, _ = unicode.UTF16(order, mark).NewEncoder().String(text)
	return text
}

// savedForms rewrites a clean file as people save it.
func savedForms(clean string) map[string]string {
	replace := func(pairs ...string) string { return strings.NewReplacer(pairs...).Replace(clean) }
	quoted := func(text, separator string) string {
		text = strings.NewReplacer(separator, `"`+separator+`"`, "\n", "\"\n\"").Replace(text)
		return `"` + strings.TrimSuffix(text, `"`)
	}
	return map[string]string{
		"clean":                  clean,
		"no last line end":       strings.TrimSuffix(clean, "\n"),
		"byte-order mark":        "\uFEFF" + clean,
		"UTF-16":                 utf16(replace("\n", "\r\n"), unicode.LittleEndian, unicode.UseBOM),
		"UTF-16, big end":        utf16(clean, unicode.BigEndian, unicode.UseBOM),
		"UTF-16 with no mark":    utf16(clean, unicode.LittleEndian, unicode.IgnoreBOM),
		"CRLF":                   replace("\n", "\r\n"),
		"CR":                     replace("\n", "\r"),
		"CRCRLF":                 replace("\n", "\r\r\n"),
		"tabs":                   replace(",", "\t"),
		"bars":                   replace(",", "|"),
		"spaces":                 replace(",", " "),
		"aligned":                "  " + replace(",", "   ", "\n", "\n  "),
		"semicolons":             replace(",", ";"),
		"decimal commas":         replace(",", ";", ".", ","),
		"tabs, decimal commas":   replace(",", "\t", ".", ","),
		"spaces, decimal commas": replace(",", " ", ".", ","),
		"quoted":                 quoted(clean, ","),
		"quoted decimal commas":  strings.ReplaceAll(quoted(clean, ","), ".", ","),
		"padded":                 replace(",", " , ", "\n", " \n"),
		"title":                  "Session 4\nExported, 2024, by hand\n\nNotes\n" + clean,
		"padded title":           "My data,,\n,,\n" + clean,
		"comments":               "# rate: 50, unit: g\n# 1, 2, 3\n" + clean + "# end\n",
		"empty rows":             "\n" + replace("\n", "\n\n") + ",,\n , , \n",
		"rows of separators":     replace("\n", "\n,,\n"),
		"trailing separator":     replace("\n", ",\n"),
		"trailing separators":    replace("\n", ",,,\r\n"),
		"sep= line":              "sep=;\n" + replace(",", ";"),
		"true minus":             replace("-", "\u2212"),
		"DOS end":                clean + "\x1a",
	}
}

func TestSavedForms(t *testing.T) {
	for _, rows := range []int{1, 3, 20_000} {
		var text strings.Builder
		want := make([][]float64, 3)
		for i := range rows {
			fmt.Fprintf(&text, "%d.5,-%d.25,%de-2\n", i, i%9, i%7)
			want[0], want[1] = append(want[0], float64(i)+0.5), append(want[1], -float64(i%9)-0.25)
			want[2] = append(want[2], float64(i%7)/100)
		}
		for header, layout := range map[string]Layout{"x,y,z\n": {}, "": {Columns: 3}} {
			for name, form := range savedForms(header + text.String()) {
				table, got, err := readAll(iotest.HalfReader(strings.NewReader(form)), layout)
				switch {
				case err != nil:
					t.Errorf("%s, %d rows, header %q: %v", name, rows, header, err)
				case fmt.Sprint(got) != fmt.Sprint(want):
					t.Errorf("%s, %d rows, header %q: got %.80s", name, rows, header, fmt.Sprint(got))
				case strings.Join(table.Header, ",") != strings.TrimSpace(header):
					t.Errorf("%s, %d rows: got the header %q", name, rows, table.Header)
				}
			}
		}
	}
}

func TestOddButSoundTables(t *testing.T) {
	nan := math.NaN()
	for name, c := range map[string]struct {
		text   string
		layout Layout
		want   [][]float64
	}{
		"missing values":         {"a,b\n1,\nNaN,2\n3,N/A\n", Layout{}, [][]float64{{1, nan, 3}, {nan, 2, nan}}},
		"missing in first row":   {",,3\n4,5,6\n7,8,9\n", Layout{Columns: 3}, [][]float64{{nan, 4, 7}, {nan, 5, 8}, {3, 6, 9}}},
		"row numbers":            {"0,5,6\n1,7,8\n", Layout{Columns: 2}, [][]float64{{5, 7}, {6, 8}}},
		"row names of R":         {"\"a\",\"b\"\n\"1\",5,6\n\"2\",7,8\n", Layout{}, [][]float64{{5, 7}, {6, 8}}},
		"terminator":             {"1,2;\n3,4\n5,6,;\r\n", Layout{Columns: 2, Terminator: ';'}, [][]float64{{1, 3, 5}, {2, 4, 6}}},
		"terminator comes later": {"1,2\n3,4;\n", Layout{Columns: 2, Terminator: ';'}, [][]float64{{1, 3}, {2, 4}}},
		"terminator, then comma": {"1,2;,\n3,4;,\n", Layout{Columns: 2, Terminator: ';'}, [][]float64{{1, 3}, {2, 4}}},
		"only a header":          {"a,b\n", Layout{}, [][]float64{nil, nil}},
		"nothing":                {"", Layout{}, nil},
	} {
		_, got, err := readAll(strings.NewReader(c.text), c.layout)
		if diff := cmp.Diff(c.want, got, cmpopts.EquateNaNs(), cmpopts.EquateEmpty()); err != nil || diff != "" {
			t.Errorf("%s: %v\n%s", name, err, diff)
		}
	}
}

func TestFaultsNameTheirLine(t *testing.T) {
	long := strings.Repeat("1.5,2.5\n\n", 30_000)
	for text, want := range map[string]string{
		"a,b\n1,2\n3\n":                   "f.csv:3: found 1 field, separated by commas, where 2 belong",
		"a,b\n1,2\n3,4,5\n6,7\n":          "f.csv:3: found 3 fields",
		"1\n1,2,3\n4,5,6\n7,8,9\n":        "f.csv:1: found 1 field",
		"#DIV/0!,2,3\n4,5,6\n":            `f.csv:1: "#DIV/0!" in column 1 is not a number`,
		"1,x,3\n4,5,6\n":                  `f.csv:1: "x" in column 2 is not a number`,
		"a,b\r\n1,2\r\n3,4x\r\n":          `f.csv:3: "4x" in column 2 (b) is not a number`,
		"a,b\n1,2\n0x10,1_0\n":            `f.csv:3: "0x10"`,
		"a,b\n1,2\n3,-Inf\n":              `f.csv:3: "-Inf" in column 2 (b) is infinite`,
		"a,b\n1,2\n3,1e39\n":              `f.csv:3: "1e39" in column 2 (b) is too large`,
		"a;b\n1,5;2,5\n1.234;2\n":         `f.csv:3: "1.234" in column 1 (a) has '.' where the other numbers have ','`,
		"a,b\n1,2\n3,4\n5;6\n":            "f.csv:4: found 1 field where 2 belong: the row is separated by semicolons",
		"a,b\n1,2\n\"3,4\n5,6\n":          "f.csv:3: a quote is opened and never closed",
		long + "1,oops\n":                 `f.csv:60001: "oops"`,
		strings.Repeat("1,", MaxLine/2+1): "f.csv:1: the line is longer than 4 MiB",
	} {
		if _, _, err := readAll(strings.NewReader(text), Layout{}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%.40q: got %v, want %s", text, err, want)
		}
	}
}

func TestTextSurvivesARoundTrip(t *testing.T) {
	for _, text := range []string{"plain", "=1+1", "'=1", "'quoted", "-5", "-x", "a,b", "say \"hi\"", "two\nlines", "@é"} {
		row := string(AppendRow(nil, "1", text, "2"))
		if cell := strings.TrimPrefix(row[2:], `"`); cell[0] == '=' || cell[0] == '@' || strings.HasPrefix(cell, "-x") {
			t.Errorf("%q would run as a formula", row)
		}
		table, err := Open("f.csv", strings.NewReader("a,b,c\n"+row), Layout{})
		if err != nil || !table.Next() {
			t.Fatalf("%q: %v", row, err)
		}
		if got := Unescape(table.Text(0, 1)); got != text {
			t.Errorf("got %q, want %q", got, text)
		}
	}
}

// FuzzTable checks that no text crashes the reader, and that the two ways of dividing rows agree.
func FuzzTable(f *testing.F) {
	for _, form := range savedForms("x,y,z\n1.5,-2.25,3e-2\n4,,6\n") {
		f.Add(form, uint8(0), false)
	}
	f.Add("1,A,5;\n1,B,6;\n", uint8(3), true)
	f.Fuzz(func(t *testing.T, text string, columns uint8, terminated bool) {
		layout := Layout{Columns: int(columns % 5)}
		if terminated {
			layout.Terminator = ';'
		}
		_, _, _ = readAll(strings.NewReader(text), layout)
		fast, err := Open("f.csv", strings.NewReader(text), layout)
		if err != nil || !fast.divideRegular() {
			return
		}
		slow, _ := Open("f.csv", strings.NewReader(text), layout)
		if err := slow.divideAny(); err != nil || slow.Len() != fast.Len() {
			t.Fatalf("%d rows the fast way and %d the slow way: %v", fast.Len(), slow.Len(), err)
		}
		for row := range fast.Len() {
			for c := range fast.Columns() {
				if a, b := fast.Text(row, c), slow.Text(row, c); a != b || fast.Line(row) != slow.Line(row) {
					t.Fatalf("row %d, column %d: %q the fast way and %q the slow way", row, c, a, b)
				}
			}
		}
	})
}

func TestARowThatCountsItsColumnsIsDataBelowAHeader(t *testing.T) {
	for text, rows := range map[string]int{"x,y,z\n0,1,2\n1,1,2\n": 2, "0,1,2\n1,1,2\n": 1, "A title\n0,1,2\n1,1,2\n": 1} {
		if _, columns, err := readAll(strings.NewReader(text), Layout{}); err != nil || len(columns[0]) != rows {
			t.Errorf("%q gives %v and %v", text, columns, err)
		}
	}
}

func TestLinesInAnyEncoding(t *testing.T) {
	for _, text := range []string{"a\nb", "\uFEFFa\rb\r", utf16("a\nb\n", unicode.BigEndian, unicode.UseBOM)} {
		var got []string
		for lines := Lines(strings.NewReader(text)); lines.Scan(); {
			got = append(got, lines.Text())
		}
		if diff := cmp.Diff([]string{"a", "b"}, got); diff != "" {
			t.Errorf("%q: %s", text, diff)
		}
	}
}
