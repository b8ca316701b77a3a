package delimited

import (
	"testing"
	"time"
)

func TestDates(t *testing.T) {
	want := time.Date(2026, 12, 21, 14, 5, 9, 12e7, time.UTC).UnixNano()
	for _, text := range []string{
		"2026-12-21T14:05:09.12Z", "2026-12-21 15:05:09.120 UTC+01:00", "21-Dec-26 2:05:09.12 pm", "12/21/2026 09:05:09:120-05",
		"46377.586911111",
	} {
		if got, err := new(Calendar).Parse([]byte(text)); got != want || err != nil {
			t.Errorf("%s: is %v off: %v", text, time.Duration(got-want), err)
		}
	}
	for _, text := range []string{"", ":", "12:", "2026-02-30 10:00", "2026-12-21 10:61", "10:00 soon", "03/04/2026 10:00"} {
		if got, err := new(Calendar).Parse([]byte(text)); err == nil {
			t.Errorf("%s: got %d", text, got)
		}
	}
}

func FuzzDate(f *testing.F) {
	for _, text := range []string{"2026-12-21T14:05:09.12+01:00", "Mon, 21 Dec 2026 2:05 PM", "20261221T140509", "4.6e4"} {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		got, err := new(Calendar).Parse([]byte(text))
		want, wantErr := time.Parse(time.RFC3339Nano, text)
		if _, offset := want.Zone(); wantErr == nil && want.Year() > 1700 && want.Year() < 2250 && max(offset, -offset) < 20*3600 {
			if err != nil || got != want.UnixNano() {
				t.Errorf("got %d and %v, want %d", got, err, want.UnixNano())
			}
		}
	})
}
