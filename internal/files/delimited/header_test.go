package delimited

import (
	"strings"
	"testing"
)

func TestTopsOfTables(t *testing.T) {
	const start = "Time Start = 1457237855"
	for _, c := range []struct {
		text                         string
		skip                         int
		header, units, titles, first string
	}{
		{text: "At 30 Hz\n\n# by hand\nx,y,z\n1,2,3\n", header: "x|y|z", titles: "At 30 Hz|# by hand", first: "1|2|3"},
		{text: "t,x,y,z\ns,g,g,deg/s\n1,2,3,4\n", header: "t|x|y|z", units: "s|g|g|deg/s", first: "1|2|3|4"},
		{text: "t,acc,acc,n\n[ms],[m/s^2],[rad/s]\n1,2,3,4\n", header: "t|acc|acc|n", units: "[ms]|[m/s^2]|[rad/s]|", first: "1|2|3|4"},
		{text: "a,a,a\nm/s²,°/s,µT\n1,2,3\n", header: "a|a|a", units: "m/s²|°/s|µT", first: "1|2|3"},
		{text: "t,x,y,n\ns,g,g,1\n1,2,3,4\n2,3,4,5\n", header: "t|x|y|n", units: "s|g|g|1", first: "1|2|3|4"},
		{text: "Log,one\nms,a1,a2,g1\n1,2,3,4\n", header: "ms|a1|a2|g1", titles: "Log,one", first: "1|2|3|4"},
		{text: "a, b, c, d, e\nx,y,z\n1,2,3\n", header: "x|y|z", titles: "a, b, c, d, e", first: "1|2|3"},
		{text: "9, 9, 9\n32, 32, 32\n1,2,3\n", skip: 2, titles: "9, 9, 9|32, 32, 32", first: "1|2|3"},
		{text: start + "\n164805773\tACC\t-1.2\t3.5\t8.8\n", titles: start, first: "164805773|ACC|-1.2|3.5|8.8"},
		{text: start + "\n1 2 3\n4 5 6\n", titles: start, first: "1|2|3"},
		{text: start + "\n1.5\n2.5\n", titles: start, first: "1.5"},
		{text: "Rate: 50, Unit: g\n1,2,3\n", titles: "Rate: 50, Unit: g", first: "1|2|3"},
		{
			text:   "start,end,activity\n2026-03-17 10:00:03,2026-03-17 10:01:03,take off\n",
			header: "start|end|activity", first: "2026-03-17 10:00:03|2026-03-17 10:01:03|take off",
		},
		{text: "17 Mar 2026 10:00;17 Mar 2026 10:01;lap 2\n", first: "17 Mar 2026 10:00|17 Mar 2026 10:01|lap 2"},
		{text: "Time,Behavior,Status\n3.000,sit down now,START\n", header: "Time|Behavior|Status", first: "3.000|sit down now|START"},
		{text: "time,elapsed,text\n17,1.5,up 2 or 3 floors\n", header: "time|elapsed|text", first: "17|1.5|up 2 or 3 floors"},
		{text: "file,activity\na.csv,lap 1\nb.csv,lap 2\n", header: "file|activity", first: "a.csv|lap 1"},
		{text: "who,note\nann,ok\nbo,ok\ncy,5\n", header: "who|note", first: "ann|ok"},
		{text: "a.csv,walk\nb.csv,walk\n", first: "a.csv|walk"},
		{text: "10:00:03 10:01:03 walk\n10:02:03 10:03:03 sit\n", first: "10:00:03|10:01:03|walk"},
		{text: "label\ntake off\nwalk\n", header: "label", first: "take off"},
		{text: "Haltung\nsit\nsit\nsit\n", header: "Haltung", first: "sit"},
		{text: "take off\ntake off\nwalk\n", first: "take off"},
		{text: "walk\nsit\nrun\n", first: "walk"},
		{text: "when\n2026-03-17 10:00:03\n2026-03-17 10:00:04\n", header: "when", first: "2026-03-17 10:00:03"},
		{text: "2026-03-17 10:00:03\n2026-03-17 10:00:04\n", first: "2026-03-17 10:00:03"},
		{text: "time stamp\n1\n2\n", header: "time stamp", first: "1"},
		{text: "1\n2\n", first: "1"},
	} {
		for _, lenient := range []bool{false, true} {
			table, rows, err := texts(c.text, Layout{Skip: c.skip, Lenient: lenient})
			if err != nil || len(rows) == 0 {
				t.Errorf("%q: no rows: %v", c.text, err)
				continue
			}
			got := [...]string{strings.Join(table.Header, "|"), strings.Join(table.Units, "|"), strings.Join(table.Titles, "|"), rows[0]}
			if want := [...]string{c.header, c.units, c.titles, c.first}; got != want {
				t.Errorf("%q: got %q, want %q", c.text, got, want)
			}
		}
	}
}
