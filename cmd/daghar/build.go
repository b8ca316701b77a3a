package main

import (
	"cmp"
	"errors"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"daghar/internal/views/builder"
	"daghar/internal/views/outdir"
	"daghar/internal/views/pipeline"
	"daghar/internal/views/view"
)

type buildOptions struct {
	recipeOptions
	builder.Options
	clusterOptions
	split string
	seed  uint32
	json  bool
}

func newBuildCommand() *cobra.Command {
	var o buildOptions
	cmd := &cobra.Command{
		Use:   "build [DATASET...]",
		Short: "Build the baseline, standardized or oriented views",
		Long: `Build reads raw datasets, runs their recipes, and writes train, validation and test files to
OUT/baseline_view/DATASET and OUT/standardized_view/DATASET. With --view oriented it writes
OUT/oriented_view/DATASET: the standardized windows, turned so that x points forward, y left and z up.

With no dataset named and no --recipe, it builds those that are present of the six core datasets or, under
another paper's profile, of that paper's.
A dataset whose raw files, recipe and views have not changed is left alone.`,
		Example: `  daghar build --view standardized
  daghar build UCI WISDM --split 60/20/20 --seed 7
  daghar build --profile published --out data/published   # the windows of the paper
  daghar build --recipe my-recipe.yaml --format parquet
  daghar build --recipe study.yaml --slurm 200 --partition short --time 2:00:00 --mem 1G`,
		RunE: func(cmd *cobra.Command, args []string) error { return runBuild(cmd, o, args) },
	}
	o.addFlags(cmd)
	o.addClusterFlags(cmd)
	addOut(cmd, &o.Out)
	addChoice(cmd, &o.View, "view", "all", "what to build; all is the paper's two views", "all",
		pipeline.Standardized, pipeline.Baseline, pipeline.Oriented)
	cmd.Flags().StringVar(&o.split, "split", "", "`PERCENTS` of users in train/validation/test (default the recipe's: 70/20/10)")
	cmd.Flags().Uint32Var(&o.seed, "seed", 0, "seed `N` of the split and the balance (default the recipe's: 42)")
	addChoice(cmd, &o.Format, "format", "csv", "the files' format", view.Formats()...)
	cmd.Flags().BoolVar(&o.Force, "force", false, "build even what is up to date")
	addOverwrite(cmd, &o.Overwrite)
	addJobs(cmd, &o.Jobs)
	addJSON(cmd, &o.json)
	return cmd
}

func runBuild(cmd *cobra.Command, o buildOptions, args []string) (err error) {
	if o.Jobs, err = workerCount(cmd, o.Jobs); err != nil {
		return err
	}
	changes, err := o.splitOverrides(cmd)
	if err = cmp.Or(err, o.checkCluster(cmd)); err != nil {
		return err
	}
	recipes, err := o.choose(args, cmd.ErrOrStderr())
	if err != nil {
		return err
	}
	warnOfChecks(cmd.ErrOrStderr(), o.files)
	for i := range recipes {
		if recipes[i], err = recipes[i].Change(changes); err != nil {
			return err
		}
	}
	if o.Data = o.data; o.View == "all" {
		o.View = ""
	}
	if err := outdir.CheckInputs(o.Out, recipes, o.rawInputs(recipes)); err != nil {
		return err
	}
	if o.shards+o.shard.Of > 0 {
		return o.runSharded(cmd, recipes, args)
	}
	bars := newProgress(cmd.ErrOrStderr())
	o.Progress, o.Warn = bars.lastingTask, bars.warn
	results, err := builder.Run(cmd.Context(), recipes, o.Options)
	bars.close()
	return errors.Join(err, printBuilt(cmd, results, o.Out, o.json))
}

// splitOverrides gives what --split and --seed replace in each recipe.
func (o *buildOptions) splitOverrides(cmd *cobra.Command) (changes pipeline.Changes, err error) {
	if cmd.Flags().Changed("seed") {
		changes.Seed = &o.seed
	}
	if !cmd.Flags().Changed("split") {
		return changes, nil
	}
	if o.profile == "published" {
		return changes, usagef("the published profile has the paper's split; leave out --split, or use --profile default")
	}
	changes.Shares, err = parseSplit(o.split)
	return changes, err
}

func parseSplit(text string) (_ *[3]int, err error) {
	var shares []int
	total := 0
	for part := range strings.SplitSeq(text, "/") {
		share, partErr := strconv.ParseUint(part, 10, 8)
		shares, total, err = append(shares, int(share)), total+int(share), errors.Join(err, partErr)
	}
	if err != nil || len(shares) != 3 || total != 100 {
		return nil, usagef("--split is %q; give three whole percents that add up to 100, such as 70/20/10", text)
	}
	return (*[3]int)(shares), nil
}
