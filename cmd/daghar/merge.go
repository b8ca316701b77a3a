package main

import (
	"errors"

	"github.com/spf13/cobra"

	"daghar/internal/views/builder"
)

type mergeOptions struct {
	builder.Options
	datasets []string
	json     bool
}

func newMergeCommand() *cobra.Command {
	var o mergeOptions
	cmd := &cobra.Command{
		Use:   "merge [DATASET...]",
		Short: "Make the views from the parts that shards have left",
		Long: `Merge splits and balances the windows in OUT/parts, and writes the same files as a build in one piece. If a part
is missing, damaged or unlike the rest, it writes nothing and names the shards to run again.`,
		Example: `  daghar build --shard 1/2
  daghar build --shard 2/2
  daghar merge`,
		Annotations: map[string]string{littleGarbage: ""},
		RunE:        func(cmd *cobra.Command, args []string) error { return runMerge(cmd, o, args) },
	}
	addOut(cmd, &o.Out)
	addDatasets(cmd, &o.datasets)
	addOverwrite(cmd, &o.Overwrite)
	addJobs(cmd, &o.Jobs)
	addJSON(cmd, &o.json)
	return cmd
}

func runMerge(cmd *cobra.Command, o mergeOptions, args []string) (err error) {
	if o.Jobs, err = workerCount(cmd, o.Jobs); err != nil {
		return err
	}
	bars := newProgress(cmd.ErrOrStderr())
	o.Progress, o.Warn = bars.lastingTask, bars.warn
	results, err := builder.Merge(cmd.Context(), datasetArgs(o.datasets, args), o.Options)
	bars.close()
	return errors.Join(err, printBuilt(cmd, results, o.Out, o.json))
}
