package sheetdate

import "testing"

func TestIsFormat(t *testing.T) {
	for code, want := range map[string]bool{
		"yyyy-mm-dd hh:mm:ss.000": true, "[$-409]D-MMM": true, "mm:ss.0": true,
		"[h]:mm:ss": false, "General": false, `0.00 "m/s"`: false, `0\s`: false, "[Red]0.0E+00": false, "@": false,
	} {
		if IsFormat(164, code) != want {
			t.Errorf("%s: want %v", code, want)
		}
	}
	if !IsFormat(22, "") || IsFormat(2, "") || IsFormat(46, "") {
		t.Error("a built-in format is mistaken")
	}
}
