package random

import "testing"

// The first output of SplitMix64 from the state 0 is well known.
func TestKeysNeverChange(t *testing.T) {
	if got := Seed(0); got != 0xE220A8397B1DCDAF {
		t.Errorf("got %#x", got)
	}
}

func TestTextsDoNotRunTogether(t *testing.T) {
	if Seed(1).Text("ab").Text("c") == Seed(1).Text("a").Text("bc") {
		t.Error("the keys are equal")
	}
}
