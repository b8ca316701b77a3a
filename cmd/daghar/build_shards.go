package main

import (
	"context"
	"errors"
	"fmt"
	"path/filepath"

	"github.com/spf13/cobra"

	"daghar/internal/files/source"
	"daghar/internal/names"
	"daghar/internal/views/builder"
	"daghar/internal/views/pipeline"
)

// runSharded is build with --shard or --slurm.
func (o *buildOptions) runSharded(cmd *cobra.Command, recipes []*pipeline.Recipe, args []string) error {
	for _, recipe := range recipes {
		if !recipe.CanShard() {
			return usagef("%s cannot be sharded, because its recipe has a `join`, as some of the published profile have; "+
				"leave out --shard and --slurm", recipe.Name())
		}
		if !source.Present(recipe.Path(o.data)) {
			return fmt.Errorf("%s: holds no data; put the dataset there, or name its folder with --data", recipe.Path(o.data))
		}
	}
	if o.shards > 0 {
		return o.runOnSlurm(cmd, recipes, args)
	}
	bars := newProgress(cmd.ErrOrStderr())
	o.Progress = bars.lastingTask
	windows, err := builder.RunShard(cmd.Context(), recipes, o.Options, o.shard)
	if bars.close(); err != nil {
		return err
	}
	counts := map[string]int{}
	for i, recipe := range recipes {
		if counts[recipe.Name()] = windows[i]; !o.json {
			fmt.Fprintf(cmd.OutOrStdout(), "%s: %s in shard %v\n", recipe.Name(), names.Count(windows[i], "window"), o.shard)
		}
	}
	if o.json {
		return printJSON(cmd.OutOrStdout(), counts)
	}
	fmt.Fprintf(cmd.OutOrStdout(), "Wrote to %s. When all shards have run, `daghar merge` makes the views.\n",
		filepath.Join(o.Out, builder.PartsFolder))
	return nil
}

func (o *buildOptions) runOnSlurm(cmd *cobra.Command, recipes []*pipeline.Recipe, args []string) error {
	p, err := o.plan(cmd, args, o.Out)
	if err != nil {
		return err
	}
	p.LastCommand = []string{p.ShardCommand[0], "merge", "--out=" + o.Out}
	for _, recipe := range recipes {
		p.LastCommand = append(p.LastCommand, recipe.Name())
	}
	if o.Overwrite {
		p.LastCommand = append(p.LastCommand, "--overwrite")
	}
	var unchanged bool
	err = o.submit(cmd, p, func(ctx context.Context) (pending []int, _ bool, err error) {
		pending, unchanged, err = builder.Pending(ctx, recipes, o.Options, o.shards)
		return pending, unchanged, err
	})
	if err != nil || o.dryRun {
		return err
	}
	results, err := builder.Built(recipes, o.Options)
	for i := range results {
		results[i].Unchanged = unchanged
	}
	return errors.Join(err, printBuilt(cmd, results, o.Out, o.json))
}
