package main

import (
	"encoding/json"
	"fmt"
	"io"
	"text/tabwriter"

	"daghar/internal/names"
	"daghar/readers"
)

// A textTable aligns cells that end in tabs. It spells out control codes first, so that the widths are right.
type textTable struct {
	textWriter
	Flush func() error
}

func newTable(w io.Writer) textTable {
	aligned := tabwriter.NewWriter(w, 0, 0, 3, ' ', 0)
	return textTable{textWriter{aligned}, aligned.Flush}
}

func printJSON(w io.Writer, value any) error {
	encoder := json.NewEncoder(w)
	encoder.SetIndent("", "  ")
	encoder.SetEscapeHTML(false)
	return encoder.Encode(value)
}

// warn prints the notes that have a remedy, which are those that a user can act on.
func warn(w io.Writer, dataset string, notes []readers.Note) {
	for _, note := range notes {
		if note.Remedy == "" {
			continue
		}
		place := note.File
		if note.Line > 0 {
			place += fmt.Sprintf(":%d", note.Line)
		}
		if place != "" && note.Count > 1 {
			place = "first at " + place
		}
		if place != "" {
			place = " (" + place + ")"
		}
		what := names.Count(note.Count, note.Unit) + " " + note.Reason
		if !note.Kept {
			what = "left out " + what
		}
		fmt.Fprintf(w, "warning: %s: %s%s; %s\n", dataset, what, place, note.Remedy)
	}
}
