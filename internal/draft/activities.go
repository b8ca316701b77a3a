package draft

import (
	"regexp"
	"strings"
)

// Each standard class with the ways in which people spell it. The stairs come first, as they are often "walking up".
var spellings = []struct {
	class string
	*regexp.Regexp
}{
	{"stair up", regexp.MustCompile(`^(walk(ing)?)?(upstairs?|stairs?up|ascend(ing)?(stairs?)?|stairs?ascent)$|^(walk|climb)(ing)?up(stairs?)?$|^ups$`)},
	{"stair down", regexp.MustCompile(`^(walk(ing)?)?(downstairs?|stairs?down|descend(ing)?(stairs?)?|stairs?descent)$|` +
		`^(walk|climb)(ing)?down(stairs?)?$|^dws$`)},
	{"sit", regexp.MustCompile(`^(sit|sitting|seated)$`)},
	{"stand", regexp.MustCompile(`^(stand|standing|std)$`)},
	{"walk", regexp.MustCompile(`^(walk|walking|wlk)$`)},
	{"run", regexp.MustCompile(`^(run|running|jog|jogging)$`)},
}

var otherActivity = regexp.MustCompile(`^(lay|lying|lie|sleep|jump|cycl|bik|driv|stair|climb|idle|rest|still|fall|squat|walk|sit|stand)`)

// classOf gives the standard class that an activity's name means, or "".
func classOf(activity string) string {
	for _, s := range spellings {
		if s.MatchString(strings.Join(wordsOf(activity), "")) {
			return s.class
		}
	}
	return ""
}

func isActivity(text string) bool {
	return classOf(text) != "" || otherActivity.MatchString(strings.ToLower(text))
}
