package main

import (
	"fmt"
	"io"
	"os"
	"regexp"

	"daghar/internal/names"
)

// quotedOrComment matches the quoted texts of YAML, so that a # within one starts no comment, and its comments as group 1.
var quotedOrComment = regexp.MustCompile(`(?m)\B"(?:[^"\\\n]|\\.)*"|\B'[^'\n]*'|(?:^|[ \t])(#.*)`)

var checkMark = regexp.MustCompile(`\bCHECK:`)

// warnOfChecks says which recipes still hold guesses that init marked.
func warnOfChecks(w io.Writer, files []string) {
	for _, file := range files {
		if info, err := os.Stat(file); err != nil || !info.Mode().IsRegular() { // a pipe cannot be read again
			continue
		}
		text, _ := os.ReadFile(file) // it has just been loaded
		if n := countChecks(text); n > 0 {
			fmt.Fprintf(w, "note: %s still has %s marked CHECK; confirm or correct each guess, and remove its mark\n", file,
				names.Count(n, "line"))
		}
	}
}

func countChecks(recipe []byte) (n int) {
	for _, match := range quotedOrComment.FindAllSubmatch(recipe, -1) {
		if checkMark.Match(match[1]) {
			n++
		}
	}
	return n
}
