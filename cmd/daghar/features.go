package main

import (
	"cmp"
	"fmt"

	"github.com/spf13/cobra"

	"daghar/internal/learning/features"
	"daghar/internal/learning/loader"
	"daghar/internal/names"
	"daghar/internal/run/work"
	"daghar/internal/views/view"
)

type featuresOptions struct {
	out, view, set     string
	datasets, channels []string
	jobs               int
}

func newFeaturesCommand() *cobra.Command {
	var o featuresOptions
	cmd := &cobra.Command{
		Use:   "features [DATASET...] --set NAME",
		Short: "Print a set of features of built views as CSV",
		Long: `Features prints a row for each window: its features in named columns, then its dataset, part and description.
They are the numbers that evaluate learns from with --domain NAME.`,
		Example: `  daghar features UCI --set invariant > uci.csv
  daghar features --out data/harth --set harth`,
		RunE: func(cmd *cobra.Command, args []string) error { return runFeatures(cmd, o, args) },
	}
	addOut(cmd, &o.out)
	addDatasets(cmd, &o.datasets)
	addChoice(cmd, &o.set, "set", "", "the features", features.Names()...)
	addChoice(cmd, &o.view, "view", "", "the view (default standardized, if there is one)", view.Views()...)
	addChannels(cmd, &o.channels)
	addJobs(cmd, &o.jobs)
	return cmd
}

func runFeatures(cmd *cobra.Command, o featuresOptions, args []string) (err error) {
	set, err := features.Named(o.set)
	if err != nil {
		return usagef("name the features with --set: %s", names.Or(features.Names()))
	}
	if o.jobs, err = workerCount(cmd, o.jobs); err != nil {
		return err
	}
	if o.datasets, err = resolveBuiltOrAll(o.out, o.datasets, args); err != nil {
		return err
	}
	folders, m, err := loader.Find(o.out, cmp.Or(o.view, loader.DefaultView(o.out, o.datasets)), o.datasets)
	if err != nil {
		return err
	}
	pool := work.NewPool(o.jobs)
	c, err := loader.Open(cmd.Context(), pool, folders, m, o.channels)
	if err == nil && len(m.Entries) > 0 {
		err = c.Hash(cmd.Context(), pool)
	}
	if err != nil {
		return err
	}
	for _, change := range c.Changes {
		fmt.Fprintln(cmd.ErrOrStderr(), "warning:", change)
	}
	if c.ChannelWarning != "" {
		fmt.Fprintln(cmd.ErrOrStderr(), "warning:", c.ChannelWarning)
	}
	return c.WriteFeatures(cmd.Context(), pool, forData(cmd.OutOrStdout()), set)
}
