package jsontable

import (
	"fmt"
	"strings"
	"testing"
)

// numbered repeats a format, which takes a number.
func numbered(format string, count int) string {
	var text strings.Builder
	for i := range count {
		fmt.Fprintf(&text, format, i)
	}
	return text.String()
}

func TestASparseTableIsRefusedBeforeItGrows(t *testing.T) {
	const keys, rows = 1000, 50_000
	for what, text := range map[string]string{
		"records":    "[" + numbered(`{"k%d":1},`, keys) + strings.Repeat("{},", rows) + "{}]",
		"lines":      numbered("{\"k%d\":1}\n", keys) + strings.Repeat("{}\n", rows),
		"a vector":   `[{"v":[` + numbered("%d,", keys) + "0]}" + strings.Repeat(`,{"v":[]}`, rows) + "]",
		"one packet": `[{"s":[` + numbered(`{"k%d":1},`, keys) + strings.Repeat("{},", rows) + "{}]}]",
		"side by side": "{" + numbered(`"k%d":[`+strings.Repeat("1,", shortArray)+"1],", keys) +
			`"x":[` + strings.Repeat("1,", rows) + "1]}",
	} {
		got, err := convert(text, false)
		if message := fmt.Sprint(err); !strings.HasPrefix(message, "f.json:") || !strings.Contains(message, string(errSparse)) {
			t.Errorf("%s: got %v", what, err)
		}
		if got != "" {
			t.Errorf("%s: %d bytes were written", what, len(got))
		}
	}
}

func TestALogOfManySensorsIsNotTooSparse(t *testing.T) {
	const keys, rows = 300, 20_000
	text := numbered("{\"k%d\":1}\n", keys) + numbered("{\"t\":%d,\"x\":0.5,\"y\":0.5,\"z\":9.8}\n", rows)
	if got, err := convert(text, true); err != nil || strings.Count(got, "\n") != 1+keys+rows {
		t.Errorf("got %d lines and %v", strings.Count(got, "\n"), err)
	}
}

func TestALongValueIsNotRepeatedWithoutEnd(t *testing.T) {
	text := `[{"note":"` + strings.Repeat("a", 20_000) + `","s":[{"x":1}` + strings.Repeat(",{}", 10_000) + "]}]"
	got, err := convert(text, false)
	if !strings.HasPrefix(fmt.Sprint(err), "f.json:1: "+string(errSparse)) || len(got) > bytesAnyway+bytesPerByte*len(text) {
		t.Errorf("got %d bytes and %v", len(got), err)
	}
}

func TestLongVectorsAreNotSparse(t *testing.T) {
	text := strings.Repeat(`{"v":[`+strings.Repeat("1,", 999)+"1]}\n", 50)
	if got, err := convert(text, true); err != nil || strings.Count(got, "\n") != 51 {
		t.Errorf("got %d lines and %v", strings.Count(got, "\n"), err)
	}
}
