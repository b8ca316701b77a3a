package main

import (
	"fmt"
	"maps"
	"runtime"
	"slices"

	"github.com/spf13/cobra"

	"daghar/internal/files/disk"
	"daghar/internal/names"
	"daghar/internal/run/work"
	"daghar/internal/views/release"
)

type releaseOptions struct {
	release.Options
	json bool
}

func newReleaseCommand() *cobra.Command {
	var o releaseOptions
	cmd := &cobra.Command{
		Use:   "release [DATASET...]",
		Short: "Pack built views for publication",
		Long: `Release verifies both views of the datasets, and writes a zip of each view, the manifest, a data card and
SHA256SUMS. Equal views give equal bytes. With no dataset named, it needs all six of the benchmark.`,
		Example: `  daghar release
  daghar release UCI MyStudy --out views --to upload`,
		RunE: func(cmd *cobra.Command, args []string) error { return runRelease(cmd, o, args) },
	}
	addOut(cmd, &o.Out)
	addDatasets(cmd, &o.Datasets)
	addFolder(cmd, &o.To, "to", "data/release", "the `DIR` to write")
	addOverwrite(cmd, &o.Overwrite)
	addJSON(cmd, &o.json)
	return cmd
}

func runRelease(cmd *cobra.Command, o releaseOptions, args []string) (err error) {
	if o.Datasets, err = resolveBuilt(o.Out, datasetArgs(o.Datasets, args)); err != nil {
		return err
	}
	o.Warn = func(message string) { fmt.Fprintln(cmd.ErrOrStderr(), "warning:", message) }
	sums, err := release.Write(cmd.Context(), work.NewPool(runtime.GOMAXPROCS(0)), o.Options)
	if err != nil {
		return err
	}
	if o.json {
		return printJSON(cmd.OutOrStdout(), sums)
	}
	fmt.Fprintf(cmd.OutOrStdout(), "Wrote %s to %s.\n", names.And(append(slices.Sorted(maps.Keys(sums)), disk.SumsFile)), o.To)
	return nil
}
