package memory

import (
	"math"
	"testing"
)

func TestMeminfoIsReadInKibibytes(t *testing.T) {
	for text, want := range map[string]Room{
		"MemTotal: 9 kB\nMemAvailable:    2 kB\nSwapFree: 1 kB\n": {2048, 1024},
		"": {Free: math.Inf(1)},
	} {
		if got := parseMeminfo(text); got != want {
			t.Errorf("%q: got %v, want %v", text, got, want)
		}
	}
}
