package draft

import (
	"maps"
	"slices"
	"strings"

	"daghar/internal/files/source"
	"daghar/internal/ingest/layout"
)

// A hole is a slot as a pattern spells it.
type hole struct {
	text string
	*slot
}

// A naming is how a recipe finds files, and tells whose and what they are.
type naming struct {
	pattern string              // with no extension
	words   map[string][]string // of the roles that the pattern does not capture
	inexact bool                // some paths give other names than they should
}

func namesOf(paths []string) (all []name) {
	for _, p := range paths {
		all = append(all, pathToken.FindAllString(p, -1))
	}
	return all
}

// extensionOf gives what a file's path has beyond its stem.
func extensionOf(file string) string {
	return strings.TrimPrefix(layout.Unzipped(file)[0], stemOf(file))
}

func isTableExtension(extension string) bool {
	_, isTable := source.Stem("a" + extension)
	return isTable && !source.IsJSON("a"+extension)
}

// namingOf gives the plainest naming that reads the roles from every path. A sensor's word, if there is one, stays in the
// pattern.
func namingOf(all []name, r roles, sensorWord *slot) naming {
	for _, byWords := range [][]string{nil, {"activity"}, {"user"}, {"user", "activity"}} {
		for _, trial := range []*slot{r.trial, nil} {
			slots, n := map[string]*slot{"user": r.user, "activity": r.activity, "trial": trial}, naming{words: map[string][]string{}}
			maps.DeleteFunc(slots, func(_ string, s *slot) bool { return s == nil })
			for _, role := range byWords {
				if s := slots[role]; s != nil && s.isFoundByWords(all) {
					n.words[role] = s.distinct
					delete(slots, role)
				}
			}
			if n.pattern = patternFor(all, slots, sensorWord); n.pattern != "" {
				return n
			}
		}
	}
	return naming{"**/*", map[string][]string{"user": r.user.words(), "activity": r.activity.words()}, true}
}

func (s *slot) isFoundByWords(all []name) bool {
	for i, n := range all {
		if s.values[i] != "" && layout.FindWord(s.distinct, strings.Join(n, "")) != s.values[i] {
			return false
		}
	}
	return true
}

func (s *slot) words() []string {
	if s == nil {
		return nil
	}
	return s.distinct
}

// patternFor gives a pattern that captures some slots in every name, or "".
func patternFor(all []name, slots map[string]*slot, sensorWord *slot) string {
	for _, narrow := range []bool{false, true} {
		var holes []hole
		for _, role := range slices.Sorted(maps.Keys(slots)) {
			if slots[role].lacking() > 0 {
				return ""
			}
			holes = append(holes, hole{"{" + role + slots[role].kind(narrow) + "}", slots[role]})
		}
		if sensorWord != nil {
			holes = append(holes, hole{all[0].text(sensorWord.spans[0]), sensorWord})
		}
		if pattern := generalize(all, holes, narrow); captures(pattern, all, slots) {
			return pattern
		}
	}
	return ""
}

// kind gives what narrows a field to the slot's values.
func (s *slot) kind(narrow bool) string {
	switch {
	case !narrow:
		return ""
	case s.share(func(v string) bool { return strings.ContainsAny(v, separators) }) > 0:
		return ":shortest"
	case s.share(onlyDigits.MatchString) == 1:
		return ":digits"
	case s.share(onlyWords.MatchString) == 1:
		return ":letters"
	}
	return ":word"
}

func captures(text string, all []name, slots map[string]*slot) bool {
	pattern, err := layout.ParsePattern(text + ".x")
	for i := 0; i < len(all) && err == nil; i++ {
		found, matches := pattern.Match(strings.Join(all[i], "") + ".x")
		for role, value := range map[string]string{"user": found.User, "activity": found.Activity, "trial": found.Trial} {
			matches = matches && (slots[role] == nil || strings.EqualFold(value, slots[role].values[i]))
		}
		if !matches {
			return false
		}
	}
	return err == nil && text != ""
}

// generalize writes the holes in their order, and between them what all names have there. It gives "" if their orders differ.
func generalize(all []name, holes []hole, narrow bool) string {
	var between [][]name // for each stretch, its tokens in each name
	for i, n := range all {
		if between == nil {
			slices.SortFunc(holes, func(a, b hole) int { return a.spans[i].from - b.spans[i].from })
			between = make([][]name, len(holes)+1)
		}
		from := 0
		for k, h := range holes {
			if h.spans[i].from < from {
				return ""
			}
			between[k], from = append(between[k], n[from:h.spans[i].from]), h.spans[i].to
		}
		between[len(holes)] = append(between[len(holes)], n[from:])
	}
	var pattern strings.Builder
	for k, stretches := range between {
		if pattern.WriteString(acrossFolders(stretches, narrow && k < len(holes))); k < len(holes) {
			pattern.WriteString(holes[k].text)
		}
	}
	return pattern.String()
}

