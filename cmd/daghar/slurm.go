package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"daghar/internal/run/slurm"
	"daghar/internal/run/work"
	"daghar/internal/views/outdir"
)

// clusterOptions divide a command's work into shards, and hand them to Slurm.
type clusterOptions struct {
	shard      work.Shard
	shards     int
	maxRunning int
	dryRun     bool
	extra      []string
	flags      *pflag.FlagSet // those that only Slurm is concerned with
}

// sbatchFlags lists the flags that sbatch has under the same names.
func sbatchFlags() [][2]string {
	return [][2]string{
		{"partition", "Slurm's partition `NAME`"}, {"account", "Slurm's account `NAME`"},
		{"time", "Slurm's `LIMIT` for each job, such as 2:00:00"}, {"mem", "Slurm's memory `SIZE` for each job, such as 4G"},
	}
}

func (o *clusterOptions) addClusterFlags(cmd *cobra.Command) {
	cmd.Flags().Var(&o.shard, "shard", "do only shard I of N")
	o.flags = pflag.NewFlagSet("", pflag.ContinueOnError)
	o.flags.IntVar(&o.shards, "slurm", 0, "run as `N` shards on Slurm, each with --jobs processors")
	o.flags.IntVar(&o.maxRunning, "max-running", 0, "let Slurm run at most `N` shards at once (default no limit)")
	o.flags.BoolVar(&o.dryRun, "dry-run", false, "print the scripts for Slurm, and submit nothing")
	o.flags.StringArrayVar(&o.extra, "sbatch", nil, "one more `OPTION` for sbatch, as in --sbatch=--qos=long; may be repeated")
	for _, flag := range sbatchFlags() {
		o.flags.String(flag[0], "", flag[1])
	}
	cmd.Flags().AddFlagSet(o.flags)
}

func (o *clusterOptions) checkCluster(cmd *cobra.Command) (err error) {
	if !cmd.Flags().Changed("slurm") {
		o.flags.VisitAll(func(f *pflag.Flag) {
			if f.Changed {
				err = usagef("--%s is for Slurm; add --slurm N, or leave it out", f.Name)
			}
		})
		return err
	}
	if o.shards < 1 || o.shards > work.MaxShards || o.shard.Of > 0 {
		return usagef("give --slurm a number of shards from 1 to %d, and no --shard", work.MaxShards)
	}
	if cmd.Flags().Changed("max-running") && o.maxRunning < 1 {
		return usagef("--max-running is %d; give a number from 1, or leave it out", o.maxRunning)
	}
	return nil
}

// plan returns jobs that repeat the command as it was typed, without the flags that concern Slurm.
func (o *clusterOptions) plan(cmd *cobra.Command, args []string, out string) (p slurm.Plan, err error) {
	program, errProgram := os.Executable()
	workDir, errDir := os.Getwd()
	folder, errFolder := filepath.Abs(outdir.Private(out, "slurm", cmd.Name()))
	p = slurm.Plan{Name: "daghar-" + cmd.Name(), Folder: folder, WorkDir: workDir, Shards: o.shards, MaxRunning: o.maxRunning}
	p.ShardCommand = append([]string{program, cmd.Name()}, args...)
	cmd.Flags().Visit(func(f *pflag.Flag) {
		values := []string{f.Value.String()}
		if list, ok := f.Value.(pflag.SliceValue); ok {
			values = list.GetSlice()
		}
		for _, value := range values {
			switch {
			case f.Name == "jobs":
				p.Options = append(p.Options, "--cpus-per-task="+value)
			case o.flags.Lookup(f.Name) == nil:
				p.ShardCommand = append(p.ShardCommand, "--"+f.Name+"="+value)
			case slices.ContainsFunc(sbatchFlags(), func(flag [2]string) bool { return flag[0] == f.Name }):
				p.Options = append(p.Options, "--"+f.Name+"="+value)
			}
		}
	})
	p.Options = append(p.Options, o.extra...)
	return p, errors.Join(errProgram, errDir, errFolder)
}

// submit runs a plan, or prints it under --dry-run. It first waits for the jobs of an earlier run, then calls findPending to
// learn which shards are missing and whether anything is left to do.
func (o *clusterOptions) submit(cmd *cobra.Command, p slurm.Plan,
	findPending func(context.Context) (pending []int, done bool, err error)) (err error) {
	bars := newProgress(cmd.ErrOrStderr())
	defer bars.close()
	defer func() {
		// No error is printed after an interruption, but this one must not go unsaid.
		if left, ok := errors.AsType[slurm.LeftRunningError](err); ok && cmd.Context().Err() != nil {
			bars.warn(left.Error())
		}
	}()
	progress := bars.task("Slurm")
	if !o.dryRun {
		if err := p.Await(cmd.Context(), progress); err != nil {
			return err
		}
	}
	pending, done, err := findPending(cmd.Context())
	switch p.Pending = pending; {
	case err != nil:
		return err
	case done:
		fmt.Fprintln(bars.w, "Nothing is missing, so no job is needed.")
		return nil
	case o.dryRun:
		scripts, err := p.Scripts(cmd.Context())
		if err == nil {
			_, err = fmt.Fprint(cmd.OutOrStdout(), scripts)
		}
		return err
	}
	fmt.Fprintf(bars.w, "Submitting %d of %d shards and a last job. Their logs go to %s.\n", len(pending), o.shards, p.Folder)
	return p.Run(cmd.Context(), progress)
}
