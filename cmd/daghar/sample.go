package main

import (
	"fmt"

	"github.com/spf13/cobra"

	"daghar/internal/datasets/sample"
	"daghar/internal/names"
)

func newSampleCommand() *cobra.Command {
	var options sample.Options
	cmd := &cobra.Command{
		Use:   "sample DIR [DATASET...]",
		Short: "Write small made-up raw datasets",
		Long: `Sample writes made-up datasets into DIR, which must be new or empty. They have the layouts and
the quirks of the real ones, so every command can be tried with no download. With none named, it writes all.`,
		Example: `  daghar sample demo && daghar build --data demo --out views
  daghar sample --zipped downloads UCI HARTH`,
		RunE: func(cmd *cobra.Command, args []string) error {
			if options.Scale < 1 || options.Scale > 100 {
				return usagef("--scale is %d; give a number from 1 to 100", options.Scale)
			}
			if len(args) == 0 {
				return usagef("name a folder to write to")
			}
			known, datasets, err := resolveDatasets(args[1:])
			if err != nil {
				return err
			}
			for i := 0; i < len(datasets) && len(args) > 1; i++ {
				source, _ := known.SourceOf(datasets[i])
				options.Folders = append(options.Folders, source.Folder)
			}
			folders, err := sample.Write(args[0], options)
			if err == nil {
				fmt.Fprintf(cmd.OutOrStdout(), "Wrote made-up %s to %s.\n", names.And(folders), args[0])
			}
			return err
		},
	}
	cmd.Flags().BoolVar(&options.Zipped, "zipped", false, "write each dataset as one archive, as it is downloaded")
	cmd.Flags().IntVar(&options.Scale, "scale", 1, "make every recording `N` times as long")
	return cmd
}
