package main

import (
	"fmt"
	"io"
	"path/filepath"
	"slices"

	"daghar/internal/build"
	"daghar/internal/names"
	"daghar/internal/view"
)

func printResults(w io.Writer, results []build.Result, out string, asJSON bool) error {
	results = slices.DeleteFunc(slices.Clone(results), func(r build.Result) bool { return r.Err != nil })
	if asJSON {
		return printJSON(w, results)
	}
	if len(results) == 0 {
		return nil
	}
	table := newTable(w)
	fmt.Fprintln(table, "Windows (users)\tTrain\tValidation\tTest")
	var folders []string
	for _, r := range results {
		fmt.Fprint(table, r.Dataset)
		for _, name := range view.Parts() {
			cell := "-"
			if i := slices.IndexFunc(r.Parts, func(p build.Part) bool { return p.Name == name }); i >= 0 {
				cell = fmt.Sprintf("%s (%d)", names.Number(r.Parts[i].Windows), len(r.Parts[i].Users))
			}
			fmt.Fprint(table, "\t", cell)
		}
		fmt.Fprintln(table)
		for _, name := range r.Views {
			folders = append(folders, filepath.Join(out, view.Folder(name)))
		}
	}
	heading := "\nLeft out\n"
	for _, r := range results {
		label := r.Dataset
		for _, note := range r.Notes {
			fmt.Fprintf(table, "%s%s\t%s %s\n", heading, label, names.Count(note.Count, note.Unit), note.Reason)
			heading, label = "", ""
		}
	}
	slices.Sort(folders)
	fmt.Fprintf(table, "\nWrote %s.\n", names.And(slices.Compact(folders)))
	return table.Flush()
}
