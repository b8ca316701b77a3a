package delimited

import (
	"fmt"
	"slices"
	"strings"
	"testing"
)

// texts reads all cells, as rows of cells between bars.
func texts(text string, layout Layout) (t *Table, rows []string, err error) {
	if t, err = Open("f.csv", strings.NewReader(text), layout); err != nil {
		return nil, nil, err
	}
	defer t.Close()
	for t.Next() {
		for row := range t.Len() {
			cells := make([]string, t.Columns())
			for c := range cells {
				cells[c] = t.Text(row, c)
			}
			rows = append(rows, strings.Join(cells, "|"))
		}
	}
	return t, rows, t.Err()
}

func soundRows(from, to int) string {
	var text strings.Builder
	for i := from; i < to; i++ {
		fmt.Fprintf(&text, "%d.50,1.25,-2.25,9.75\n", i)
	}
	return text.String()
}

func TestLinesThatAreNoDataCostThemselvesAlone(t *testing.T) {
	for _, line := range []string{
		"t,x,y,z", "s,g,g,g", "Logging to:", "low battery,,,", "one,two,three,four", "mean,1.25,-2.25,9.75", ",Total,3,4",
		"12,ERROR,sensor,lost", `7.50,"1.25,-2.25,9.75`, `7.50,1.25,-2.25,"9`, "\x00\x00\x007.50,1.25,-2.25,9.75", "7.50,1.2",
		"\x01\xfe,\x02,a,b,c,d,e", "Time Stop = 1457237860", strings.Repeat("\x00", MaxLine+9),
	} {
		for _, at := range []int{1, 2, 5, 9000, 20_000} {
			text := "t,x,y,z\n" + soundRows(0, at) + line + "\n" + soundRows(at, 20_000)
			table, rows, err := texts(text, Layout{Lenient: true})
			if err != nil {
				t.Fatalf("%.40q after %d rows: %v", line, at, err)
			}
			if len(rows) != 20_000 || table.Damaged != 1 || table.FirstDamaged != at+2 || fmt.Sprint(table.Header) != "[t x y z]" {
				t.Errorf("%.40q after %d rows: %d rows, %d damaged from line %d, header %q",
					line, at, len(rows), table.Damaged, table.FirstDamaged, table.Header)
			}
		}
	}
}

func TestLenientTables(t *testing.T) {
	top := "t,x,y,z\n" + soundRows(0, 4)
	for name, c := range map[string]struct {
		text          string
		rows, damaged int
		last          string
	}{
		"error cell":        {top + "4.50,#DIV/0!,1,2\n", 5, 0, "4.50|#DIV/0!|1|2"},
		"errors only":       {top + "#REF!,#REF!,#N/A,NaN\n", 5, 0, "#REF!|#REF!|#N/A|NaN"},
		"overflow marks":    {top + "4.50,ovf,ovf,ovf\n", 5, 0, "4.50|ovf|ovf|ovf"},
		"extra empty cell":  {top + "4.50,1,2,3,\n", 5, 0, "4.50|1|2|3"},
		"whole last line":   {top + "4.50,1.25,-2.25,9.70", 5, 0, "4.50|1.25|-2.25|9.70"},
		"cut number":        {top + "4.50,1.25,-2.25,9.7", 4, 1, ""},
		"cut at a comma":    {top + "4.50,1.25,-2.25,", 4, 1, ""},
		"cut cells":         {top + "4.50,1.2", 4, 1, ""},
		"cut, far down":     {top + soundRows(4, 30_000) + "4.50,1.25,-2.25,9", 30_000, 1, ""},
		"short, but ended":  {top + "4.50,1.25,-2.25,9.7\n", 5, 0, "4.50|1.25|-2.25|9.7"},
		"varied decimals":   {top + "4,1,2,3.125\n5,1,2,3.5", 6, 0, "5|1|2|3.5"},
		"cut label":         {"x,y,a\n1,2,walk\n1,2,walk\n1,2,walk\n1,2,wa", 3, 1, "1|2|walk"},
		"notes left out":    {"t,x,y,note\n1,2,3\n2,2,3,go\n3,2,3\n4,2\n5,2,3", 4, 1, "5|2|3|"},
		"a cell left out":   {"t,x,y,a\n1,2,3,sit\n2,2,3,sit\n3,3,sit\n", 2, 1, "2|2|3|sit"},
		"two stray quotes":  {top + "5,1,2,\"3\n6,1,2,3\n7,1,2,\"3\n8,1,2,3\n", 6, 2, "8|1|2|3"},
		"a cell of 2 lines": {"t,x,note\n1,2,a\n2,3,\"b\nc\"\n", 2, 0, "2|3|b\nc"},
		"header of words":   {"user,side\nann,left\nuser,side\nbo,right\n", 2, 1, "bo|right"},
		"junk at the top":   {"\x00\x00a,b,c,d,e\n\"boot\n" + top, 4, 2, ""},
		"numbers in titles": {"offsets,1,2,3\n" + top, 4, 0, ""},
		"properties":        {"key,value\nbuild,17\nmodel,Pixel\nbrand,Acme\nrate,50\nrange,8\nbits,16\n", 6, 0, "bits|16"},
		"summary of dates":  {"t,x\n10:00:01,1\n10:00:02,2\n10:00:03,3\nAverage,2\n", 3, 1, "10:00:03|3"},
	} {
		table, rows, err := texts(c.text, Layout{Lenient: true})
		if err != nil || len(rows) != c.rows || table.Damaged != c.damaged || c.last != "" && rows[len(rows)-1] != c.last {
			t.Errorf("%s: %d rows, %d damaged, %v: %.200q", name, len(rows), table.Damaged, err, fmt.Sprint(rows))
		}
	}
}

