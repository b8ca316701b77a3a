package main

import (
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"daghar/internal/files/disk"
	"daghar/internal/learning/evaluate"
	"daghar/internal/learning/features"
	"daghar/internal/learning/loader"
	"daghar/internal/learning/models"
	"daghar/internal/learning/results"
	"daghar/internal/names"
	"daghar/internal/run/work"
	"daghar/internal/views/outdir"
	"daghar/internal/views/view"
)

type evaluateOptions struct {
	evaluate.Request
	models, domains, protocols []string
	results                    string
	overwrite                  bool
	scoreOptions
	clusterOptions
	jobs int
}

func newEvaluateCommand() *cobra.Command {
	var o evaluateOptions
	cmd := &cobra.Command{
		Use:   "evaluate [DATASET...]",
		Short: "Train and score models on built views",
		Long: `Evaluate runs each model in each domain under each protocol, and prints the accuracies. Options follow a
model's name, as in svm:c=10. With --results, finished rows are kept and not run again.

` + helpList("Models", models.Names()) + helpList("Domains", features.Names()) + helpList("Protocols", evaluate.ProtocolNames()),
		Example: `  daghar evaluate
  daghar evaluate --model rf --domain frequency,invariant --protocol lodo
  daghar evaluate --model convnet:epochs=10:batch=64 --domain time
  daghar evaluate UCI --model rf:trees=80:min-split=10 --runs 5 --results results.csv`,
		RunE: func(cmd *cobra.Command, args []string) error { return runEvaluate(cmd, o, args) },
	}
	addOut(cmd, &o.Out)
	addDatasets(cmd, &o.Datasets)
	addList(cmd, &o.Views, "view", "standardized", "the views' `NAMES`; baseline if there is no other", view.Views())
	addList(cmd, &o.models, "model", "knn,svm,rf", "the `MODELS`, with commas", models.Names())
	addList(cmd, &o.domains, "domain", "time,frequency", "the domains' `NAMES`", features.Names())
	addList(cmd, &o.protocols, "protocol", "holdout", "the protocols' `NAMES`", evaluate.ProtocolNames())
	addChannels(cmd, &o.Channels)
	addChoice(cmd, &o.Part, "part", "test", "what holdout, lodo and cross score", "test", "validation", evaluate.AllParts)
	cmd.Flags().IntVar(&o.Runs, "runs", 1, "repeat `N` times, each with its own draws")
	cmd.Flags().IntVar(&o.Folds, "folds", 10, "divide into `N` folds, where the protocol does")
	cmd.Flags().Uint32Var(&o.Seed, "seed", 42, "seed `N` of the folds and the models")
	cmd.Flags().StringVar(&o.results, "results", "", "keep a row for each run and fold in this CSV `FILE`")
	addOverwrite(cmd, &o.overwrite)
	addJobs(cmd, &o.jobs)
	o.addFlags(cmd)
	o.addClusterFlags(cmd)
	return cmd
}

// helpList formats items as a titled, wrapped paragraph of help.
func helpList(title string, items []string) string {
	lines := []string{title + ":"}
	for _, item := range items {
		if len(lines[len(lines)-1])+len(item) > 100 {
			lines = append(lines, " ")
		}
		lines[len(lines)-1] += " " + item
	}
	return strings.Join(lines, "\n") + "\n"
}

// parseAll parses the values of a list flag, and skips repeated ones.
func parseAll[T any](flag string, texts []string, parse func(string) (T, error)) (all []T, err error) {
	for i, text := range texts {
		if value, parseErr := parse(strings.TrimSpace(text)); parseErr != nil {
			return nil, usageError{parseErr}
		} else if names.Index(texts[:i], text) < 0 {
			all = append(all, value)
		}
	}
	if all == nil {
		return nil, usagef("--%s is empty; name one or more", flag)
	}
	return all, nil
}

func viewNamed(name string) (string, error) {
	if i := names.Index(view.Views(), name); i >= 0 {
		return view.Views()[i], nil
	}
	return "", fmt.Errorf("there is no view %q; %s", name, names.Hint(name, view.Views()))
}

