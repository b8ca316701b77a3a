package main

import (
	"strings"
	"testing"
)

func TestControlCodesAreSpelledOut(t *testing.T) {
	var out strings.Builder
	_, err := textWriter{&out}.Write([]byte("Zoë\t\x1b[2J\r\u009b\u202e\x9b\n"))
	check(t, err)
	requireSame(t, "Zoë\t"+`\u001b[2J\u000d\u009b\u202e\x9b`+"\n", out.String())
}

func TestANameCannotCommandTheTerminal(t *testing.T) {
	const name = "\x1b[31mwalk"
	s := study{"a/" + name + ".csv": walk(300, 50), "b/" + name + ".csv": walk(300, 49)}
	out := s.builds(t, exitDone, "", "{walk: walk}", "keep")
	for _, args := range [][]string{
		evaluating(out, "--model knn --domain time --protocol loso --confusion"), {"verify", name},
	} {
		o := daghar(t.Context(), args...)
		if text := o.stdout + o.stderr; strings.Contains(text, "\x1b") || !strings.Contains(text, `\u001b[31mwalk`) {
			t.Errorf("%q prints %q", args, text)
		}
	}
	exits(t, exitDone, name, "features", "--out", out, "--set", "time") // data in a pipe stays exact
}
