package audit

import (
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strconv"

	"daghar/internal/ingest/note"
	"daghar/internal/names"
	"daghar/internal/views/pipeline"
)

// This file reports what the reading has noted. It finds nothing itself, so it cannot disagree with a build.

// checkOf names the check that reports a note, or is empty if none does.
func checkOf(n note.Note) string {
	switch n.Kind {
	case note.Gap, note.SetBack, note.IgnoredJump, note.IgnoredStamp, note.StrayStamp, note.RepeatedStamp, note.StaleStamp,
		note.LoneRow, note.WrappedStamp, note.DisorderedStamp, note.SpreadStamp, note.BurstStamp, note.RoundedStamp,
		note.UncertainStamp, note.RateChange, note.UnequalResets:
		return "clock"
	case note.MissingValue, note.BridgedValue, note.PastLimit, note.BridgedLimit, note.IncompleteFile, note.IncompleteSpan:
		return "missing"
	case note.Unmeasured, note.KeptUnmeasured:
		return "unmeasured"
	case note.NonWear, note.KeptNonWear, note.WornStill:
		return "non-wear"
	case note.SensorAlone, note.SensorBrieflyAlone:
		return "sensors"
	case note.OddSensor, note.OddGyroscope: // the check of units tells more of these
		return ""
	}
	if n.Severity() == note.Remark {
		return ""
	}
	return leftOut
}

// leftOut names the check that reports the warnings which no other check covers.
const leftOut = "left-out"

// noted makes the check of a name from the notes that belong to it, with a finding for each file.
func noted(name, title string) check {
	return check{name, title, whole(func(in *pipeline.Inspection) []Finding {
		byFile := map[string][]Finding{}
		for _, n := range in.Notes {
			if n.Count > 0 && checkOf(n) == name {
				byFile[n.File] = append(byFile[n.File], findingOf(n))
			}
		}
		var groups [][]Finding
		for _, file := range slices.SortedFunc(maps.Keys(byFile), names.Compare) {
			groups = append(groups, byFile[file])
		}
		return gather(groups, len(in.Tallies), func(files, all int, _ string) string {
			return fmt.Sprintf("%s of %s have the like", names.Number(files), names.Count(all, "file"))
		})
	})}
}

func findingOf(n note.Note) Finding {
	words := n.InWords()
	f := Finding{Severity: Warning, File: n.File, Line: n.Line, User: n.User, kind: n.Kind.String()}
	f = f.saying(n.Effect(), "%s", words)
	switch {
	case n.Severity() == note.Remark, n.Kind == note.Unmeasured, n.Kind == note.NonWear: // the recipe has asked for these two
		f.Severity = Info
	case n.Kind == note.KeptUnmeasured:
		f.remedy = "add `unmeasured: skip` under `reader`"
	case words.Remedy != "":
		f.Message += "; " + words.Remedy
	}
	return f
}

// judgeLosses sums each of the other warnings over the dataset.
func judgeLosses(in *pipeline.Inspection) (findings []Finding) {
	for _, n := range note.Sum(slices.DeleteFunc(slices.Clone(in.Notes), func(n note.Note) bool { return checkOf(n) != leftOut })) {
		f := findingOf(n)
		f.User, f.kind = "", ""
		findings = append(findings, f)
	}
	if in.Windows == nil && in.Faults == nil {
		findings = append(findings, Finding{Severity: Error}.saying("stops", "no recording gives a window"))
	}
	return findings
}

var placed = regexp.MustCompile(`(?s)^(.+?)(?::(\d+))?: (.*)`)

// judgeFaults relies on every reader's error starting with its place.
func judgeFaults(in *pipeline.Inspection) (findings []Finding) {
	for _, err := range in.Faults {
		f := Finding{Severity: Error, Message: err.Error(), Build: "stops"}
		if m := placed.FindStringSubmatch(f.Message); m != nil {
			f.File, f.Message = m[1], m[3]
			f.Line, _ = strconv.Atoi(m[2])
		}
		findings = append(findings, f)
	}
	return findings
}