func (o *evaluateOptions) complete(cmd *cobra.Command, args []string) (err error) {
	if o.Runs < 1 || o.Runs > 10_000 || o.Folds < 2 || !(o.confidence >= 50 && o.confidence < 100) {
		return usagef("give --runs from 1 to 10000, --folds from 2, and --confidence from 50 to below 100")
	}
	var errs [7]error
	if o.Shard, errs[6] = o.shard, o.checkCluster(cmd); o.Shard.Of > 0 && o.results == "" {
		return usagef("a shard must keep its rows; name a file with --results")
	}
	o.jobs, errs[0] = workerCount(cmd, o.jobs)
	o.Views, errs[1] = parseAll("view", o.Views, viewNamed)
	o.Models, errs[2] = parseAll("model", o.models, models.Parse)
	o.Domains, errs[3] = parseAll("domain", o.domains, features.Named)
	o.Protocols, errs[4] = parseAll("protocol", o.protocols, evaluate.ProtocolNamed)
	o.Datasets, errs[5] = resolveBuiltOrAll(o.Out, o.Datasets, args)
	if !cmd.Flags().Changed("view") {
		o.Views = []string{loader.DefaultView(o.Out, o.Datasets)}
	}
	for _, p := range o.Protocols {
		if err := p.CheckPart(o.Part); err != nil {
			return usageError{err}
		}
	}
	if len(o.Protocols) > 0 && o.Protocols[0].FromJordao {
		o.useJordaoDefaults(cmd)
	}
	return errors.Join(errs[:]...)
}

func runEvaluate(cmd *cobra.Command, o evaluateOptions, args []string) error {
	if err := o.complete(cmd, args); err != nil {
		return err
	}
	o.Pool = work.NewPool(o.jobs)
	if o.shards > 0 {
		if err := o.runOnSlurm(cmd, args); err != nil || o.dryRun {
			return err
		}
	}
	file, known, err := o.openResults()
	if err != nil {
		return err
	}
	bars := newProgress(cmd.ErrOrStderr())
	o.Warn, o.Progress = bars.warn, bars.task
	if warning := file.LockWarning(); warning != "" {
		bars.warn(warning)
	}
	rows, err := o.Run(cmd.Context(), known, file)
	bars.close()
	if err = errors.Join(err, file.Close()); err != nil {
		return err
	}
	if o.Shard.Of > 0 && !o.json {
		fmt.Fprintf(cmd.OutOrStdout(), "Shard %v has %s. When all have run, the same command without --shard gathers them.\n",
			o.Shard, names.Count(len(rows), "row"))
		return nil
	}
	return o.print(cmd.OutOrStdout(), rows, file.Rows)
}

func (o *evaluateOptions) resultsTarget() disk.Target {
	target := results.Target(o.results)
	target.Inputs, target.Overwrite = outdir.Inputs(o.Out), o.overwrite
	return target
}

// openResults gives the file to write to, and the rows that need not be run.
func (o *evaluateOptions) openResults() (file *results.File, known []results.Row, err error) {
	if o.Shard.Of > 0 {
		if known, err = results.ReadWithShards(o.resultsTarget()); err == nil {
			file, err = results.Open(results.ShardFile(o.results, o.Shard))
		}
		return file, known, err
	}
	if file, err = results.OpenTarget(o.resultsTarget()); err != nil {
		return nil, nil, err
	}
	if err := file.MergeShards(); err != nil {
		return nil, nil, errors.Join(err, file.Close())
	}
	return file, file.Rows, nil
}

// runOnSlurm runs the missing shards on Slurm. When it returns, the results files hold every row of the request.
func (o *evaluateOptions) runOnSlurm(cmd *cobra.Command, args []string) error {
	p, err := o.plan(cmd, args, o.Out)
	if err != nil {
		return err
	}
	if o.results == "" {
		o.results = filepath.Join(p.Folder, "results.csv")
		p.ShardCommand = append(p.ShardCommand, "--results="+o.results)
	}
	p.LastCommand, o.Warn = p.ShardCommand, func(message string) { fmt.Fprintln(cmd.ErrOrStderr(), "warning:", message) }
	return o.submit(cmd, p, func(ctx context.Context) (pending []int, done bool, err error) {
		known, err := results.ReadWithShards(o.resultsTarget())
		if err == nil {
			pending, err = o.Pending(ctx, known, o.shards)
		}
		return pending, pending == nil, err
	})
}
