package draft

import (
	"maps"
	"regexp"
	"slices"
	"strings"
)

// roles are the slots of the paths that tell whose and what a file is. Each may be nil.
type roles struct {
	user, activity, trial *slot
	sureUser              bool
	sureActivity          bool
	maybeUser             *slot // the likeliest, if there is no evidence of people
}

// given says what the columns or the files of labels tell, so that the paths need not.
type given struct {
	user, activity, trial bool
	labels                []string // of each path, its first activity, if a column has it
}

func rolesIn(all []name, g given) (r roles) {
	slots := slotsOf(all)
	if !g.activity {
		r.activity, r.sureActivity = bestActivity(all, slots)
	}
	if r.activity != nil {
		g.labels = r.activity.values
	}
	if !g.user {
		r.findUser(all, slots, g)
	}
	if r.activity != nil {
		r.activity = r.wholeLabels(all)
	}
	if !g.trial {
		r.trial = r.bestTrial(all, slots)
	}
	return r
}

var (
	onlyDigits = regexp.MustCompile(`^[0-9]+$`)
	onlyWords  = regexp.MustCompile(`^\pL+([-_ ]\pL+)*$`)
	joinsWords = regexp.MustCompile(`^[-_ ]$`)
	shortCode  = regexp.MustCompile(`^\pL{1,2}[0-9]{1,4}$`)
)

func isCircumstance(value string) bool {
	return !slices.ContainsFunc(wordsOf(value), func(w string) bool {
		for at := range w { // two may run together
			if circumstances[w[at:]] && (at == 0 || at > 2 && len(w)-at > 2 && circumstances[w[:at]]) {
				return false
			}
		}
		return true
	})
}

func isFirstName(value string) bool { return firstNames[value] }

func holdsFirstName(value string) bool { return slices.ContainsFunc(wordsOf(value), isFirstName) }

// countedAs reports whether the slot's values are numbers after a word that matches an expression.
func (s *slot) countedAs(all []name, word *regexp.Regexp) bool {
	n := 0
	for i, at := range s.spans {
		if onlyDigits.MatchString(s.values[i]) && word.MatchString(all[i].wordBefore(at)) {
			n++
		}
	}
	return 10*n >= 9*len(all)
}

// bestActivity prefers words that are known as activities, then words that several files share, then a folder.
func bestActivity(all []name, slots []*slot) (best *slot, sure bool) {
	most := 0.0
	for _, s := range slots {
		known, repeats := s.share(isActivity), 10*len(s.distinct) <= 6*len(all)
		// A few unknown words in one place are better than none for some paths.
		score := 4*min(known, 0.75) + 0.4*known - 5*s.share(holdsFirstName) + 0.05*float64(s.level) - 4*s.lacking()
		switch {
		case s.countedAs(all, countsActivities) && len(s.distinct) > 1:
			score, known = 3, 1
		case s.share(onlyWords.MatchString) < 0.9 || known == 0 && (len(s.distinct) < 2 || !repeats && len(all) > 12):
			continue
		case len(s.distinct) == 1 && (slices.Contains([]string{"run", "row"}, s.distinct[0]) && s.precedesNumber(all) ||
			ClassOf(s.distinct[0]) == "" && len(all) > 1):
			continue // as in run_1 and run_2, or in the name of a study
		case len(s.distinct) == 1:
			score -= 3
		default:
			score += 1 - 2*s.share(isCircumstance) - s.share(func(v string) bool { return len(v) < 3 }) - s.wordsBeyondOne()
		}
		if repeats {
			score++
		}
		if s.isFolder {
			score += 0.3
		}
		if score > most && s.share(isCircumstance) < 0.75 && s.share(isFirstName) < 0.4 &&
			s.share(func(v string) bool { return len(v) < 3 })*(1-known) < 1 {
			best, most, sure = s, score, known >= 0.3
		}
	}
	return best, sure
}

