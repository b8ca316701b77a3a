package pipeline

import (
	"maps"
	"slices"

	"daghar/internal/files/strictyaml"
	"daghar/internal/names"
)

// standardClasses gives DAGHAR's classes in the order of their codes.
func standardClasses() []string {
	return []string{"sit", "stand", "walk", "stair up", "stair down", "run"}
}

// labels map the source's activities to classes.
type labels struct {
	keep      bool     // every activity is a class of its own
	own       []string // the names of the classes by code, if the recipe lists them
	rules     []rule
	codes     map[string]int    // of the rules' classes, by their activities
	spellings map[string]string // of the rules' activities as in the recipe, by their folded form
}

type rule struct {
	activity string // folded
	class    int
}

// classes gives the names by code. They are nil if only the data can tell.
func (l labels) classes() []string {
	if l.own != nil || l.keep {
		return l.own
	}
	return standardClasses()
}

func readClasses(v strictyaml.Value) (classes []string) {
	seen := map[string]bool{}
	for _, item := range v.List("a list such as [lying, cycling]") {
		name := item.Text("")
		if seen[names.Fold(name)] {
			item.Faultf("%q is listed twice; remove one", name)
		}
		classes, seen[names.Fold(name)] = append(classes, name), true
	}
	if v.IsList() && classes == nil {
		v.Faultf("the list is empty; name a class, or remove the key to use DAGHAR's")
	}
	return classes
}

func readLabels(v, classes strictyaml.Value) (l labels) {
	const wanted = "a map such as {1: walk, 2: run}, or keep"
	l.codes, l.spellings = map[string]int{}, map[string]string{}
	if l.own = readClasses(classes); v.Present() && !v.IsMap() && !v.IsList() {
		v.OneOf("keep", "keep")
		for code, name := range l.own {
			l.addRule(name, code)
		}
		l.keep = l.own == nil
		return l
	}
	known, codes := l.classes(), map[string]int{}
	for code, name := range known {
		codes[names.Fold(name)] = code
	}
	for _, e := range v.Entries(wanted) {
		activity := names.Fold(e.Key.Text(""))
		if _, twice := l.class(activity); twice {
			e.Key.Faultf("%q is listed twice, as letter case does not count; remove one", activity)
		}
		code, ok := codes[names.Fold(e.Value.Peek())]
		if !ok {
			code = slices.Index(known, e.Value.OneOf("", known...))
		}
		l.addRule(e.Key.Quiet().Text(""), code)
	}
	if v.IsMap() && l.rules == nil {
		v.Faultf("no activity is listed; give %s", wanted)
	}
	return l
}

func (l *labels) addRule(spelling string, class int) {
	activity := names.Fold(spelling)
	l.rules, l.codes[activity], l.spellings[activity] = append(l.rules, rule{activity, class}), class, spelling
}

func (l labels) class(activity string) (class int, listed bool) {
	class, listed = l.codes[names.Fold(activity)]
	return class, listed
}

func (l labels) wants(activity string) bool {
	_, listed := l.class(activity)
	return listed || l.keep
}

// assign gives each window its class. It returns the names of the classes by code, and the listed activities that
// no window has.
func (l labels) assign(windows []Window) (classes, unused []string) {
	codes := map[string]int{}
	for _, w := range windows {
		codes[w.Activity] = 0
	}
	var found []string
	for activity := range maps.Keys(codes) {
		found = append(found, names.Fold(activity))
	}
	slices.SortFunc(found, names.Compare)
	found = slices.Compact(found)

	if classes = l.classes(); l.keep {
		classes = found
	}
	for activity := range codes {
		if codes[activity], _ = l.class(activity); l.keep {
			codes[activity], _ = slices.BinarySearchFunc(found, names.Fold(activity), names.Compare)
		}
	}
	for i := range windows {
		windows[i].Class = codes[windows[i].Activity]
	}
	for _, r := range l.rules {
		if _, used := slices.BinarySearchFunc(found, r.activity, names.Compare); !used {
			unused = append(unused, r.activity)
		}
	}
	return classes, unused
}
