package main

import (
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"
	_ "time/tzdata" // for --zone on a system that lacks the zones

	"github.com/spf13/cobra"

	"daghar/internal/files/disk"
	"daghar/internal/ingest/note"
	"daghar/internal/inspect/draft"
	"daghar/internal/learning/predict"
	"daghar/internal/learning/trained"
	"daghar/internal/run/work"
	"daghar/internal/views/pipeline"
)

type predictOptions struct {
	draft.Options
	recipe, up, html, zone string
	bouts, minutes         bool
	json, overwrite        bool
	jobs                   int
}

func newPredictCommand() *cobra.Command {
	var o predictOptions
	cmd := &cobra.Command{
		Use:   "predict MODEL PATH",
		Short: "Label raw recordings with a saved model",
		Long: `Predict reads a file, a folder or a zip as init would, or as --recipe says. It runs the steps of a model that
daghar train saved, and prints CSV with a row for each window: csv, user, start, end, activity and confidence.
Times are seconds from the file's first row. Where the stamps are dates, a last column clock has the date and time.
Guesses and warnings go to standard error, and so does the accuracy if the recordings have labels.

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
	cmd.Flags().StringVar(&o.zone, "zone", "",
		"the time `ZONE` of the clock and the days, such as Europe/Oslo (default the files' own, or else UTC)")
	cmd.Flags().StringVar(&o.html, "html", "", "also draw each recording's timeline in this `FILE`")
	addOverwrite(cmd, &o.overwrite)
	addJobs(cmd, &o.jobs)
	addJSON(cmd, &o.json)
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
	job := predict.Job{Pool: work.NewPool(o.jobs), FindRepeats: o.minutes}
	if o.zone != "" {
		job.Zone = zone
	}
	if job.Model, err = trained.Open(modelFile); err != nil {
		return err
	}
	job.Recipe, job.Data, err = o.recipeFor(cmd, path)
	if err == nil {
		job.Recipe, err = job.Recipe.Change(pipeline.Changes{Up: o.up})
	}
	if err != nil {
		return err
	}
	classes := predict.Classes{Names: job.Model.Classes, Meaning: draft.ClassOf}
	if o.html == "" {
		return o.label(cmd, job, classes)
	}
	output, err := claimPage(cmd, o.html, o.overwrite, modelFile, o.recipe, path, job.Recipe.Path(job.Data))
	if err != nil {
		return err
	}
	defer output.Close()
	err = output.Write(cmd.Context(), func(w io.Writer) error {
		page, err := predict.NewPage(w, classes)
		if err != nil {
			return err
		}
		return o.label(cmd, job, classes, page)
	})
	if err == nil {
		fmt.Fprintf(cmd.ErrOrStderr(), "Wrote %s.\n", o.html)
	}
	return err
}

// label prints the table, the notes and the accuracy.
func (o predictOptions) label(cmd *cobra.Command, job predict.Job, classes predict.Classes, more ...predict.Output) error {
	stdout, bars := forData(cmd.OutOrStdout()), newProgress(cmd.ErrOrStderr())
	if isTerminal(stdout) && isTerminal(cmd.ErrOrStderr()) {
		stdout = bars.w // above the bar
	}
	job.Progress = bars.lastingTask(job.Recipe.Name())
	table, score := predict.NewTable(stdout, o.json), predict.NewScore(classes)
	var rows predict.Output = predict.NewRows(table, classes.Names, o.bouts)
	if o.minutes {
		minutes := predict.NewMinutes(table, classes.Names)
		defer minutes.Close()
		rows = minutes
	}
	outcome, err := predict.Run(cmd.Context(), job, append([]predict.Output{rows, score}, more...)...)
	if err == nil && o.json {
		err = table.Close(predict.Summary{Score: score.Accuracy(), Account: outcome.Accounts(job.Recipe.Path(job.Data))})
	}
	bars.close()
	printOutcome(cmd.ErrOrStderr(), job.Recipe.Name(), outcome.Notes)
	if err != nil {
		return err
	}
	for _, line := range score.Lines() {
		fmt.Fprintln(cmd.ErrOrStderr(), printable(line))
	}
	return nil
}

// recipeFor gives a recipe that reads the recordings at a path, and its data folder.
func (o predictOptions) recipeFor(cmd *cobra.Command, path string) (*pipeline.Recipe, string, error) {
	if _, err := os.Stat(path); err != nil {
		return nil, "", fmt.Errorf("%s: no such file or folder; name the one that holds the recordings", path)
	}
	if o.recipe != "" {
		warnOfChecks(cmd.ErrOrStderr(), []string{o.recipe})
		return recipeAt(o.recipe, filepath.Clean(path))
	}
	o.ReaderOnly = true
	d, err := writeDraft(cmd, path, o.Options)
	if err != nil {
		return nil, "", err
	}
	printGuesses(cmd.ErrOrStderr(), d, path)
	recipe, err := pipeline.Parse("the draft", []byte(d.Text))
	return recipe, "", err
}

// recipeAt loads a recipe for a path, which may be the place that the recipe names, the data folder above it, or another place.
func recipeAt(file, path string) (*pipeline.Recipe, string, error) {
	recipe, err := pipeline.Load(file)
	if err != nil {
		return nil, "", err
	}
	if parent := filepath.Dir(path); recipe.Path(parent) == path {
		return recipe, parent, nil
	}
	if below, err := filepath.Rel(path, recipe.Path(path)); err == nil && filepath.IsLocal(below) && disk.Exists(recipe.Path(path)) {
		return recipe, path, nil
	}
	recipe, err = recipe.Change(pipeline.Changes{Path: filepath.ToSlash(path)})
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

// printOutcome tells all that a build would: the warnings, and what else was left out. As each gap and each missing row leaves a
// hole in the labels, it warns of those too.
func printOutcome(w io.Writer, dataset string, notes []note.Note) {
	warn(w, dataset, notes, note.Notice)
	isQuietLoss := func(n note.Note) bool { return n.Severity() == note.Remark && !n.Kept() }
	for _, n := range note.Sum(slices.DeleteFunc(slices.Clone(notes), func(n note.Note) bool { return !isQuietLoss(n) })) {
		fmt.Fprintf(w, "note: %s: left out %s\n", dataset, n.InWords())
	}
}
