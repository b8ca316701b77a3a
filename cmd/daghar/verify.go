package main

import (
	"errors"
	"fmt"
	"io"
	"runtime"

	"github.com/spf13/cobra"

	"daghar/internal/names"
	"daghar/internal/run/work"
	"daghar/internal/views/verify"
)

type verifyOptions struct {
	out, against string
	tolerance    float64
	strict, json bool
}

// A verifyResult is what verify prints.
type verifyResult struct {
	*verify.Report
	Differences []verify.Difference `json:"differences,omitempty"`
}

func newVerifyCommand() *cobra.Command {
	var o verifyOptions
	cmd := &cobra.Command{
		Use:   "verify [DIR]",
		Short: "Check built views",
		Long: `Verify checks every file of the views against the manifest, and against what DAGHAR's loaders expect.
Views with no manifest, such as those from Zenodo, get the second check alone. It warns of
leaks: the same window in two parts, or under two labels.`,
		Example: `  daghar verify
  daghar verify data/published --against zenodo   # window by window`,
		Args: cobra.MaximumNArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error { return runVerify(cmd, o, args) },
	}
	addOut(cmd, &o.out)
	addFolder(cmd, &o.against, "against", "", "also compare with the views in this `DIR`")
	cmd.Flags().Float64Var(&o.tolerance, "tolerance", 1e-4, "the largest difference `X` that --against lets pass")
	addStrict(cmd, &o.strict)
	addJSON(cmd, &o.json)
	return cmd
}

func runVerify(cmd *cobra.Command, o verifyOptions, args []string) (err error) {
	if len(args) == 1 && cmd.Flags().Changed("out") {
		return usagef("the folder is named twice; give DIR or --out")
	} else if len(args) == 1 {
		o.out = args[0]
	}
	if !(o.tolerance >= 0) {
		return usagef("--tolerance is %v; give a number from 0", o.tolerance)
	}
	var v verifyResult
	pool := work.NewPool(runtime.GOMAXPROCS(0))
	if v.Report, err = verify.Check(cmd.Context(), pool, o.out, nil); err != nil {
		return err
	}
	if o.against != "" {
		if v.Differences, err = v.Against(cmd.Context(), pool, o.out, o.against, o.tolerance); err != nil {
			return errors.Join(v.Err(), err)
		}
	}
	printWarnings(cmd.ErrOrStderr(), v.Warnings)
	for _, note := range v.Notes {
		fmt.Fprintln(cmd.ErrOrStderr(), "note:", note)
	}
	if err = v.Err(); o.strict && len(v.Warnings) > 0 {
		err = errors.Join(err, fmt.Errorf("found %s, and --strict allows none", names.Count(len(v.Warnings), "warning")))
	}
	if o.json {
		return errors.Join(err, printJSON(cmd.OutOrStdout(), v))
	}
	return errors.Join(err, v.print(cmd.OutOrStdout()))
}

func printWarnings(w io.Writer, warnings []string) {
	const most = 10
	for _, warning := range warnings[:min(len(warnings), most)] {
		fmt.Fprintln(w, "warning:", warning)
	}
	if len(warnings) > most {
		fmt.Fprintf(w, "warning: and %d more; --json gives all\n", len(warnings)-most)
	}
}

func (v verifyResult) print(w io.Writer) error {
	table := newTable(w)
	fmt.Fprintln(table, "View\tDataset\tWindows\tState")
	for _, d := range v.Datasets {
		state := "faulty"
		if d.Sound {
			state = "sound"
		}
		fmt.Fprintf(table, "%s\t%s\t%s\t%s\n", d.View, d.Name, names.Number(d.Windows), state)
	}
	if !v.HasManifest {
		fmt.Fprintln(table, "\nThere is no manifest, so only the form of the files was checked.")
	}
	heading := "\nView\tDataset\tShared\tOnly here\tOnly there\tLargest difference\n"
	for _, d := range v.Differences {
		fmt.Fprintf(table, "%s%s\t%s\t%s\t%s\t%s\t%.3g", heading, d.View, d.Dataset,
			names.Number(d.Shared), names.Number(d.Here), names.Number(d.There), d.Largest)
		if heading = ""; d.InOrder {
			fmt.Fprint(table, " (rows paired by their order)")
		}
		fmt.Fprintln(table)
	}
	return table.Flush()
}
