package audit

import (
	"cmp"
	"maps"
	"math"
	"slices"

	"daghar/internal/numeric/random"
	"daghar/readers"
)

// A mark is the hash of a few samples. Marks lie where the signal itself says, so a copy has them wherever it starts.
type mark struct {
	hash     random.Key
	line     int
	activity string
}

const markLength, markSpacing = 12, 64 // samples

// fingerprints are what tells whether two accelerometers hold the same signal.
type fingerprints struct {
	whole random.Key // 0 for a signal that is too short or too flat to tell
	marks []mark
	label string // the first activity
}

func (p *fingerprints) add(t *readers.Trace) {
	s := t.Sensors[0]
	x, y, z := s.Values[0], s.Values[1], s.Values[2]
	keys, varied := make([]random.Key, len(x)), 0
	for i := range keys {
		keys[i] = random.Seed(math.Float64bits(x[i]) ^ 3*math.Float64bits(y[i])>>1 ^ 5*math.Float64bits(z[i])>>2)
		if p.whole = p.whole.Int(int64(keys[i])); i > 0 && keys[i] != keys[i-1] {
			varied++
		}
	}
	if t.Part == 0 {
		if p.label = t.Activity(s.Row(0)); varied < markLength {
			p.whole = 0
		}
	}
	for i := 0; i+markLength <= len(keys); i++ {
		if keys[i]%markSpacing != 0 {
			continue
		}
		m := mark{line: s.Line(i), activity: t.Activity(s.Row(i))}
		for _, key := range keys[i : i+markLength] {
			m.hash = m.hash.Int(int64(key))
		}
		// A coarse sensor at rest repeats itself, which is no copy.
		if len(slices.Compact(slices.Sorted(slices.Values(keys[i:i+markLength])))) > markLength*3/4 {
			p.marks = append(p.marks, m)
		}
	}
}

// An occurrence is a mark in a trial.
type occurrence struct {
	trial int
	mark
}

func judgeDuplicates(all []*measured[fingerprints]) (findings []Finding) {
	wholes, seen := map[random.Key]int{}, map[random.Key]occurrence{}
	for i, m := range all {
		if first, twice := wholes[m.value.whole]; twice && m.value.whole != 0 {
			earlier := occurrence{first, mark{line: all[first].line, activity: all[first].value.label}}
			findings = append(findings, duplicate(all, occurrence{i, mark{line: m.line, activity: m.value.label}}, earlier, "equals"))
			continue
		}
		wholes[m.value.whole] = i
		shared := map[int][][2]occurrence{}
		for _, k := range m.value.marks {
			if earlier, twice := seen[k.hash]; !twice {
				seen[k.hash] = occurrence{i, k}
			} else if earlier.trial != i || earlier.activity != k.activity {
				shared[earlier.trial] = append(shared[earlier.trial], [2]occurrence{{i, k}, earlier})
			}
		}
		for _, other := range slices.Sorted(maps.Keys(shared)) {
			if pairs := shared[other]; len(pairs) >= 2 {
				findings = append(findings, duplicate(all, pairs[0][0], pairs[0][1], "shares a stretch of samples with"))
			}
		}
	}
	return findings
}

func duplicate(all []*measured[fingerprints], here, there occurrence, verb string) Finding {
	a, b := all[here.trial], all[there.trial]
	f := Finding{Severity: Warning, File: a.file, Line: here.line, User: a.user, skipKey: "copies"}
	if verb == "equals" {
		f.onceSkipped = "keeps one of them"
	}
	other := Finding{File: b.file, Line: there.line}
	if verb == "equals" && a.line <= 2 && b.line <= 2 { // whole files
		f.Line, other.Line = 0, 0
	}
	switch {
	case a.user != b.user:
		return f.saying("keeps both, so the split may leak", "%s %s, under two users: %s and %s", verb, other.Place(), a.user, b.user)
	case here.activity != there.activity:
		return f.saying("keeps both, so one label is wrong", "%s %s, under two labels: %s and %s", verb, other.Place(),
			cmp.Or(here.activity, "none"), cmp.Or(there.activity, "none"))
	}
	return f.saying("keeps both, in the same part", "%s %s", verb, other.Place())
}
