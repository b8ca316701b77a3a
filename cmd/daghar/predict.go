package main

import (
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"time"
	_ "time/tzdata" // for --zone on a system that lacks the zones

	"github.com/spf13/cobra"

	"daghar/internal/files/disk"
	"daghar/internal/inspect/draft"
	"daghar/internal/learning/predict"
	"daghar/internal/learning/trained"
	"daghar/pipelines"
)

type predictOptions struct {
	draft.Options
	recipe, up, html, zone string
	bouts, minutes         bool
	jobs                   int
}

func newPredictCommand() *cobra.Command {
	var o predictOptions
	cmd := &cobra.Command{
		Use:   "predict MODEL PATH",
		Short: "Label raw recordings with a saved model",
		Long: `Predict reads a file, a folder or a zip as init would, or as --recipe says. It runs the steps of a model that
daghar train saved, and prints CSV with a row for each window: csv, user, start, end, activity and confidence.
Times are seconds from the file's first sample. Guesses go to standard error, and so does the accuracy if the
recordings have labels.

A model knows only the classes that it was trained on. It will give cycling one of their names.`,
		Example: `  daghar predict har.model 2026-03-01_09-30-00.zip --html timeline.html > labels.csv
  daghar predict har.model my-study --bouts
  daghar predict har.model my-study --recipe my-study.yaml --minutes --zone Europe/Oslo`,
		Args: func(_ *cobra.Command, args []string) error {
			if len(args) != 2 {
				return usagef("name a model's file, and then the file, folder or zip that holds the recordings")
			}
			return nil
		},
		RunE: func(cmd *cobra.Command, args []string) error { return runPredict(cmd, args[0], args[1], o) },
	}
	cmd.Flags().StringVar(&o.recipe, "recipe", "", "read the recordings as the recipe in this `FILE` says")
	_ = cmd.MarkFlagFilename("recipe", "yaml", "yml")
	addInitFlags(cmd, &o.Options)
	addChoice(cmd, &o.up, "up", "", "the axis that points up, for an accelerometer without gravity",
		"+x", "+y", "+z", "-x", "-y", "-z")
	cmd.Flags().BoolVar(&o.bouts, "bouts", false, "print a row for each bout: adjacent windows of one activity")
	cmd.Flags().BoolVar(&o.minutes, "minutes", false, "print the minutes of each activity for each user and day")
	cmd.Flags().StringVar(&o.zone, "zone", "UTC", "the time `ZONE` of the days and the page, such as Europe/Oslo")
	cmd.Flags().StringVar(&o.html, "html", "", "also draw each recording's timeline in this `FILE`")
	addJobs(cmd, &o.jobs)
	return cmd
}

func runPredict(cmd *cobra.Command, modelFile, path string, o predictOptions) (err error) {
	zone, zoneErr := time.LoadLocation(o.zone)
	switch o.jobs, err = workerCount(cmd, o.jobs); {
	case err != nil:
		return err
	case zoneErr != nil:
		return usagef("--zone: there is no zone %q; give one such as Europe/Oslo or UTC", o.zone)
	case o.bouts && o.minutes:
		return usagef("--bouts and --minutes print different tables; give one of them")
	case o.recipe != "" && (o.Files+o.AccelUnit+o.GyroUnit != "" || o.Rate != 0):
		return usagef("--files, --rate and the units help to draft a recipe; with --recipe, write them in its `reader`")
	}
	job := predict.Job{Pool: pipelines.NewWorkers(o.jobs)}
	if job.Model, err = trained.Open(modelFile); err != nil {
		return err
	}
	if job.Recipe, job.Data, err = o.recipeFor(cmd, path); err == nil && o.up != "" {
		job.Recipe, err = job.Recipe.With("up: " + o.up)
	}
	if err != nil {
		return err
	}
	classes := predict.Classes{Names: job.Model.Classes, Meaning: draft.ClassOf}
	if o.html == "" {
		return o.label(cmd, job, classes, zone)
	}
	var fault error
	err = disk.Rewrite(o.html, func(w io.Writer) error {
		page, err := predict.NewPage(w, classes, zone)
		if err != nil {
			return err
		}
		fault = o.label(cmd, job, classes, zone, page)
		return fault
	})
	if fault != nil {
		return fault
	} else if err != nil {
		return fmt.Errorf("%s: cannot be written (%w); name another file with --html", o.html, err)
	}
	fmt.Fprintf(cmd.ErrOrStderr(), "Wrote %s.\n", o.html)
	return nil
}

