package main

import (
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"slices"

	"github.com/spf13/cobra"

	"daghar/internal/ingest/note"
	"daghar/internal/names"
	"daghar/internal/views/builder"
	"daghar/internal/views/manifest"
	"daghar/internal/views/pipeline"
	"daghar/internal/views/view"
)

// A buildSummary is the result that build prints for a dataset.
type buildSummary struct {
	Dataset   string          `json:"dataset"`
	Unchanged bool            `json:"unchanged"`
	Folders   []string        `json:"folders"`
	Parts     []partSummary   `json:"parts"`
	LeftOut   []manifest.Loss `json:"left_out"`
	Account   []note.Account  `json:"account"`
}

type partSummary struct {
	Name    string   `json:"name"`
	Windows int      `json:"windows"`
	Users   []string `json:"users"`
}

func summarize(r builder.Result, out string) buildSummary {
	first := r.Entries[0]
	s := buildSummary{Dataset: first.Dataset, Unchanged: r.Unchanged, LeftOut: first.LeftOut}
	for _, e := range r.Entries {
		s.Folders = append(s.Folders, e.Dir(out))
	}
	for _, p := range first.Parts {
		s.Parts = append(s.Parts, partSummary{p.Name, p.Windows, p.Users})
	}
	return s
}

// printBuilt prints a summary of the datasets that were built, and returns the errors of the others.
func printBuilt(cmd *cobra.Command, results []builder.Result, out string, json bool) (err error) {
	summaries := []buildSummary{}
	for _, r := range results {
		if err = errors.Join(err, r.Err); r.Err == nil {
			printBuildWarnings(cmd.ErrOrStderr(), r)
			s := summarize(r, out)
			if json {
				s.Account = note.Accounts(r.Tallies, r.Notes)
			}
			summaries = append(summaries, s)
		}
	}
	if json {
		return errors.Join(err, printJSON(cmd.OutOrStdout(), summaries))
	}
	return errors.Join(err, printSummaries(cmd.OutOrStdout(), summaries))
}

// printBuildWarnings prints a built dataset's losses and warnings, and how it departs from DAGHAR's format.
func printBuildWarnings(w io.Writer, r builder.Result) {
	last, report := r.Entries[len(r.Entries)-1], note.Report{Notes: slices.Clone(r.Notes)}
	report.Rename(func(file string) string {
		switch file {
		case "":
			return ""
		case filepath.Base(r.Root):
			return r.Root
		}
		return filepath.Join(r.Root, filepath.FromSlash(file))
	})
	warn(w, last.Dataset, report.Notes, note.Warning)
	if ways := last.Departures(); ways != nil && (last.Profile() == "" || last.View != pipeline.Baseline) {
		fmt.Fprintf(w, "note: %s has %s, so DAGHAR's loaders will not read it correctly\n", last.Dataset, names.And(ways))
	}
	if r.ViewsDiffer {
		fmt.Fprintf(w, "warning: %s: its views now hold different windows; build each again with the same options\n", last.Dataset)
	}
}

func printSummaries(w io.Writer, summaries []buildSummary) error {
	if len(summaries) == 0 {
		return nil
	}
	table := newTable(w)
	fmt.Fprintln(table, "Windows (users)\tTrain\tValidation\tTest")
	for _, s := range summaries {
		fmt.Fprint(table, s.Dataset)
		for _, name := range view.Parts() {
			cell := "-"
			if i := slices.IndexFunc(s.Parts, func(p partSummary) bool { return p.Name == name }); i >= 0 {
				cell = fmt.Sprintf("%s (%d)", names.Number(s.Parts[i].Windows), len(s.Parts[i].Users))
			}
			fmt.Fprint(table, "\t", cell)
		}
		fmt.Fprintln(table)
	}
	var written, unchanged []string
	heading := "\nLeft out\n"
	for _, s := range summaries {
		if s.Unchanged {
			unchanged = append(unchanged, s.Dataset)
			continue
		}
		for _, folder := range s.Folders {
			written = append(written, filepath.Dir(folder))
		}
		label := s.Dataset
		for _, loss := range s.LeftOut {
			fmt.Fprintf(table, "%s%s\t%s %s\n", heading, label, names.Count(loss.Count, loss.Unit), loss.Reason)
			heading, label = "", ""
		}
	}
	fmt.Fprintln(table)
	if unchanged != nil {
		fmt.Fprintf(table, "Up to date, and left unchanged: %s.\n", names.And(unchanged))
	}
	if slices.Sort(written); written != nil {
		fmt.Fprintf(table, "Wrote %s.\n", names.And(slices.Compact(written)))
	}
	return table.Flush()
}