// wordsBeyondOne is a small penalty for a slot of several words, one of which may be a person.
func (s *slot) wordsBeyondOne() float64 {
	return 0.6 * s.share(func(v string) bool { return strings.ContainsAny(v, separators) })
}

func (s *slot) precedesNumber(all []name) bool {
	rest := all[0][s.spans[0].to:]
	return slices.ContainsFunc(rest[:min(len(rest), 2)], isNumber)
}

// findUser wants evidence of people: a word such as "subject" before a number, or other words that recur across the activities.
func (r *roles) findUser(all []name, slots []*slot, g given) {
	most := 0.0
	for _, s := range slots {
		if s.overlaps(r.activity) {
			continue
		} else if s = s.apartFrom(all, r.activity); len(s.distinct) < 2 && !s.countedAs(all, countsUsers) {
			continue
		}
		crosses := g.activity && g.labels == nil || g.labels != nil && s.crosses(g.labels)
		isLabelAgain := s.share(isActivity) >= 0.3 || g.labels != nil && s.repeatsLabels(g.labels)
		oneWord := s.share(func(v string) bool { return onlyWords.MatchString(v) && !strings.ContainsAny(v, separators) }) == 1
		score := 0.0
		switch names := s.share(isFirstName); {
		case s.countedAs(all, countsUsers):
			score = 10
		case isLabelAgain || s.share(isCircumstance) >= 0.5:
		case oneWord && names >= 0.3:
			score = 6 + names/4 - s.lacking()
		case oneWord && crosses && (g.labels != nil || len(s.distinct) <= 100) || s.share(onlyWords.MatchString) == 1 && crosses &&
			s.isFolder:
			score = 3
		case s.countedAs(all, mayCountUsers):
			score = 2
		case s.share(shortCode.MatchString) == 1 && crosses && s.isFolder && !s.startsWithCircumstance():
			score = 1
		case r.maybeUser == nil && (s.share(onlyDigits.MatchString) == 1 && (s.isFolder || r.activity == nil) || oneWord) &&
			(len(s.distinct) <= 12 || 2*len(s.distinct) <= len(all)) && !s.countedAs(all, countsOthers):
			r.maybeUser = s
		}
		if score > most {
			r.user, r.sureUser, most = s, score >= 5, score
		}
	}
}

func (s *slot) startsWithCircumstance() bool {
	return slices.Contains([]string{"t", "r", "d", "v"}, wordsOf(s.distinct[0])[0])
}

// crosses reports whether half of the slot's values go with several activities.
func (s *slot) crosses(labels []string) bool {
	first, several := map[string]string{}, map[string]bool{}
	for i, v := range s.values {
		if label, seen := first[v]; seen && label != labels[i] {
			several[v] = true
		}
		first[v] = labels[i]
	}
	return 2*len(several) >= len(s.distinct)
}

func (s *slot) repeatsLabels(labels []string) bool {
	n := 0
	for i, v := range s.values {
		if strings.Contains(strings.ToLower(labels[i]), v) && len(v) > 2 {
			n++
		}
	}
	return 2*n > len(labels)
}

// wholeLabels widens the activity's slot by the words that belong to it. Directions always do, and any word if the labels then
// still recur. A number does if it tells two activities apart, where the other names have one number less.
func (r roles) wholeLabels(all []name) *slot {
	inAll := map[string]int{}
	for _, n := range all {
		for token := range maps.Keys(setOf(strings.ToLower(strings.Join(n, " ")))) {
			inAll[token]++
		}
	}
	r.activity = r.qualified(all)
	directed := r.widened(all, func(token string) bool { return directions[token] })
	r.activity = directed
	wide := r.widened(all, func(token string) bool {
		return 10*inAll[token] < 9*len(all) && !firstNames[token] &&
			(!r.sureActivity || !circumstances[token] && !isActivity(token) && len(token) > 1)
	})
	recur := 2*len(wide.distinct) <= len(all) && (!r.sureActivity || wide.singles() <= directed.singles())
	if recur || len(wide.distinct) == len(directed.distinct) || len(all) <= 12 {
		r.activity = wide
	}
	return r.numbered(all)
}

