package main

import (
	"errors"
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"daghar/internal/ingest/note"
	"daghar/internal/names"
	"daghar/internal/run/work"
	"daghar/internal/views/pipeline"
)

// A datasetAccount is what audit --account prints for a dataset. Its keys are those of build --json.
type datasetAccount struct {
	Dataset string         `json:"dataset"`
	Account []note.Account `json:"account"`
}

// printAccounts prints the account of each dataset, and returns the faults that would stop a build.
func (o auditOptions) printAccounts(cmd *cobra.Command, recipes []*pipeline.Recipe) (faults error) {
	var all []datasetAccount
	for _, recipe := range recipes {
		found, err := recipe.Inspect(cmd.Context(), o.data, work.NewPool(o.jobs), nil)
		if err != nil {
			return err
		}
		all = append(all, datasetAccount{recipe.Name(), found.Accounts(recipe.Path(o.data))})
		faults = errors.Join(faults, errors.Join(found.Faults...))
	}
	if o.json {
		return errors.Join(faults, printJSON(cmd.OutOrStdout(), all))
	}
	for i, one := range all {
		if i > 0 {
			fmt.Fprintln(cmd.OutOrStdout())
		}
		one.print(cmd.OutOrStdout())
	}
	return faults
}

// print writes a line for each file, and below it a line for each of its notes.
func (d datasetAccount) print(w io.Writer) {
	const line = "%11s %11s %11s   %s\n"
	fmt.Fprintf(w, line, "Rows read", "Used", "Left out", d.Dataset)
	read, used := 0, 0
	for _, a := range d.Account {
		read, used = read+a.Read, used+a.Used
		fmt.Fprintf(w, line, names.Number(a.Read), names.Number(a.Used), names.Number(a.Read-a.Used), printable(a.File))
		for _, e := range a.Notes {
			rows := ""
			if e.Rows > 0 {
				rows = names.Number(e.Rows)
			}
			fmt.Fprintf(w, line, "", "", rows, "  "+printable(e.String()))
		}
		for _, e := range a.Windows {
			fmt.Fprintf(w, line, "", "", "", "  of the used: "+printable(e.String()))
		}
	}
	fmt.Fprintf(w, line, names.Number(read), names.Number(used), names.Number(read-used), "in all")
}
