package draft

import (
	"fmt"
	"regexp"
	"slices"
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

// otherActivity matches the start of a word for an activity.
var otherActivity = regexp.MustCompile(`^(lay|lying|lie$|sleep|jump|hop|skip|cycl|bik|bicycl|driv|stair|climb|idle|rest|still|` +
	`stationary|fall|walk|sit|stand|run|jog|sprint|swim|row|lift|squat|push|pull|chin|dips?$|lunge|curl|plank|crunch|burpee|danc|` +
	`yoga|hik|ski$|skiing|skat|ellipt|treadmill|eat|drink|cook|brush|wash|clap|wav|shak|typing|writ|read|smok|kick|punch|throw|` +
	`turn|bend|crawl|kneel|car$|bus$|tram$|metro|subway|elevator|escalator|[a-z]*stairs$)`)

// directions continue the name of an activity, as in stairs_up.
var directions = setOf("up down upstairs downstairs stairs stair ups jack jacks to")

func stairs(way, verb, short string) *regexp.Regexp {
	return regexp.MustCompile(fmt.Sprintf(`^((walk|climb)(ing)?)?(stairs?)?(%s|%s)(stairs?)?$|^%s$`, way, verb, short))
}

// ClassOf gives the standard class that an activity's name means, or "".
func ClassOf(activity string) string {
	for _, s := range spellings {
		if s.MatchString(joined(activity)) {
			return s.class
		}
	}
	return ""
}

func isActivity(text string) bool {
	return ClassOf(text) != "" || slices.ContainsFunc(wordsOf(text), func(w string) bool {
		return otherActivity.MatchString(w) && !firstNames[w]
	})
}
