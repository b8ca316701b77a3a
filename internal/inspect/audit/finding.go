package audit

import (
	"fmt"
	"path/filepath"
	"slices"

	"daghar/internal/ingest"
	"daghar/internal/names"
)

// A Severity says how much a finding matters.
type Severity int

// The severities.
const (
	Info    Severity = iota // in the nature of the dataset, or mended with no harm
	Warning                 // worth a look before the views are trusted
	Error                   // stops a build
)

func (s Severity) String() string { return [...]string{"info", "warning", "error"}[s] }

// MarshalText gives the severity's name.
func (s Severity) MarshalText() ([]byte, error) { return []byte(s.String()), nil }

// A Finding is a fault, or something that looks like one.
type Finding struct {
	Check    string   `json:"check"`
	Severity Severity `json:"severity"`
	Dataset  string   `json:"dataset"`
	File     string   `json:"file"` // or the dataset's folder
	Line     int      `json:"line,omitempty"`
	User     string   `json:"user,omitempty"`
	Message  string   `json:"message"` // what was measured
	Build    string   `json:"build"`   // what a build does about it

	everywhere bool   // it is about the dataset, not a file
	kind       string // findings of one kind are told together; it completes "12 recordings have ..."

	// These apply if the reader has a layout.
	remedy           string
	isShared, isCopy bool // some or all of a recording's samples are another's too
}

// at starts a finding about a line of a sensor's file.
func at(t *ingest.Trace, s ingest.TracedSensor, line int, severity Severity, kind string) Finding {
	return Finding{Severity: severity, File: s.File, Line: line, User: t.User, kind: kind}
}

func (f Finding) saying(build, format string, args ...any) Finding {
	f.Build, f.Message = build, fmt.Sprintf(format, args...)
	return f
}

const keepsIt = "keeps it as it is"

// gatherTrials is gather for the findings of every trial.
func gatherTrials(all []*measured[[]Finding]) []Finding {
	groups := make([][]Finding, len(all))
	for i, m := range all {
		groups[i] = m.value
	}
	return gather(groups, len(all), func(some, all int, kind string) string {
		return fmt.Sprintf("%s of %s have %s", names.Number(some), names.Count(all, "recording"), kind)
	})
}

// gather joins the findings of some recordings or files, out of a total. A kind that many of several users have is in the nature
// of the dataset, and becomes one finding, whose message share starts.
func gather(groups [][]Finding, total int, share func(some, all int, kind string) string) (findings []Finding) {
	byKind, kinds, recordings := map[string][]Finding{}, []string{}, map[string]int{}
	for _, group := range groups {
		for i, f := range group {
			if !slices.ContainsFunc(group[:i], func(other Finding) bool { return other.kind == f.kind }) {
				recordings[f.kind]++
			}
			if byKind[f.kind] == nil {
				kinds = append(kinds, f.kind)
			}
			byKind[f.kind] = append(byKind[f.kind], f)
		}
	}
	for _, kind := range kinds {
		list := byKind[kind]
		first := list[0]
		otherUser := func(f Finding) bool { return f.User != first.User }
		if first.Severity == Info && len(list) > 3 || len(list) > 10 && 4*len(list) > total && slices.ContainsFunc(list, otherUser) {
			first.Message = share(recordings[kind], total, kind) + "; here, " + first.Message
			list = []Finding{first}
		}
		findings = append(findings, list...)
	}
	return findings
}

// A Section is the findings of one check, cut down for people.
type Section struct {
	Title   string
	Entries []Entry
	More    int // findings that no entry stands for
}

// An Entry is a finding that stands for some others of its dataset, user and kind.
type Entry struct {
	Finding
	Others int
}

// Summarize gives at most so many entries for each check, with a turn for each dataset. With 0 it gives every finding.
func Summarize(findings []Finding, most int) (sections []Section) {
	for _, f := range findings {
		if title := checks()[rowOf(f.Check)].title; sections == nil || sections[len(sections)-1].Title != title {
			sections = append(sections, Section{Title: title})
		}
		s, i := &sections[len(sections)-1], -1
		if most > 0 && f.kind != "" {
			i = slices.IndexFunc(s.Entries, func(e Entry) bool { return e.Dataset == f.Dataset && e.User == f.User && e.kind == f.kind })
		}
		if i >= 0 {
			s.Entries[i].Others++
		} else {
			s.Entries = append(s.Entries, Entry{Finding: f})
		}
	}
	for i := 0; i < len(sections) && most > 0; i++ {
		sections[i].cut(most)
	}
	return sections
}

// cut drops entries from the end of whichever dataset has the most, the mildest first.
func (s *Section) cut(most int) {
	counts := map[string]int{}
	for _, e := range s.Entries {
		counts[e.Dataset]++
	}
	for len(s.Entries) > most {
		drop := len(s.Entries) - 1
		for i := drop; i >= max(len(s.Entries)-1000, 0) && s.Entries[i].Severity == s.Entries[drop].Severity; i-- {
			if counts[s.Entries[i].Dataset] > counts[s.Entries[drop].Dataset] {
				drop = i
			}
		}
		counts[s.Entries[drop].Dataset]--
		s.More += 1 + s.Entries[drop].Others
		s.Entries = slices.Delete(s.Entries, drop, drop+1)
	}
}

// Text says what was measured, and for how many more findings the entry stands.
func (e Entry) Text() string {
	if e.Others == 0 {
		return e.Message
	}
	return fmt.Sprintf("%s; and %d more of user %s", e.Message, e.Others, e.User)
}

// Place gives the last folder and the name of the file, and the line. It is empty for a whole dataset.
func (f Finding) Place() string {
	if f.everywhere {
		return ""
	}
	place := filepath.ToSlash(filepath.Join(filepath.Base(filepath.Dir(f.File)), filepath.Base(f.File)))
	if f.Line > 0 {
		place += fmt.Sprintf(":%d", f.Line)
	}
	return place
}