// label prints the table, the notes and the accuracy.
func (o predictOptions) label(
	cmd *cobra.Command, job predict.Job, classes predict.Classes, zone *time.Location, more ...predict.Output,
) error {
	stdout, bars := forData(cmd.OutOrStdout()), newProgress(cmd.ErrOrStderr())
	if isTerminal(stdout) && isTerminal(cmd.ErrOrStderr()) {
		stdout = bars.w // above the bar
	}
	job.Progress = func(done, seconds float64) {
		bars.report(job.Recipe.Name(), min(done, 0.999), fmt.Sprintf("%.1f hours labelled", seconds/3600))
	}
	var table predict.Output = predict.NewRows(stdout, classes.Names, o.bouts)
	if o.minutes {
		table = predict.NewMinutes(stdout, classes.Names, zone)
	}
	score := predict.NewScore(classes)
	notes, err := predict.Run(cmd.Context(), job, append(more, table, score)...)
	bars.close()
	if warn(cmd.ErrOrStderr(), job.Recipe.Name(), notes); err != nil {
		return err
	}
	for _, line := range score.Lines() {
		fmt.Fprintln(cmd.ErrOrStderr(), printable(line))
	}
	return nil
}

// recipeFor gives a recipe that reads the recordings at a path, and its data folder.
func (o predictOptions) recipeFor(cmd *cobra.Command, path string) (*pipelines.Recipe, string, error) {
	if _, err := os.Stat(path); err != nil {
		return nil, "", fmt.Errorf("%s: no such file or folder; name the one that holds the recordings", path)
	}
	if o.recipe != "" {
		return recipeAt(o.recipe, filepath.Clean(path))
	}
	o.ReaderOnly = true
	d, err := writeDraft(cmd, path, o.Options)
	if err != nil {
		return nil, "", err
	}
	printGuesses(cmd.ErrOrStderr(), d, path)
	recipe, err := pipelines.Parse("the draft", []byte(d.Text))
	return recipe, "", err
}

// recipeAt loads a recipe for a path, which may be the place that the recipe names, the data folder above it, or another place.
func recipeAt(file, path string) (*pipelines.Recipe, string, error) {
	recipe, err := pipelines.Load(file)
	if err != nil {
		return nil, "", err
	}
	if parent := filepath.Dir(path); recipe.Path(parent) == path {
		return recipe, parent, nil
	}
	if below, err := filepath.Rel(path, recipe.Path(path)); err == nil && filepath.IsLocal(below) && disk.Exists(recipe.Path(path)) {
		return recipe, path, nil
	}
	recipe, err = recipe.With("reader: {path: " + strconv.Quote(filepath.ToSlash(path)) + "}")
	return recipe, "", err
}

func printGuesses(w io.Writer, d draft.Draft, path string) {
	for _, row := range d.Summary {
		if row.Name == "Left out" {
			fmt.Fprintln(w, "warning: left out", draft.Printable(row.Value))
		}
	}
	for _, doubt := range d.Doubts {
		fmt.Fprintln(w, "guess:", doubt)
	}
	if d.MadeUp != nil {
		fmt.Fprintln(w, "warning:", strings.Join(d.MadeUp, " "))
	}
	if d.Doubts != nil {
		fmt.Fprintf(w, "To correct a guess, edit what `daghar init %s` prints, and pass it with --recipe.\n", path)
	}
}
