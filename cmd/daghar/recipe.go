package main

import (
	"github.com/spf13/cobra"

	"daghar/internal/datasets/catalog"
)

func newRecipeCommand() *cobra.Command {
	var o recipeOptions
	cmd := &cobra.Command{
		Use:   "recipe DATASET",
		Short: "Print a built-in recipe, ready to edit",
		Example: `  daghar recipe MotionSense > mine.yaml && daghar build --recipe mine.yaml
  daghar recipe UCI --profile published`,
		RunE: func(cmd *cobra.Command, args []string) error {
			recipe, err := o.chooseOne(args)
			if err != nil {
				return err
			}
			_, text, err := catalog.Recipe(o.profileOf(recipe.Name(), cmd.ErrOrStderr()), recipe.Name())
			if err == nil {
				_, err = cmd.OutOrStdout().Write(text)
			}
			return err
		},
	}
	addProfile(cmd, &o.profile)
	addDatasets(cmd, &o.datasets)
	return cmd
}