// acrossFolders generalizes some stretches of names folder by folder.
func acrossFolders(stretches []name, countWords bool) string {
	var elements [][]name
	depth, deepest := 1<<30, 0
	for _, n := range stretches {
		var own []name
		for _, e := range n.elements() {
			own = append(own, n[e.from:e.to])
		}
		elements, depth, deepest = append(elements, own), min(depth, len(own)), max(deepest, len(own))
	}
	var parts []string
	for level := range depth {
		var here []name
		for _, own := range elements {
			if level == 0 && depth > 1 {
				here = append(here, own[0])
			} else {
				here = append(here, own[len(own)-depth+level])
			}
		}
		if deepest > depth && level == min(depth-1, 1) {
			parts = append(parts, "**")
		}
		parts = append(parts, withinFolder(here, countWords && level == depth-1))
	}
	return strings.Join(parts, "/")
}

// withinFolder keeps the tokens that some stretches start and end with, and has a star for the rest. To find a word among words,
// it can count those before it.
func withinFolder(stretches []name, countWords bool) string {
	literal := strings.NewReplacer("{", "*", "}", "*", `\`, "*").Replace
	first, shortest := stretches[0], len(slices.MinFunc(stretches, func(a, b name) int { return len(a) - len(b) }))
	sameLength := !slices.ContainsFunc(stretches, func(n name) bool { return len(n) != len(first) })
	shared := func(at func(name) string) bool {
		return !slices.ContainsFunc(stretches, func(n name) bool { return !strings.EqualFold(at(n), at(first)) })
	}
	var head, tail string
	from, to := 0, 0
	for ; from < shortest; from++ {
		if shared(func(n name) string { return n[from] }) {
			head += literal(first[from])
			continue
		}
		if !countWords || !sameLength || isSeparator(first[from]) || date.MatchString(first[from]) {
			break
		}
		head += map[bool]string{true: "{digits}", false: "{letters}"}[isNumber(first[from])]
	}
	if sameLength && from == shortest {
		return head
	}
	for ; from+to < shortest && shared(func(n name) string { return n[len(n)-1-to] }); to++ {
		tail = literal(first[len(first)-1-to]) + tail
	}
	return strings.TrimSuffix(head, "*") + "*" + strings.TrimPrefix(tail, "*")
}

// partnerPattern turns a pattern into that of other files, each of which goes with a path. It gives "" if no edit does that.
func partnerPattern(pattern string, paths, partners []string) string {
	a, b := namesOf(paths[:1])[0], namesOf(partners[:1])[0]
	candidates := []string{pattern[:strings.LastIndexByte(pattern, '/')+1] + b.text(b.elements()[len(b.elements())-1])}
	for len(a) > 0 && len(b) > 0 && a[0] == b[0] {
		a, b = a[1:], b[1:]
	}
	if len(a) > 0 && len(b) > 0 {
		candidates = append(candidates, strings.ReplaceAll(pattern, a[0], b[0]))
	}
	for len(a) > 0 && len(b) > 0 && a[len(a)-1] == b[len(b)-1] {
		a, b = a[:len(a)-1], b[:len(b)-1]
	}
	old, added := strings.Join(a, ""), strings.Join(b, "")
	for at := len(pattern); at >= 0; at-- {
		if strings.HasPrefix(pattern[at:], old) {
			candidates = append(candidates, pattern[:at]+added+pattern[at+len(old):])
		}
	}
	own, _ := layout.ParsePattern(pattern + ".x") // it has been tried
	for _, text := range candidates {
		other, err := layout.ParsePattern(text + ".x")
		pairs := 0
		for i := 0; i < len(paths) && err == nil; i++ {
			x, _ := own.Match(paths[i] + ".x")
			y, matches := other.Match(partners[i] + ".x")
			if _, takesOwn := other.Match(paths[i] + ".x"); matches && !takesOwn && slices.Equal(x.Stars, y.Stars) &&
				x.User == y.User && x.Activity == y.Activity && x.Trial == y.Trial {
				pairs++
			}
		}
		if 10*pairs >= 9*len(paths) {
			return text
		}
	}
	return ""
}
