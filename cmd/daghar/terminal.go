package main

import (
	"fmt"
	"io"
	"os"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/term"
)

// A textWriter spells out control codes, so that a name from a file cannot command the terminal. All output goes through
// one. A write must not end within a character.
type textWriter struct{ to io.Writer }

func (w textWriter) Write(text []byte) (int, error) {
	if _, err := io.WriteString(w.to, spellControls(string(text), "\t\n")); err != nil {
		return 0, err
	}
	return len(text), nil
}

// printable is for a name within a line or a cell, where tabs and line ends do harm too.
func printable(name string) string { return spellControls(name, "") }

// spellControls writes codes as \u001b, which means the same within a string of JSON or YAML.
func spellControls(text, kept string) string {
	var out strings.Builder
	for len(text) > 0 {
		r, size := utf8.DecodeRuneInString(text)
		switch {
		case r == utf8.RuneError && size == 1:
			fmt.Fprintf(&out, `\x%02x`, text[0])
		case (unicode.IsControl(r) || unicode.Is(unicode.Bidi_Control, r)) && !strings.ContainsRune(kept, r):
			fmt.Fprintf(&out, `\u%04x`, r)
		default:
			out.WriteString(text[:size])
		}
		text = text[size:]
	}
	return out.String()
}

func unfiltered(w io.Writer) io.Writer {
	if text, ok := w.(textWriter); ok {
		return text.to
	}
	return w
}

// forData gives the writer for a CSV table, whose names stay exact in a file or a pipe.
func forData(w io.Writer) io.Writer {
	if isTerminal(w) {
		return w
	}
	return unfiltered(w)
}

func isTerminal(w io.Writer) bool {
	file, isFile := unfiltered(w).(*os.File)
	return isFile && term.IsTerminal(int(file.Fd()))
}
