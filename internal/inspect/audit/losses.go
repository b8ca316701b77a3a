package audit

import (
	"regexp"
	"strconv"

	"daghar/internal/ingest/stream"
	"daghar/internal/ingest/wear"
	"daghar/internal/names"
	"daghar/pipelines"
)

// judgeLosses repeats the reader's warnings that no other check covers.
func judgeLosses(in *pipelines.Inspection) (findings []Finding) {
	for _, n := range in.Notes {
		if n.Remedy == "" || n.Reason == stream.MissingValue || n.Reason == wear.NonWearReason {
			continue
		}
		f, build := Finding{Severity: Warning, File: n.File, Line: n.Line}, "leaves that out"
		if n.Kept {
			build = "uses that all the same"
		}
		findings = append(findings, f.saying(build, "%s %s; %s", names.Count(n.Count, n.Unit), n.Reason, n.Remedy))
	}
	if in.Windows == nil && in.Faults == nil {
		findings = append(findings, Finding{Severity: Error}.saying("stops", "no recording gives a window"))
	}
	return findings
}

var placed = regexp.MustCompile(`(?s)^(.+?)(?::(\d+))?: (.*)`)

// judgeFaults relies on every reader's error starting with its place.
func judgeFaults(in *pipelines.Inspection) (findings []Finding) {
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
