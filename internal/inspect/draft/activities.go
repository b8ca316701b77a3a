package draft

import (
	"fmt"
	"regexp"
	"strings"
)

// Each standard class with the ways in which people spell it. The stairs come first, as they are often "walking up".
var spellings = []struct {
	class string
	*regexp.Regexp
}{
	{"stair up", stairs("up", "ascen(d|ding|t)", "ups")},
	{"stair down", stairs("down", "descen(d|ding|t)", "dws")},
	{"sit", regexp.MustCompile(`^(sit|sitting|seated)$`)},
	{"stand", regexp.MustCompile(`^(stand|standing|std)$`)},
	{"walk", regexp.MustCompile(`^(walk|walking|wlk)$`)},
	{"run", regexp.MustCompile(`^(run|running|jog|jogging)$`)},
}

var otherActivity = regexp.MustCompile(`^(lay|lying|sleep|jump|cycl|bik|driv|stair|climb|idle|rest|still|fall|walk|sit|stand)`)

func stairs(way, verb, short string) *regexp.Regexp {
	return regexp.MustCompile(fmt.Sprintf(`^((walk|climb)(ing)?)?(stairs?)?(%s|%s)(stairs?)?$|^%s$`, way, verb, short))
}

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
