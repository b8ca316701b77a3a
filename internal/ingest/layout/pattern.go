package layout

import (
	"fmt"
	"maps"
	"path"
	"regexp"
	"slices"
	"strings"

	"daghar/internal/files/source"
	"daghar/internal/names"
)

// A Pattern matches paths such as "{user}/{activity}_{trial}.csv". A star matches within a name and two across
// folders. A field may be narrowed, as in "{activity:letters}{trial:digits}", and {word}, {letters} and {digits} match without
// naming anything. Letter case does not count, nor does the kind of table, nor whether a folder has been zipped.
type Pattern struct {
	text   string
	regexp *regexp.Regexp
	holes  []string // what each group captures: a name, or stars
	table  bool     // it ends in the extension of one
}

// Names say whose and what a file is. Those that its path does not hold are empty.
type Names struct {
	User, Activity, Trial string
	Stars                 []string // what the stars matched
}

var patternToken = regexp.MustCompile(`\{[^{}/]*\}|\*\*/?|\*|[{}]`)

// ParsePattern checks and compiles a pattern.
func ParsePattern(text string) (*Pattern, error) {
	p := &Pattern{text: path.Clean(strings.ReplaceAll(names.Normal(text), `\`, "/"))}
	if path.IsAbs(p.text) || strings.HasPrefix(p.text, "../") || len(p.text) > 1000 {
		return nil, fmt.Errorf("%.80q does not lie under the data folder; name its folder with `path` or --data", text)
	}
	rest, isTable := source.Stem(p.text)
	parts := []string{"(?is)^"}
	for at := patternToken.FindStringIndex(rest); at != nil; at = patternToken.FindStringIndex(rest) {
		hole := rest[at[0]:at[1]]
		name, matches, err := readHole(hole, rest[at[1]:])
		if err != nil {
			return nil, err
		}
		parts = append(parts, regexp.QuoteMeta(rest[:at[0]]), matches)
		p.holes, rest = append(p.holes, name), rest[at[1]:]
	}
	var err error
	p.regexp, err = regexp.Compile(strings.Join(parts, "") + regexp.QuoteMeta(rest) + "$")
	p.table = isTable
	return p, err
}

// readHole gives what stars or braces capture, and the expression that matches them.
func readHole(hole, after string) (name, expression string, err error) {
	kinds := map[string]string{"word": `([\pL\pN]+)`, "letters": `(\pL+)`, "digits": `([0-9]+)`, "shortest": `([^/]+?)`}
	known := []string{"{user}", "{activity}", "{trial}", "{word}", "{letters}", "{digits}"}
	name, kind, narrowed := strings.Cut(strings.Trim(hole, "{}"), ":")
	switch {
	case hole[0] == '*' || slices.Contains(known[:3], hole):
		return hole, holeExpression(hole, after), nil
	case slices.Contains(known, hole):
		return hole, kinds[name], nil
	case !narrowed || !slices.Contains(known[:3], "{"+name+"}"):
		return "", "", fmt.Errorf("%q stands for nothing; %s", hole, names.Hint(hole, known))
	case kinds[kind] == "":
		return "", "", fmt.Errorf("%q is no kind of name; %s", kind, names.Hint(kind, slices.Sorted(maps.Keys(kinds))))
	}
	return "{" + name + "}", kinds[kind], nil
}

// holeExpression lets an activity, the likeliest to hold a separator, take all that it can.
func holeExpression(hole, after string) string {
	after, _, _ = strings.Cut(after, "/")
	switch {
	case hole == "**/":
		return "((?:.*/)?)"
	case hole == "**":
		return "(.*)"
	case hole == "*":
		return "([^/]*?)"
	case strings.Contains(after, "{activity}"):
		return "([^/]+?)"
	}
	return "([^/]+)"
}

func (p *Pattern) String() string { return p.text }

// Has reports whether the pattern captures "user", "activity" or "trial". A nil pattern captures nothing.
func (p *Pattern) Has(name string) bool { return p != nil && slices.Contains(p.holes, "{"+name+"}") }

// AtAnyDepth reports whether the pattern starts with two stars.
func (p *Pattern) AtAnyDepth() bool { return strings.HasPrefix(p.text, "**/") }

// Folder gives the first folder of all paths that match, if there is one and a disk can spell it in only one way.
func (p *Pattern) Folder() string {
	folder, _, found := strings.Cut(p.text, "/")
	if !found || strings.ContainsAny(folder, "{*") || !names.HasOneForm(folder) {
		return ""
	}
	return folder
}

// Below gives the pattern without its Folder.
func (p *Pattern) Below() *Pattern {
	below, _ := ParsePattern(strings.TrimPrefix(p.text, p.Folder()+"/")) // a part of a sound pattern is sound
	return below
}

// Reaches reports whether files that match could lie in the zip at a path.
func (p *Pattern) Reaches(zip string) bool {
	if strings.Contains(p.text, "**") {
		return true
	}
	return slices.ContainsFunc(Unzipped(zip), func(name string) bool {
		return strings.Count(name, "/") <= strings.Count(p.text, "/")+1
	})
}

// Match gives what a path says of its file.
func (p *Pattern) Match(file string) (n Names, ok bool) {
	file = names.Normal(file)
	if p.table {
		if file, ok = source.Stem(file); !ok {
			return n, false
		}
	}
	for _, name := range Unzipped(file) {
		if found := p.regexp.FindStringSubmatch(name); found != nil {
			return p.captured(found[1:])
		}
	}
	return n, false
}

func matchesAny(patterns []*Pattern, file string) bool {
	return slices.ContainsFunc(patterns, func(p *Pattern) bool {
		_, matches := p.Match(file)
		return matches
	})
}

func (p *Pattern) captured(texts []string) (n Names, ok bool) {
	for i, text := range texts {
		name := map[string]*string{"{user}": &n.User, "{activity}": &n.Activity, "{trial}": &n.Trial}[p.holes[i]]
		switch {
		case name == nil:
			n.Stars = append(n.Stars, text)
		case *name == "":
			*name = strings.TrimSpace(text)
		case !strings.EqualFold(*name, text):
			return n, false
		}
	}
	return n, true
}

// Unzipped gives the paths that a file might have if its zips were unpacked: each into a folder of its name, in place,
// or in place and without the one folder that it holds. The last is the path as it is.
func Unzipped(file string) []string {
	at := strings.Index(strings.ToLower(file), ".zip/")
	if at < 0 || !strings.EqualFold(file[min(at, len(file)):min(at+5, len(file))], ".zip/") {
		return []string{file}
	}
	var all []string
	outside := file[:strings.LastIndexByte(file[:at], '/')+1]
	inner := Unzipped(file[at+len(".zip/"):])
	for _, rest := range inner[:min(len(inner), 8)] {
		all = append(all, file[:at]+"/"+rest, outside+rest)
		if _, below, found := strings.Cut(rest, "/"); found {
			all = append(all, outside+below)
		}
	}
	return append(all, file)
}
