package record

import (
	"testing"
	"time"
)

func TestAClockShowsWhatIsKnownOfItsOffset(t *testing.T) {
	noon := time.Date(2026, 3, 29, 12, 0, 0, 0, time.UTC).UnixNano()
	summer := Zone{Offsets: []Offset{{0, 3600}, {noon + 1e9, 7200}}}
	for want, c := range map[string]Clock{
		"":                              {Stamp: noon},
		"2026-03-29T12:00:00.000":       {Dated: true, Stamp: noon, Wall: true},
		"2026-03-29T12:00:00.020Z":      Clock{Dated: true, Stamp: noon}.After(0.0199),
		"2026-03-29T12:00:00.000+00:00": {Dated: true, Stamp: noon, Zone: FixedZone(0)},
		"2026-03-29T13:00:00.000+01:00": {Dated: true, Stamp: noon, Zone: summer},
		"2026-03-29T14:00:01.000+02:00": Clock{Dated: true, Stamp: noon, Zone: summer}.After(1),
		"2026-03-29T06:30:00.000-05:30": Clock{Dated: true, Stamp: noon, Zone: summer}.In(time.FixedZone("", -19_800)),
	} {
		if got := c.Moment().String(); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}
