package device

import (
	"bytes"
	"testing"
	"time"

	"daghar/internal/files/device/devicetest"
)

func lyingFlat(int) [6]float64 { return [6]float64{0, 0, 1} }

// firstSamples decodes the start of a file.
func firstSamples(t *testing.T, kind Kind, file []byte, count int) (Info, Samples) {
	t.Helper()
	decoder, err := Open(kind, bytes.NewReader(file), false)
	if err != nil {
		t.Fatal(err)
	}
	defer decoder.Close()
	samples, err := decoder.Next(count)
	if err != nil {
		t.Fatal(err)
	}
	return decoder.Info(), samples
}

func TestTheStatedZoneIsKnownAndMovesNoStamp(t *testing.T) {
	nine := time.Date(2026, 3, 17, 9, 0, 0, 0, time.UTC)
	gt3x := func(zone string) []byte {
		log := devicetest.Record(wordsXYZ, nine.Unix(), make([]byte, 6))
		return devicetest.Zip("log.bin", string(log), "info.txt", "Sample Rate: 30\r\nAcceleration Scale: 256\r\nTimeZone: "+zone)
	}
	bin := func(zone string) []byte {
		return bytes.Replace(devicetest.Bin(nine, 50, 300, lyingFlat), []byte("GMT +00:00"), []byte(zone), 1)
	}
	for i, c := range []struct {
		kind      Kind
		file      []byte
		offset    int
		hasOffset bool
	}{
		{ActiGraph, gt3x("-05:00:00"), -18000, true},
		{ActiGraph, gt3x("05:45:00"), 20700, true},
		{ActiGraph, gt3x("00:00:00"), 0, true},
		{ActiGraph, gt3x(""), 0, false},
		{ActiGraph, gt3x("25:00:00"), 0, false},
		{GENEActiv, bin("GMT +01:00 \x00"), 3600, true},
		{GENEActiv, bin("GMT -03:30"), -12600, true},
		{GENEActiv, bin("GMT -04"), -14400, true},
		{GENEActiv, bin("GMT"), 0, true},
		{GENEActiv, bin("local"), 0, false},
		{Axivity, devicetest.CWA(nine, 100, 240, false, lyingFlat), 0, false},
	} {
		info, samples := firstSamples(t, c.kind, c.file, 1)
		if info.Offset != c.offset || info.HasOffset != c.hasOffset || samples.Stamps[0] != nine.UnixNano() {
			t.Errorf("case %d gives %+v, and the first stamp %d", i, info, samples.Stamps[0])
		}
	}
}
