package delimited

import (
	"strings"
	"testing"
	"time"
)

func TestZoneNames(t *testing.T) {
	want := time.Date(2026, 6, 21, 14, 5, 9, 0, time.UTC).UnixNano()
	for _, text := range []string{
		"2026-06-21 15:05:09+0100 [Europe/London]", "2026-06-21T16:05:09+02:00[Europe/Paris]", "2026-06-21T14:05:09Z[UTC]",
		"2026-06-21 16:05:09 UTC+02:00", "2026-06-21 16:05:09 +0200 CEST", "Sun Jun 21 2026 16:05:09 GMT+0200 (Summer Time)",
	} {
		if got, err := new(Calendar).Parse([]byte(text)); got != want || err != nil {
			t.Errorf("%s: is %v off: %v", text, time.Duration(got-want), err)
		}
	}
	if _, err := new(Calendar).Parse([]byte("2026-06-21 15:05:09 [Europe/London]")); err == nil {
		t.Error("a zone's name with no offset is taken for UTC")
	}
}

func TestIsDay(t *testing.T) {
	for text, want := range map[string]bool{
		"2026-12-21": true, "03/04/2026": true, "21.12.26": true, "Mon, 21 Dec 2026": true, "Dec 21, 2026": true,
		"2026-12-21 10:00": false, "10:00": false, "20261221": false, "1.2.3": false, "2026-13-40": false, "lap 1 20": false, "": false,
	} {
		if IsDay(text) != want {
			t.Errorf("IsDay(%q) is not %v", text, want)
		}
	}
}

func dayAndTime(day, clock string, lenient bool) ([]int64, error) {
	table, err := Open("f.csv", strings.NewReader("d,t,x,y\n"+day+","+clock+",1,2\n"), Layout{Lenient: lenient})
	if err != nil {
		return nil, err
	}
	defer table.Close()
	if !table.Next() || table.Columns() < 2 {
		return nil, table.Err()
	}
	return table.AppendDayAndTime(nil, 0, 1, new(Calendar))
}

func TestDayAndTime(t *testing.T) {
	want := time.Date(2026, 12, 21, 18, 0, 0, 0, time.UTC).UnixNano()
	for _, day := range []string{"2026-12-21", "21/12/2026", "20261221", "46377", "46377.0", "2026-12-21 00:00:00"} {
		for _, clock := range []string{"18:00:00.000", "6:00 PM", "0.75", "19:00+01:00"} {
			if got, err := dayAndTime(day, clock, false); err != nil || got[0] != want {
				t.Errorf("%s, %s: got %v and %v", day, clock, got, err)
			}
		}
	}
	for cells, fault := range map[[2]string]string{
		{"", "18:00"}: "", {"2026-12-21", "NaN"}: "", {"soon", "18:00"}: `f.csv:2: "soon" is no date`,
		{"2026-12-21", "25569"}: "is no time of day", {"03/04/2026", "18:00"}: "day-first",
	} {
		_, err := dayAndTime(cells[0], cells[1], false)
		if (err == nil) != (fault == "") || err != nil && !strings.Contains(err.Error(), fault) {
			t.Errorf("%q: got %v, want %q", cells, err, fault)
		}
		if got, err := dayAndTime(cells[0], cells[1], true); err != nil || got[0] != NoInteger {
			t.Errorf("%q, lenient: got %v and %v", cells, got, err)
		}
	}
}

func FuzzDayAndTime(f *testing.F) {
	f.Add("21 Dec 2026", "6:00:01.5 PM +01:00 [Europe/Paris]")
	f.Add("46377", "0.75")
	f.Fuzz(func(_ *testing.T, day, clock string) {
		IsDay(day)
		_, _ = dayAndTime(day, clock, false)
	})
}
