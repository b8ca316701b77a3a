package main

import (
	"encoding/json"
	"fmt"
	"io"
	"text/tabwriter"

	"daghar/internal/ingest/note"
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

// warn prints the sums of the notes that have a severity or a higher one.
func warn(w io.Writer, dataset string, notes []note.Note, least note.Severity) {
	for _, n := range note.Sum(note.AtLeast(least, notes)) {
		fmt.Fprintf(w, "warning: %s: %s\n", dataset, n.InWords().Sentence())
	}
}
