package main

import (
	"fmt"

	"github.com/spf13/cobra"

	"daghar/internal/inspect/draft"
	"daghar/internal/names"
)

func newInitCommand() *cobra.Command {
	var data string
	cmd := &cobra.Command{
		Use:   "init PATH",
		Short: "Look at your own files and print a recipe for them",
		Long: `Init looks at a file, a folder or a zip of tables, or at the exports of Sensor Logger, phyphox or Physics Toolbox.
It prints a recipe with the evidence for each guess, and marks with CHECK what the files cannot tell.

The recipe names PATH from --data if it lies there, and in full if not.`,
		Example: `  daghar init my-study > my-study.yaml && daghar build --recipe my-study.yaml
  daghar init 2026-03-01_09-30-00.zip`,
		Args: exactlyOne("the file, folder or zip that holds the recordings"),
		RunE: func(cmd *cobra.Command, args []string) error {
			d, err := draft.Write(cmd.Context(), args[0], data)
			if err != nil {
				return err
			}
			if _, err := fmt.Fprint(cmd.OutOrStdout(), d.Text); err != nil {
				return err
			}
			if d.Fault != nil {
				return fmt.Errorf("the recipe does not build yet:\n%w", d.Fault)
			}
			if d.Doubts > 0 {
				fmt.Fprintf(cmd.ErrOrStderr(), "The recipe builds. Look at its %s marked CHECK.\n", names.Count(d.Doubts, "line"))
			}
			return nil
		},
	}
	addData(cmd, &data)
	return cmd
}
