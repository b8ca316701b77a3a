package draft

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"path"
	"slices"
	"strings"

	"daghar/internal/files/source"
	"daghar/internal/ingest/layout"
	"daghar/internal/names"
)

// named is what writeFiles made of some paths.
type named struct {
	pattern  string // with no extension
	users    []string
	hasUser  bool
	activity bool // the paths tell it
}

// writeFiles writes how the recipe finds some paths, and what they tell. The sensor's word in them may be "".
func (d *drafter) writeFiles(paths []string, extension, sensorWord string, g given) (out named) {
	all := namesOf(paths)
	r, n := rolesIn(all, g), naming{pattern: stemOf(d.Files)}
	if pattern, err := layout.ParsePattern(d.Files); d.Files != "" && err == nil && !strings.Contains(d.Files, "{") {
		n = namingOf(all, r, slotOfWord(all, sensorWord)) // the flag only chooses files
	} else if d.Files != "" && err == nil {
		d.line(fmt.Sprintf("  files: %q", d.Files), "%s", names.Count(len(paths), "file"))
		d.patterns = append(d.patterns, d.Files)
		for _, p := range paths {
			found, _ := pattern.Match(p + extension)
			out.users = append(out.users, found.User)
		}
		out.pattern, out.hasUser, out.activity = n.pattern, pattern.Has("user"), pattern.Has("activity")
		d.writeConstants(out, g, nil)
		return out
	} else {
		n = namingOf(all, r, slotOfWord(all, sensorWord))
	}
	evidence, sure := []string{names.Count(len(paths), "file")}, (r.user == nil || r.sureUser) &&
		(r.activity == nil || r.sureActivity && r.activity.share(func(v string) bool { return isCircumstance(v) && v != "train" }) == 0)
	for i, s := range []*slot{r.user, r.activity} {
		if s != nil {
			evidence = append(evidence, []string{"users", "activities"}[i]+" "+examples(s.distinct))
		}
	}
	if len(paths) > 1 || extension != "" || paths[0] != "." {
		d.either(sure && !n.inexact)(fmt.Sprintf("  files: %q", n.pattern+extension), "%s", strings.Join(evidence, "; "))
		d.patterns = append(d.patterns, n.pattern+extension)
	}
	if !sure && r.user != nil && r.activity != nil && !r.sureActivity {
		d.orFiles(all, roles{user: r.activity, activity: r.user, trial: r.trial}, extension, sensorWord)
	} else if !sure && r.user != nil {
		d.orFiles(all, roles{activity: r.activity, trial: r.user}, extension, sensorWord)
	}
	for _, role := range slices.Sorted(maps.Keys(n.words)) {
		if n.words[role] != nil {
			d.writeWords(role, n.words[role], map[string]*slot{"user": r.user, "activity": r.activity}[role])
		}
	}
	if out = (named{pattern: n.pattern, hasUser: r.user != nil, activity: r.activity != nil}); r.user != nil {
		out.users = r.user.values
	}
	d.writeConstants(out, g, r.maybeUser)
	if r.user == nil && r.maybeUser != nil && !g.user {
		d.orFiles(all, roles{user: r.maybeUser, activity: r.activity}, extension, sensorWord)
	}
	return out
}

func (d *drafter) writeWords(role string, words []string, s *slot) {
	if lacking := int(math.Round(s.lacking() * float64(len(s.values)))); lacking > 0 {
		d.doubt(fmt.Sprintf("  %s: {words: %s, value: unknown}", role, list(words)), "none of these is in %s",
			names.Count(lacking, "path"))
	} else {
		d.line(fmt.Sprintf("  %s: {words: %s}", role, list(words)), "")
	}
}

func (d *drafter) orFiles(all []name, r roles, extension, sensorWord string) {
	if n := namingOf(all, r, slotOfWord(all, sensorWord)); len(n.words) == 0 {
		d.or(fmt.Sprintf("  files: %q", n.pattern+extension))
	}
}