func TestTheLastMessagesAreKept(t *testing.T) {
	table, _, err := texts(soundRows(0, 9)+"a\nb\nc\r\nd\nTime Stop = 1457237860", Layout{Lenient: true})
	if want := []string{"b", "c", "d", "Time Stop = 1457237860"}; err != nil || !slices.Equal(table.Messages, want) {
		t.Errorf("got %q and %v", table.Messages, err)
	}
}

// FuzzLenient checks that no text crashes a lenient table, and that junk among sound rows costs none of them.
func FuzzLenient(f *testing.F) {
	for _, text := range []string{"t,x\ns,g\n1,2\nt,x\n3,\"4\n5,6", "a b\nwalk\n", "mean,1,2,3", "10:00,11:00,take off\n"} {
		f.Add(text, uint8(0))
	}
	f.Fuzz(func(t *testing.T, text string, n uint8) {
		layout := Layout{Lenient: true, Skip: int(n % 3), Columns: int(n / 3 % 4), Terminator: ";\x00"[n/12%2]}
		if table, _, err := texts(text, layout); err == nil && table.Units != nil && len(table.Units) != len(table.Header) {
			t.Errorf("the units %q do not fit the header %q", table.Units, table.Header)
		}
		if strings.Count(text, "\r") > 9 {
			return
		}
		_, rows, err := texts("t,x,y,z\n"+soundRows(0, 20)+text+"\n"+soundRows(20, 40), Layout{Lenient: true})
		if err != nil || len(rows) < 40 || rows[len(rows)-20] != "20.50|1.25|-2.25|9.75" {
			t.Errorf("%d rows: %v", len(rows), err)
		}
	})
}

func BenchmarkCleanTable(b *testing.B) {
	text := "t,x,y,z\n" + soundRows(0, 200_000)
	for _, lenient := range []bool{false, true} {
		b.Run(fmt.Sprint("lenient=", lenient), func(b *testing.B) {
			b.SetBytes(int64(len(text)))
			var values []float64
			for b.Loop() {
				t, _ := Open("f.csv", strings.NewReader(text), Layout{Lenient: lenient})
				for t.Next() {
					for c := range t.Columns() {
						values, _ = t.AppendFloats(values[:0], c)
					}
				}
				t.Close()
			}
		})
	}
}
