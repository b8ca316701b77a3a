package main

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"daghar/internal/evaluate"
	"daghar/internal/features"
	"daghar/internal/learn"
	"daghar/internal/names"
	"daghar/internal/results"
	"daghar/internal/view"
	"daghar/internal/work"
)

type evaluateOptions struct {
	evaluate.Request
	models, domains, protocols []string
	results                    string
	confidence                 float64
	jobs                       int
	json                       bool
}

func newEvaluateCommand() *cobra.Command {
	var o evaluateOptions
	cmd := &cobra.Command{
		Use:   "evaluate [DATASET...]",
		Short: "Train and score models on built views",
		Long: `Evaluate runs each model in each domain under each protocol, and prints the accuracies. Options follow a
model's name, as in svm:c=10. With --results, finished rows are kept and not run again.

` + listed("Models", learn.Names()) + listed("Domains", features.Names()) + listed("Protocols", evaluate.ProtocolNames()),
		Example: `  daghar evaluate
  daghar evaluate --model rf --domain frequency,invariant --protocol lodo
  daghar evaluate UCI --model rf:trees=80:min-split=10 --runs 5 --results results.csv`,
		RunE: func(cmd *cobra.Command, args []string) error { return runEvaluate(cmd, o, args) },
	}
	addOut(cmd, &o.Out)
	addDatasets(cmd, &o.Datasets)
	addList(cmd, &o.Views, "view", "standardized", "the views' `NAMES`", view.Views())
	addList(cmd, &o.models, "model", "knn,svm,rf", "the `MODELS`, with commas", learn.Names())
	addList(cmd, &o.domains, "domain", "time,frequency", "the domains' `NAMES`", features.Names())
	addList(cmd, &o.protocols, "protocol", "holdout", "the protocols' `NAMES`", evaluate.ProtocolNames())
	addChannels(cmd, &o.Channels)
	addChoice(cmd, &o.Part, "part", "test", "what holdout, lodo and cross score", "test", "validation")
	cmd.Flags().IntVar(&o.Runs, "runs", 1, "repeat `N` times, each with its own draws")
	cmd.Flags().IntVar(&o.Folds, "folds", 10, "divide into `N` folds, where the protocol does")
	cmd.Flags().Uint32Var(&o.Seed, "seed", 42, "seed `N` of the folds and the models")
	cmd.Flags().Float64Var(&o.confidence, "confidence", 95, "the `PERCENT` of the intervals")
	cmd.Flags().StringVar(&o.results, "results", "", "keep a row for each run and fold in this CSV `FILE`")
	addJobs(cmd, &o.jobs)
	addJSON(cmd, &o.json)
	return cmd
}

// listed gives a paragraph of help.
func listed(title string, items []string) string {
	lines := []string{title + ":"}
	for _, item := range items {
		if len(lines[len(lines)-1])+len(item) > 100 {
			lines = append(lines, " ")
		}
		lines[len(lines)-1] += " " + item
	}
	return strings.Join(lines, "\n") + "\n"
}

// parseAll reads each name once.
func parseAll[T any](flag string, texts []string, parse func(string) (T, error)) (all []T, err error) {
	for i, text := range texts {
		if value, fault := parse(strings.TrimSpace(text)); fault != nil {
			return nil, usageError{fault}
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
	var faults [6]error
	o.jobs, faults[0] = workerCount(cmd, o.jobs)
	o.Views, faults[1] = parseAll("view", o.Views, viewNamed)
	o.Models, faults[2] = parseAll("model", o.models, learn.Parse)
	o.Domains, faults[3] = parseAll("domain", o.domains, features.Named)
	o.Protocols, faults[4] = parseAll("protocol", o.protocols, evaluate.ProtocolNamed)
	if o.Datasets = namedIn(o.Datasets, args); len(o.Datasets) == 0 {
		o.Datasets = nil
	} else {
		o.Datasets, faults[5] = builtDatasets(o.Out, o.Datasets)
	}
	return errors.Join(faults[:]...)
}

func runEvaluate(cmd *cobra.Command, o evaluateOptions, args []string) error {
	if err := o.complete(cmd, args); err != nil {
		return err
	}
	defer keepTo(o.jobs)()
	file, err := results.Open(o.results)
	if err != nil {
		return err
	}
	bars := newProgress(cmd.ErrOrStderr())
	o.Pool, o.Warn, o.Progress = work.NewPool(o.jobs), bars.warn, bars.report
	rows, err := o.Run(cmd.Context(), file)
	bars.close()
	if err = errors.Join(err, file.Close()); err != nil {
		return err
	}
	if o.json {
		return printJSON(cmd.OutOrStdout(), rows)
	}
	summaries := results.Summarize(rows, o.confidence/100)
	return printTables(cmd.OutOrStdout(), summaries, results.Summarize(file.Rows, o.confidence/100), o.confidence)
}

func printTables(w io.Writer, summaries, known []results.Summary, confidence float64) error {
	out := newTable(w)
	for _, t := range results.Tables(summaries, known) {
		fmt.Fprintf(out, "%s\n\t%s\n", t.Title, strings.Join(t.Columns, "\t"))
		for _, row := range t.Rows {
			fmt.Fprint(out, row)
			for _, column := range t.Columns {
				fmt.Fprint(out, "\t", t.At(row, column))
			}
			fmt.Fprintln(out)
		}
		fmt.Fprintln(out)
	}
	fmt.Fprintf(out, "± is half a %v%% interval: over the runs and folds or, for a single result, over its windows.\n", confidence)
	if slices.ContainsFunc(summaries, func(s results.Summary) bool { return s.Paper > 0 }) {
		fmt.Fprintln(out, "The DAGHAR paper's figures are in brackets.")
	}
	return out.Flush()
}
