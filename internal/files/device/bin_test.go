package device

import (
	"bytes"
	"slices"
	"testing"
	"time"

	"daghar/internal/files/device/devicetest"
)

func TestSamplesKeepTheirTimesWhicheverStatedRateIsWrong(t *testing.T) {
	const header, page = "Frequency:50 Hz", "Frequency:50\r"
	sound := devicetest.Bin(time.Date(2026, 3, 2, 9, 0, 0, 0, time.UTC), 50, 1200, lyingFlat)
	_, want := firstSamples(t, GENEActiv, sound, 1200)
	for what, file := range map[string][]byte{
		"the header":     bytes.Replace(sound, []byte(header), []byte("Frequency:100 Hz"), 1),
		"the first page": bytes.Replace(sound, []byte(page), []byte("Frequency:10\r"), 1),
		"every page":     bytes.ReplaceAll(sound, []byte(page), []byte("Frequency:100\r")),
		"no page's text": bytes.ReplaceAll(sound, []byte(page), []byte("Frequency:\r")),
	} {
		info, got := firstSamples(t, GENEActiv, file, 1200)
		if bytes.Equal(file, sound) || info.Rate != 50 || !slices.Equal(got.Stamps, want.Stamps) {
			t.Errorf("%s: the rate is %v, or the stamps are not those of the sound file", what, info.Rate)
		}
	}
}

func TestPagesMayChangeTheirRate(t *testing.T) {
	start := time.Date(2026, 3, 2, 9, 0, 0, 0, time.UTC)
	slow := devicetest.Bin(start.Add(6*time.Second), 25, 600, lyingFlat)
	_, slowPages, _ := bytes.Cut(slow, []byte(pageMark))
	file := slices.Concat(devicetest.Bin(start, 100, 600, lyingFlat), []byte(pageMark), slowPages)
	_, got := firstSamples(t, GENEActiv, file, 1200)
	if quick, slow := got.Stamps[599]-got.Stamps[598], got.Stamps[601]-got.Stamps[600]; quick != 10e6 || slow != 40e6 {
		t.Errorf("the steps are %d and %d ns", quick, slow)
	}
}
