package main

import (
	"fmt"
	"io"
	"strings"

	"github.com/spf13/cobra"

	"daghar/internal/learning/features"
	"daghar/internal/learning/models"
	"daghar/internal/learning/trained"
	"daghar/internal/names"
	"daghar/internal/run/work"
	"daghar/internal/views/outdir"
	"daghar/internal/views/pipeline"
	"daghar/internal/views/view"
)

type trainOptions struct {
	trained.Request
	save, model, domain string
	overwrite           bool
	jobs                int
}

func newTrainCommand() *cobra.Command {
	var o trainOptions
	cmd := &cobra.Command{
		Use:   "train [DATASET...] --save FILE",
		Short: "Train a net on built views, and save it",
		Long: `Train trains a net on all parts of the built datasets, and saves it with the steps that turn a raw recording
into its input. It holds nothing back to score the net on: evaluate does that.`,
		Example: `  daghar build --view oriented && daghar train --save activity.model
  daghar train UCI WISDM --channels accel --save no-gyroscope.model
  daghar train --view standardized --model mlp2:epochs=20 --domain frequency --save mlp.model`,
		RunE: func(cmd *cobra.Command, args []string) error { return runTrain(cmd, o, args) },
	}
	addOut(cmd, &o.Out)
	addDatasets(cmd, &o.Datasets)
	cmd.Flags().StringVar(&o.save, "save", "", "write the model to this `FILE`")
	cmd.Flags().StringVar(&o.model, "model", "bodynet", "the `NET`, with its options as in convnet:epochs=10")
	addChoice(cmd, &o.View, "view", pipeline.Oriented, "the view", view.Views()...)
	addChoice(cmd, &o.domain, "domain", "time", "the features", features.Names()...)
	addChannels(cmd, &o.Channels)
	cmd.Flags().Uint32Var(&o.Seed, "seed", 42, "seed `N` of the net")
	addOverwrite(cmd, &o.overwrite)
	addJobs(cmd, &o.jobs)
	return cmd
}

func (o *trainOptions) complete(cmd *cobra.Command, args []string) (err error) {
	if o.save == "" {
		return usagef("name the model's file with --save, as in --save activity.model")
	}
	if o.Net, err = models.Parse(strings.TrimSpace(o.model)); err == nil {
		err = o.Net.CanSave()
	}
	if err == nil {
		o.Domain, err = features.Named(o.domain)
	}
	if err != nil {
		return usageError{err}
	}
	if o.jobs, err = workerCount(cmd, o.jobs); err != nil {
		return err
	}
	o.Datasets, err = resolveBuiltOrAll(o.Out, o.Datasets, args)
	return err
}

func runTrain(cmd *cobra.Command, o trainOptions, args []string) error {
	if err := o.complete(cmd, args); err != nil {
		return err
	}
	target := trained.Target(o.save)
	target.Inputs, target.Overwrite = outdir.Inputs(o.Out), o.overwrite
	output, err := claim(cmd, target)
	if err != nil {
		return err
	}
	defer output.Close()
	bars := newProgress(cmd.ErrOrStderr())
	o.Pool, o.Warn = work.NewPool(o.jobs), bars.warn
	o.Progress = bars.lastingTask(o.Net.Name)
	m, err := trained.Train(cmd.Context(), o.Request)
	if bars.close(); err != nil {
		return err
	}
	if err := m.Save(cmd.Context(), output); err != nil {
		return err
	}
	return printModel(cmd.OutOrStdout(), o.save, m)
}

func printModel(w io.Writer, path string, m *trained.Model) error {
	out := newTable(w)
	fmt.Fprintf(out, "Saved %s, %s, for the %s view in %s\n\n", m.Net, m.Domain, m.View, path)
	fmt.Fprintf(out, "Classes\t%s\nChannels\t%s\n", strings.Join(m.Classes, ", "), strings.Join(m.Channels, ", "))
	fmt.Fprintf(out, "Window\t%.4g s at %v Hz\nSteps", m.Seconds, m.Rate)
	for _, step := range m.Steps {
		fmt.Fprintf(out, "\t%s\n", step)
	}
	fmt.Fprintln(out)
	fmt.Fprintln(out, "Trained on\tUsers\tWindows\tLicence")
	for _, d := range m.Datasets {
		if d.Licence == "" {
			d.Licence = "not known to daghar"
		}
		fmt.Fprintf(out, "%s\t%s\t%s\t%s\n", d.Name, names.Number(d.Users), names.Number(d.Windows), d.Licence)
	}
	return out.Flush()
}
