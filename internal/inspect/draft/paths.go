package draft

import (
	"regexp"
	"slices"
	"strings"
)

// A piece is a part of a path, with the text that each file has there.
type piece struct {
	texts []string
	role  string // user, activity or trial; "" if it has none
	sure  bool   // its texts or the word before it tell the role
}

func (p piece) isFixed() bool {
	return !slices.ContainsFunc(p.texts, func(text string) bool { return !strings.EqualFold(text, p.texts[0]) })
}

const datePattern = `\d{4}-\d\d-\d\d(?:[ _T-]\d\d[-.:_]\d\d(?:[-.:_]\d\d)?)?`

var (
	pathToken    = regexp.MustCompile(datePattern + `|[0-9]+|[-_ .]+|[^-_ .0-9]+`)
	date         = regexp.MustCompile(datePattern)
	rolePrefixes = map[string]*regexp.Regexp{
		"user":     regexp.MustCompile(`(?i)(^|[^a-z])(users?|u|subj(ects?)?|sub|s|p|participants?|person|proband|id)[-_ /]?$`),
		"trial":    regexp.MustCompile(`(?i)(^|[^a-z])(trial|t|r|exp|rep|session|ses|take|rec|recording|span|part|seg(ment)?)[-_ ]?$`),
		"activity": regexp.MustCompile(`(?i)(^|[^a-z])(activity|act|a|label|class|action)[-_ ]?$`),
	}
)

// commonest keeps the paths of the most common depth.
func commonest(paths []string) []string {
	counts, best := map[int]int{}, 0
	for _, path := range paths {
		depth := strings.Count(path, "/")
		if counts[depth]++; counts[depth] > counts[best] {
			best = depth
		}
	}
	return slices.DeleteFunc(slices.Clone(paths), func(path string) bool { return strings.Count(path, "/") != best })
}

// piecesOf lines up paths of one depth.
func piecesOf(paths []string) (pieces []piece) {
	for depth := range strings.Count(paths[0], "/") + 1 {
		tokens := make([][]string, len(paths))
		for i, path := range paths {
			tokens[i] = pathToken.FindAllString(strings.Split(path, "/")[depth], -1)
		}
		if depth > 0 {
			pieces = append(pieces, piece{texts: slices.Repeat([]string{"/"}, len(paths))})
		}
		pieces = append(pieces, align(tokens)...)
	}
	return pieces
}

// align peels off, from both ends, the tokens that all names have alike. What is left in the middle, such as an
// activity of one word or two, is one piece.
func align(tokens [][]string) (pieces []piece) {
	even := !slices.ContainsFunc(tokens, func(t []string) bool { return len(t) != len(tokens[0]) })
	var right []piece
	for _, fromLeft := range []bool{true, false} {
		for !slices.ContainsFunc(tokens, func(t []string) bool { return len(t) < 2 }) {
			var p piece
			for _, t := range tokens {
				p.texts = append(p.texts, map[bool]string{true: t[0], false: t[len(t)-1]}[fromLeft])
			}
			differs := func(text string) bool { return kindOf(text) != kindOf(p.texts[0]) }
			if slices.ContainsFunc(p.texts, differs) || kindOf(p.texts[0]) == '-' && !p.isFixed() ||
				!even && !p.isFixed() && slices.ContainsFunc(p.texts, isPartOfActivity) {
				break
			}
			for i, t := range tokens {
				tokens[i] = map[bool][]string{true: t[1:], false: t[:len(t)-1]}[fromLeft]
			}
			if fromLeft {
				pieces = append(pieces, p)
			} else {
				right = slices.Insert(right, 0, p)
			}
		}
	}
	var middle piece
	for _, t := range tokens {
		middle.texts = append(middle.texts, strings.Join(t, ""))
	}
	return glued(slices.Concat(pieces, []piece{middle}, right))
}

func isPartOfActivity(text string) bool {
	return isActivity(text) || strings.EqualFold(text, "up") || strings.EqualFold(text, "down")
}

func kindOf(token string) byte {
	switch {
	case token[0]-'0' <= 9:
		return '0'
	case strings.Trim(token, "-_ .") == "":
		return '-'
	}
	return 'a'
}

// glued joins varying pieces that no pattern could tell apart, as in f1 and m2.
func glued(pieces []piece) (out []piece) {
	for _, p := range pieces {
		if last := len(out) - 1; last >= 0 && !out[last].isFixed() && kindOf(p.texts[0]+" ") != '-' && !p.isFixed() {
			for i := range p.texts {
				out[last].texts[i] += p.texts[i]
			}
		} else {
			out = append(out, p)
		}
	}
	return out
}

// assignRoles gives out the roles that are still free: first by evidence, then by what is usual.
func assignRoles(pieces []piece, free []string) {
	give := func(i int, role string, sure bool) {
		if at := slices.Index(free, role); at >= 0 && pieces[i].role == "" {
			pieces[i].role, pieces[i].sure, free = role, sure, slices.Delete(slices.Clone(free), at, at+1)
		}
	}
	for i, p := range pieces {
		if slices.ContainsFunc(p.texts, func(text string) bool { return classOf(text) != "" }) &&
			!isRunNumber(pieces, i) {
			give(i, "activity", true)
		}
	}
	for i, p := range pieces {
		for _, role := range []string{"user", "activity", "trial"} {
			if kindOf(p.texts[0]+" ") == '0' && rolePrefixes[role].MatchString(patternOf(pieces[:i])) {
				give(i, role, true)
			}
		}
		if !p.isFixed() && slices.ContainsFunc(p.texts, isActivity) {
			give(i, "activity", true)
		}
	}
	for i, p := range pieces {
		if p.isFixed() || repeatsAnother(pieces, i) {
			continue
		}
		if !date.MatchString(p.texts[0]) && !rolePrefixes["trial"].MatchString(patternOf(pieces[:i])) {
			give(i, "user", false)
			if kindOf(p.texts[0]+" ") == 'a' || slices.ContainsFunc(pieces[i+1:],
				func(p piece) bool { return !p.isFixed() && p.role == "" }) {
				give(i, "activity", false)
			}
		}
		give(i, "trial", false)
	}
}

// isRunNumber tells the "run" of run_1 and run_2 from an activity.
func isRunNumber(pieces []piece, i int) bool {
	return pieces[i].isFixed() && strings.EqualFold(pieces[i].texts[0], "run") && i+1 < len(pieces)
}

func repeatsAnother(pieces []piece, i int) bool {
	return slices.ContainsFunc(pieces, func(p piece) bool { return p.role != "" && slices.Equal(p.texts, pieces[i].texts) })
}

func patternOf(pieces []piece) string {
	var pattern strings.Builder
	for _, p := range pieces {
		switch {
		case p.role != "":
			pattern.WriteString("{" + p.role + "}")
		case p.isFixed() && !strings.ContainsAny(p.texts[0], `{}*\`):
			pattern.WriteString(p.texts[0])
		case !strings.HasSuffix(pattern.String(), "*"):
			pattern.WriteString("*")
		}
	}
	return pattern.String()
}