func (d *drafter) writeConstants(n named, g given, maybeUser *slot) {
	if !n.activity && !g.activity {
		d.either(d.ReaderOnly)("  activity: {value: unknown}", "no path, column or file of labels tells the activity")
	}
	switch {
	case n.hasUser || g.user:
	case maybeUser != nil:
		d.doubt("  user: {value: unknown}", "nothing names people; if %s are people, use the next line in place of this and `files`",
			examples(maybeUser.distinct))
	default:
		d.line("  user: {value: unknown}", "no path or column names people, so all is one user's")
	}
}

// slotOfWord finds the last place of a word in each name. It gives nil unless all have it.
func slotOfWord(all []name, word string) *slot {
	spans := make([]span, len(all))
	for i, n := range all {
		for k, token := range n {
			if strings.EqualFold(token, word) {
				spans[i] = span{k, k + 1}
			}
		}
		if spans[i].to == 0 {
			return nil
		}
	}
	return newSlot(all, spans)
}

// writeExclusions keeps the patterns from the files that are no data, and from warning of those that lie beside the data.
func (d *drafter) writeExclusions(tables []*table) {
	var patterns []*layout.Pattern
	for _, text := range d.patterns {
		if p, err := layout.ParsePattern(text); err == nil {
			patterns = append(patterns, p)
		}
	}
	folders, headers, groups := map[string]bool{}, map[*source.File]string{}, map[string][]*source.File{}
	for f := range d.claimed {
		folders[path.Dir(f.Path)] = true
	}
	for _, t := range tables {
		kind, _ := t.sensorNamed()
		if headers[t.file] = fmt.Sprint(kind, t.header, len(t.columns)); !d.claimed[t.file] && path.Ext(t.file.Path) != "" {
			d.leaveOut(t.file, "with no accelerometer of its own")
		}
	}
	for _, f := range d.files {
		matches := slices.ContainsFunc(patterns, func(p *layout.Pattern) bool { _, ok := p.Match(f.Path); return ok })
		misread := matches && (d.leftOut[f] != "" || !mayBeTable(f) || headers[f] != "")
		beside := d.leftOut[f] == isCopy || d.leftOut[f] != "" && folders[path.Dir(f.Path)]
		if !d.claimed[f] && (misread || beside) {
			key := cmp.Or(d.leftOut[f], "no data") + "\x00" + headers[f] + extensionOf(f.Path)
			groups[key] = append(groups[key], f)
		}
	}
	for i, key := range slices.Sorted(maps.Keys(groups)) {
		if i == 0 {
			d.line("  exclude:", "")
		}
		for _, pattern := range patternsOf(groups[key], slices.Collect(maps.Keys(d.claimed))) {
			reason, _, _ := strings.Cut(key, "\x00")
			d.line(fmt.Sprintf("    - %q", pattern), "%s", reason)
		}
	}
}

// patternsOf gives one pattern for some files if that matches none of the others, and else each file's own path.
func patternsOf(files, others []*source.File) (patterns []string) {
	var stems []string
	for _, f := range files {
		stems = append(stems, stemOf(f.Path))
		patterns = append(patterns, strings.NewReplacer("{", "*", "}", "*", `\`, "*").Replace(f.Path))
	}
	one := generalize(namesOf(stems), nil, false) + extensionOf(files[0].Path)
	pattern, err := layout.ParsePattern(one)
	matches := func(f *source.File) bool { _, ok := pattern.Match(f.Path); return ok }
	if len(files) > 2 && err == nil && !slices.ContainsFunc(others, matches) &&
		!slices.ContainsFunc(files, func(f *source.File) bool { return !matches(f) }) {
		return []string{one}
	}
	return patterns
}

// chooses reports whether a path is among those that the user chose.
func (d *drafter) chooses(paths ...string) bool {
	pattern, err := layout.ParsePattern(d.Files)
	return d.Files == "" || err != nil || slices.ContainsFunc(paths, func(p string) bool { _, ok := pattern.Match(p); return ok })
}
