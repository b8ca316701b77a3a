package main

import (
	"fmt"

	"github.com/spf13/cobra"

	"daghar/internal/ingest/note"
	"daghar/internal/views/pipeline"
	"daghar/internal/views/view"
)

type tableOptions struct {
	recipeOptions
	view  string
	clock bool
}

func newTableCommand() *cobra.Command {
	var o tableOptions
	cmd := &cobra.Command{
		Use:   "table DATASET",
		Short: "Print a dataset's time-step table as CSV",
		Long: `Table prints one row for each instant of each recording, as the reader gives it: in the source's
units, on one clock, and with all activities. With --view, the steps of that view have run.`,
		Example: `  daghar table UCI | head
  daghar table WISDM --view standardized > wisdm.csv
  daghar table --recipe my-recipe.yaml`,
		RunE: func(cmd *cobra.Command, args []string) error { return runTable(cmd, o, args) },
	}
	o.addFlags(cmd)
	addChoice(cmd, &o.view, "view", "", "run the steps of a view first", pipeline.Standardized, pipeline.Baseline)
	cmd.Flags().BoolVar(&o.clock, "clock", false, "add a last column with the date and time of each row")
	return cmd
}

func runTable(cmd *cobra.Command, o tableOptions, args []string) error {
	recipe, err := o.chooseOne(args)
	if err != nil {
		return err
	}
	table := view.NewTimeSteps(forData(cmd.OutOrStdout()), o.clock)
	notes, err := recipe.Recordings(cmd.Context(), o.data, o.view, table.Write)
	warn(cmd.ErrOrStderr(), recipe.Name(), append(notes, table.Notes...), note.Warning)
	if err == nil && table.Recordings() == 0 {
		return fmt.Errorf("%s: holds no recording; put the dataset there, zipped or unpacked", recipe.Path(o.data))
	}
	return err
}
