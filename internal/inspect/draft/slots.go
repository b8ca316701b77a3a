package draft

import (
	"regexp"
	"slices"
	"strings"
)

const (
	separators  = "-_ .,()+"
	datePattern = `(?:19|20)\d\d-?[01]\d-?[0-3]\d(?:[ _T-]?[0-2]\d[-.:_]?\d\d(?:[-.:_]?\d\d(?:\.\d+)?)?)?`
)

var (
	pathToken = regexp.MustCompile(datePattern + `|[0-9]+|[-_ .,()+]+|/|[^-_ .,()+0-9/]+`)
	date      = regexp.MustCompile(`^` + datePattern + `$`)
)

// A name is a path in tokens: words, numbers, dates, separators and slashes.
type name []string

func isNumber(token string) bool    { return token[0]-'0' <= 9 }
func isSeparator(token string) bool { return strings.IndexByte(separators+"/", token[0]) >= 0 }
func isWord(token string) bool      { return !isNumber(token) && !isSeparator(token) }

// A span is the tokens of a name from one up to another. The zero value is none.
type span struct{ from, to int }

func (s span) overlaps(other span) bool { return s.from < other.to && other.from < s.to }

func (n name) text(s span) string { return strings.Join(n[s.from:s.to], "") }

// elements gives the span of each folder, and of the file.
func (n name) elements() (all []span) {
	from := 0
	for i, token := range append(slices.Clip(n), "/") {
		if token == "/" {
			all, from = append(all, span{from, i}), i+1
		}
	}
	return all
}

// fields divides an element at the separators that hold a character. With none, each word, number and date is a field.
func (n name) fields(element span, separator string) (all []span) {
	open := false
	for i := element.from; i < element.to; i++ {
		switch {
		case isSeparator(n[i]):
			open = open && !strings.Contains(n[i], separator)
		case open && separator != "":
			all[len(all)-1].to = i + 1
		default:
			all, open = append(all, span{i, i + 1}), true
		}
	}
	return all
}

// wordBefore gives the word that precedes a span within its element, in lower case, or "".
func (n name) wordBefore(s span) string {
	for i := s.from - 1; i >= max(s.from-2, 0) && n[i] != "/" && !isNumber(n[i]); i-- {
		if words := wordsOf(n[i]); isWord(n[i]) && words != nil {
			return words[len(words)-1]
		}
	}
	return ""
}

// A slot is a place in the paths that may tell the user, the activity or the trial.
type slot struct {
	spans    []span   // in each name
	values   []string // in lower case; "" where a name lacks the slot
	distinct []string
	isFolder bool
	level    int // of its element, among those that all paths have
}

func newSlot(all []name, spans []span) *slot {
	s := &slot{spans: spans}
	for i, n := range all {
		s.values = append(s.values, strings.ToLower(n.text(spans[i])))
	}
	s.distinct = slices.DeleteFunc(slices.Compact(slices.Sorted(slices.Values(s.values))), func(v string) bool { return v == "" })
	return s
}

// share gives that of the slot's different values for which a test holds.
func (s *slot) share(test func(value string) bool) float64 {
	return 1 - float64(len(slices.DeleteFunc(slices.Clone(s.distinct), test)))/float64(len(s.distinct))
}

func (s *slot) overlaps(other *slot) bool {
	n := 0
	for i := 0; other != nil && i < len(s.spans); i++ {
		if s.spans[i].overlaps(other.spans[i]) {
			n++
		}
	}
	return 3*n > len(s.spans)
}

// follows reports whether each of the other slot's values goes with just one of this one's.
func (s *slot) follows(other []string) bool {
	seen := map[string]string{}
	for i, v := range other {
		if first, ok := seen[v]; ok && first != s.values[i] {
			return false
		}
		seen[v] = s.values[i]
	}
	return true
}

// slotsOf gives the first and the last few fields of each element that nearly all names have. Where their depths differ, the
// elements count from the file upwards, and the first folder counts too.
func slotsOf(all []name) (slots []*slot) {
	elements, depth, deepest := make([][]span, len(all)), 1<<30, 0
	for i, n := range all {
		elements[i] = n.elements()
		depth, deepest = min(depth, len(elements[i])), max(deepest, len(elements[i]))
	}
	for level := -min(deepest-depth, 1, depth-1); level < depth; level++ {
		chosen := make([]span, len(all))
		for i, own := range elements {
			if chosen[i] = own[0]; level >= 0 {
				chosen[i] = own[len(own)-depth+level]
			}
		}
		for _, separator := range []string{"", "_", ".", " ", "-"} {
			for _, place := range []int{0, 1, 2, 3, 4, 5, -1, -2, -3} {
				spans, lacking := fieldsAt(all, chosen, separator, place)
				if 10*lacking <= len(all) && !slices.ContainsFunc(slots, func(s *slot) bool { return slices.Equal(s.spans, spans) }) {
					slots = append(slots, newSlot(all, spans))
					slots[len(slots)-1].isFolder, slots[len(slots)-1].level = level < depth-1, level
				}
			}
		}
	}
	for _, isKnown := range []func(string) bool{isActivity, isFirstName} {
		if s := slotOfKnown(all, isKnown); s != nil && !slices.ContainsFunc(slots,
			func(o *slot) bool { return slices.Equal(o.values, s.values) }) {
			slots = append(slots, s)
		}
	}
	return slots
}

// fieldsAt gives one field of an element of each name, and counts the names that lack it. A negative place counts from the end.
func fieldsAt(all []name, elements []span, separator string, place int) (spans []span, lacking int) {
	spans = make([]span, len(all))
	for i, n := range all {
		if fields := n.fields(elements[i], separator); place < len(fields) && -place <= len(fields) {
			spans[i] = fields[(place+len(fields))%len(fields)]
		} else {
			lacking++
		}
	}
	return spans, lacking
}

// slotOfKnown gives the first known word of each name, wherever it stands, if two thirds have one.
func slotOfKnown(all []name, isKnown func(string) bool) *slot {
	spans, lacking := make([]span, len(all)), 0
	for i, n := range all {
		if at := slices.IndexFunc(n, func(token string) bool { return isWord(token) && isKnown(strings.ToLower(token)) }); at >= 0 {
			spans[i] = span{at, at + 1}
		} else {
			lacking++
		}
	}
	if 3*lacking > len(all) {
		return nil
	}
	return newSlot(all, spans)
}

// apartFrom gives the slot without the names in which it is the other.
func (s *slot) apartFrom(all []name, other *slot) *slot {
	spans := slices.Clone(s.spans)
	for i := 0; other != nil && i < len(spans); i++ {
		if spans[i].overlaps(other.spans[i]) {
			spans[i] = span{}
		}
	}
	out := newSlot(all, spans)
	out.isFolder, out.level = s.isFolder, s.level
	return out
}

// lacking gives the share of the names that lack the slot.
func (s *slot) lacking() float64 {
	return 1 - float64(len(slices.DeleteFunc(slices.Clone(s.values), func(v string) bool { return v == "" })))/float64(len(s.values))
}
