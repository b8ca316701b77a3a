package layout

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"daghar/internal/names"
)

// FindWord gives the longest of some words that stands in a path, in any folder and letter case, or "". Of equally long ones it
// takes the last. A word ends where letters and digits do, where they meet, and before a capital.
func FindWord(words []string, path string) (found string) {
	path, foundAt := names.Normal(path), -1
	for at := range path {
		for _, word := range words {
			end := at + len(word)
			if end <= len(path) && strings.EqualFold(path[at:end], word) && isBoundary(path, at) && isBoundary(path, end) &&
				(len(word) > len(found) || len(word) == len(found) && at > foundAt) {
				found, foundAt = word, at
			}
		}
	}
	return found
}

func isBoundary(text string, at int) bool {
	before, _ := utf8.DecodeLastRuneInString(text[:at])
	after, _ := utf8.DecodeRuneInString(text[at:])
	if unicode.IsLetter(before) && unicode.IsLetter(after) {
		return unicode.IsLower(before) && unicode.IsUpper(after)
	}
	return !unicode.IsDigit(before) || !unicode.IsDigit(after)
}

// Complete fills in the names that the spec finds by their words. It gives the first for which there is neither a word
// nor a value, or "".
func (s *Spec) Complete(n *Names, path string) (lacking string) {
	for _, own := range []struct {
		role string
		Field
		name *string
	}{{"trial", s.Trial, &n.Trial}, {"activity", s.Activity, &n.Activity}, {"user", s.User, &n.User}} {
		if own.Words != nil && *own.name == "" {
			if *own.name = FindWord(own.Words, path); *own.name == "" && own.Value == "" {
				lacking = own.role
			}
		}
	}
	return lacking
}
