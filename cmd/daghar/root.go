package main

import (
	"github.com/spf13/cobra"

	"daghar/internal/version"
)

func newRootCommand() *cobra.Command {
	root := &cobra.Command{
		Use:   "daghar",
		Short: "Make activity recognition datasets comparable",
		Long: `daghar reads raw accelerometer and gyroscope datasets, and turns them into the balanced,
user-split baseline and standardized views of the DAGHAR benchmark.`,
		Example: `  daghar sample demo                       # made-up raw data, to try things on
  daghar build --data demo --out views     # both views of all of it
  daghar recipe UCI > uci.yaml             # a recipe to edit
  daghar build --data demo --out views --recipe uci.yaml`,
		Version:       version.Program,
		SilenceUsage:  true,
		SilenceErrors: true,
	}
	for _, group := range []struct {
		title    string
		commands []*cobra.Command
	}{
		{"Raw data:", []*cobra.Command{newListCommand(), newFetchCommand(), newSampleCommand(), newTableCommand(), newAuditCommand()}},
		{"Views:", []*cobra.Command{newInitCommand(), newRecipeCommand(), newBuildCommand(), newMergeCommand(),
			newVerifyCommand(), newReportCommand(), newReleaseCommand()}},
		{"Models:", []*cobra.Command{newFeaturesCommand(), newEvaluateCommand(), newTrainCommand(), newPredictCommand()}},
	} {
		root.AddGroup(&cobra.Group{ID: group.title, Title: group.title})
		for _, cmd := range group.commands {
			cmd.GroupID = group.title
			root.AddCommand(cmd)
		}
	}
	return root
}
