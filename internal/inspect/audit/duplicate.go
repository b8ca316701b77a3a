package audit

import (
	"cmp"
	"maps"
	"slices"

	"daghar/internal/ingest"
	"daghar/internal/ingest/measure"
)

// A mark is the hash of a few samples, and their place.
type mark struct {
	hash     measure.Mark
	line     int
	activity string
}

const markLength, markSpacing = 12, 64 // samples

// fingerprints are what tells whether two accelerometers hold the same signal.
type fingerprints struct {
	whole measure.Whole
	marks []mark
	label string // the first activity
}

func (p *fingerprints) add(t *ingest.Trace) {
	s := t.Sensors[0]
	keys := measure.SampleKeys(s.Values)
	if p.whole.Add(keys); t.Part == 0 {
		p.label = t.Activity(s.Row(0))
	}
	measure.Marks(keys, markLength, markSpacing, func(i int, m measure.Mark) {
		p.marks = append(p.marks, mark{m, s.Line(i), t.Activity(s.Row(i))})
	})
}

// An occurrence is a mark in a trial.
type occurrence struct {
	trial int
	mark
}

func judgeDuplicates(all []*measured[fingerprints]) (findings []Finding) {
	wholes, seen := map[measure.Mark]int{}, map[measure.Mark]occurrence{}
	for i, m := range all {
		if first, twice := wholes[m.value.whole.Mark()]; twice && m.value.whole.Mark() != 0 {
			earlier := occurrence{first, mark{line: all[first].line, activity: all[first].value.label}}
			findings = append(findings, duplicate(all, occurrence{i, mark{line: m.line, activity: m.value.label}}, earlier, "equals"))
			continue
		}
		wholes[m.value.whole.Mark()] = i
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
	f := Finding{Severity: Warning, File: a.file, Line: here.line, User: a.user, isShared: true, isCopy: verb == "equals"}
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
