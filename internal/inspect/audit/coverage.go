package audit

import (
	"fmt"
	"maps"
	"slices"

	"daghar/internal/names"
	"daghar/internal/views/pipeline"
)

// windowCounts has the number of the windows of each class and user.
type windowCounts struct {
	users  []string
	counts []map[string]int // by class; nil for one with no window
}

func countWindows(in *pipeline.Inspection) windowCounts {
	c, users := windowCounts{counts: make([]map[string]int, len(in.Classes))}, map[string]bool{}
	for _, w := range in.Windows {
		if c.counts[w.Class] == nil {
			c.counts[w.Class] = map[string]int{}
		}
		c.counts[w.Class][w.User]++
		users[w.User] = true
	}
	c.users = slices.SortedFunc(maps.Keys(users), names.Compare)
	return c
}

// judgeCoverage names the users who lack a class. Where many do, the study was made that way.
func judgeCoverage(in *pipeline.Inspection) (findings []Finding) {
	const build = "splits so that every part has every class"
	c := countWindows(in)
	var common []string
	for class, counts := range c.counts {
		lacking := slices.DeleteFunc(slices.Clone(c.users), func(user string) bool { return counts[user] > 0 })
		switch {
		case counts == nil:
		case len(lacking) > 3 && 4*len(lacking) > len(c.users):
			common = append(common, fmt.Sprintf("%d lack %s", len(lacking), in.Classes[class]))
		case len(lacking) > 3:
			findings = append(findings, Finding{Severity: Warning}.saying(build, "users %s have no window of %s", names.And(lacking),
				in.Classes[class]))
		default:
			for _, user := range lacking {
				f := Finding{Severity: Warning, User: user, kind: "a class missing"}
				findings = append(findings, f.saying(build, "user %s has no window of %s", user, in.Classes[class]))
			}
		}
	}
	if common != nil {
		findings = append(findings, Finding{}.saying(build, "of %s, %s", names.Count(len(c.users), "user"), names.And(common)))
	}
	return findings
}
