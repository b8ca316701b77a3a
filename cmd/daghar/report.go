package main

import (
	"cmp"
	"fmt"
	"io"
	"slices"

	"github.com/spf13/cobra"

	"daghar/internal/files/source"
	"daghar/internal/inspect/audit"
	"daghar/internal/inspect/report"
	"daghar/internal/learning/results"
	"daghar/internal/run/work"
	"daghar/internal/views/outdir"
	"daghar/internal/views/pipeline"
)

type reportOptions struct {
	recipeOptions
	report.Options
	html, results string
	overwrite     bool
	jobs          int
}

func newReportCommand() *cobra.Command {
	var o reportOptions
	cmd := &cobra.Command{
		Use:   "report",
		Short: "Show built views on one HTML page",
		Long: `Report writes a page that needs no network: the counts, what was left out, windows before and after
standardizing, spectra, t-SNE, MMD and the recipes. With --data or --recipe, it adds an audit of the raw data.
--dataset limits the page to some datasets.`,
		Example: `  daghar report --html report.html --results results.csv
  daghar report --out data/published --data data/original --profile published`,
		Args: cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error { return runReport(cmd, o) },
	}
	addOut(cmd, &o.Out)
	o.addFlags(cmd)
	cmd.ValidArgsFunction = cobra.NoFileCompletions
	cmd.Flags().StringVar(&o.html, "html", "report.html", "the `FILE` to write")
	cmd.Flags().StringVar(&o.results, "results", "", "add the scores in this `FILE` of daghar evaluate")
	addOverwrite(cmd, &o.overwrite)
	addJobs(cmd, &o.jobs)
	return cmd
}

func runReport(cmd *cobra.Command, o reportOptions) (err error) {
	if o.jobs, err = workerCount(cmd, o.jobs); err != nil {
		return err
	}
	if o.results != "" {
		if o.Results, err = results.Read(o.results); err != nil || o.Results == nil {
			return cmp.Or(err, fmt.Errorf("%s: holds no results; run `daghar evaluate --results %[1]s`", o.results))
		}
	}
	workers := work.NewPool(o.jobs)
	o.Warn = func(message string) { fmt.Fprintln(cmd.ErrOrStderr(), "warning:", message) }
	recipes, err := o.chooseDatasets(cmd)
	if err != nil {
		return err
	}
	inputs := slices.Concat(outdir.Inputs(o.Out), o.rawInputs(recipes), []string{o.results})
	output, err := claimPage(cmd, o.html, o.overwrite, inputs...)
	if err != nil {
		return err
	}
	defer output.Close()
	if len(recipes) > 0 {
		if o.Findings, err = audit.Run(cmd.Context(), recipes, o.data, workers); err != nil {
			return err
		}
	}
	page, err := report.Render(cmd.Context(), workers, o.Options)
	if err != nil {
		return err
	}
	if err := output.WriteBytes(cmd.Context(), page); err != nil {
		return err
	}
	if !output.IsStream() { // which may be standard output itself
		fmt.Fprintf(cmd.OutOrStdout(), "Wrote %s.\n", o.html)
	}
	return nil
}

// chooseDatasets sets the datasets that the page shows, and gives the recipes to audit. Only --data and --recipe demand raw
// data; a dataset that is merely named is audited if its raw data is there.
func (o *reportOptions) chooseDatasets(cmd *cobra.Command) (recipes []*pipeline.Recipe, err error) {
	named := len(datasetArgs(o.datasets, nil)) > 0
	if cmd.Flags().Changed("data") || len(o.files) > 0 {
		recipes, err = o.choose(nil, cmd.ErrOrStderr())
		for i := 0; i < len(recipes) && named; i++ {
			o.Datasets = append(o.Datasets, recipes[i].Name())
		}
		return recipes, err
	}
	if o.Datasets, err = resolveBuiltOrAll(o.Out, o.datasets, nil); err != nil || !named {
		return nil, err
	}
	recipes, _ = o.choose(nil, io.Discard) // a user's own dataset has no recipe here, and so no audit
	return slices.DeleteFunc(recipes, func(r *pipeline.Recipe) bool { return !source.Present(r.Path(o.data)) }), nil
}