// qualified adds a circumstance that stands before one activity in all its names and in no other name, as in "high knees".
// DAGHAR's classes stay as they are.
func (r roles) qualified(all []name) *slot {
	spans, values := slices.Clone(r.activity.spans), r.activity.values
	before, pairs := make([]string, len(all)), map[[2]string]bool{}
	for i, n := range all {
		if at := spans[i].from - 2; at >= 0 && joinsWords.MatchString(n[at+1]) &&
			(r.user == nil || !r.user.spans[i].overlaps(span{at, at + 1})) {
			before[i] = strings.ToLower(n[at])
		}
		pairs[[2]string{before[i], values[i]}] = true
	}
	withWord, withValue := map[string]int{}, map[string]int{}
	for pair := range pairs {
		withWord[pair[0]]++
		withValue[pair[1]]++
	}
	for i, w := range before {
		if circumstances[w] && withWord[w] == 1 && withValue[values[i]] == 1 && len(withValue) > 1 && ClassOf(values[i]) == "" {
			spans[i].from -= 2
		}
	}
	return newSlot(all, spans)
}

// singles counts the values that only one name has.
func (s *slot) singles() (n int) {
	counts := map[string]int{}
	for _, v := range s.values {
		counts[v]++
	}
	return len(slices.DeleteFunc(slices.Collect(maps.Values(counts)), func(count int) bool { return count > 1 }))
}

// widened adds neighbouring words that pass a test. After "to", any word does, as in sit_to_stand.
func (r roles) widened(all []name, belongs func(token string) bool) *slot {
	spans := slices.Clone(r.activity.spans)
	for i, n := range all {
		joins := func(separator, at int) bool {
			return at >= 0 && at < len(n) && spans[i].to > 0 && joinsWords.MatchString(n[separator]) && isWord(n[at]) &&
				(r.user == nil || !r.user.spans[i].overlaps(span{at, at + 1}) && r.user.spans[i].from != at+1) &&
				(belongs(strings.ToLower(n[at])) || strings.EqualFold(n[spans[i].to-1], "to") && at > separator)
		}
		for joins(spans[i].to, spans[i].to+1) {
			spans[i].to += 2
		}
		for joins(spans[i].from-1, spans[i].from-2) {
			spans[i].from -= 2
		}
	}
	return newSlot(all, spans)
}

func (r roles) numbered(all []name) *slot {
	spans, twice := slices.Clone(r.activity.spans), map[string]bool{}
	for i, n := range all {
		rest := n[spans[i].to:]
		has := len(rest) == 3 && isNumber(rest[0]) && isNumber(rest[2]) && !date.MatchString(rest[2])
		if was, seen := twice[r.activity.values[i]]; seen && was != has || !has && len(rest) != 1 {
			return r.activity
		}
		if twice[r.activity.values[i]] = has; has {
			spans[i].to++
		}
	}
	if s := newSlot(all, spans); slices.Contains(slices.Collect(maps.Values(twice)), false) && 2*len(s.distinct) <= len(all) {
		return s
	}
	return r.activity
}

// bestTrial gives the number or the date that best tells a user's files of one activity apart.
func (r roles) bestTrial(all []name, slots []*slot) (best *slot) {
	count := func(trial *slot) int {
		seen := map[[3]string]bool{}
		for i := range all {
			var key [3]string
			for k, s := range []*slot{r.user, r.activity, trial} {
				if s != nil {
					key[k] = s.values[i]
				}
			}
			seen[key] = true
		}
		return len(seen)
	}
	most := count(nil)
	for _, s := range slots {
		isSerial := s.share(func(v string) bool { return onlyDigits.MatchString(v) || date.MatchString(strings.ToUpper(v)) }) == 1
		if isSerial && !slices.Contains(s.values, "") && !s.overlaps(r.user) && !s.overlaps(r.activity) && count(s) > most {
			best, most = s, count(s)
		}
	}
	return best
}
