package main

import (
	"errors"
	"fmt"
	"net/url"
	"slices"
	"time"

	"github.com/spf13/cobra"

	"daghar/internal/datasets/catalog"
	"daghar/internal/datasets/fetch"
)

type fetchOptions struct {
	data, mirror string
	datasets     []string
	stall        time.Duration
	force, json  bool
}

// A fetchResult is the result that fetch prints for a dataset.
type fetchResult struct {
	Name string `json:"name"`
	fetch.Result
	Licence  string `json:"licence"`
	Citation string `json:"citation"`
}

func newFetchCommand() *cobra.Command {
	var o fetchOptions
	cmd := &cobra.Command{
		Use:   "fetch [DATASET...]",
		Short: "Download the raw datasets",
		Long: `Fetch downloads each dataset that is absent into DATA/NAME. With none named, it takes those of the
benchmark. A download that was stopped goes on where it was. HTTPS_PROXY, HTTP_PROXY and NO_PROXY are honoured.`,
		Example: `  daghar fetch
  daghar fetch UCI WISDM --data /datasets
  daghar fetch --mirror http://localhost:8000   # any data folder, served over HTTP`,
		RunE: func(cmd *cobra.Command, args []string) error { return runFetch(cmd, o, args) },
	}
	addData(cmd, &o.data)
	addDatasets(cmd, &o.datasets)
	cmd.Flags().StringVar(&o.mirror, "mirror", "", "download NAME/NAME.zip from under this `URL`")
	cmd.Flags().DurationVar(&o.stall, "stall", time.Minute, "try again after this `TIME` with no data")
	cmd.Flags().BoolVar(&o.force, "force", false, "download even what is present")
	addJSON(cmd, &o.json)
	return cmd
}

func runFetch(cmd *cobra.Command, o fetchOptions, args []string) error {
	if u, err := url.Parse(o.mirror); o.mirror != "" && (err != nil || u.Host == "" || u.Scheme != "http" && u.Scheme != "https") {
		return usagef("--mirror is %q; give an address that starts with http:// or https://", o.mirror)
	}
	if o.stall <= 0 {
		return usagef("--stall is %v; give a time such as 30s", o.stall)
	}
	known, datasets, err := resolveDatasets(datasetArgs(o.datasets, args))
	if err != nil {
		return err
	}
	client := fetch.NewClient(o.data)
	client.Mirror, client.Force, client.Stall = o.mirror, o.force, o.stall
	all, isWanted := []fetchResult{}, func(dataset string) bool { return slices.Contains(datasets, dataset) }
	for _, s := range known {
		if cmd.Context().Err() != nil || !slices.ContainsFunc(s.Datasets(), isWanted) {
			continue
		}
		f, fetchErr := fetchOne(cmd, client, s)
		if err = errors.Join(err, fetchErr); fetchErr != nil {
			continue
		}
		if all = append(all, f); !o.json {
			state := map[bool]string{true: "downloaded to", false: "already present in"}[f.Downloaded]
			fmt.Fprintf(cmd.OutOrStdout(), "%s: %s %s\n  Licence: %s\n  Cite: %s.\n", f.Name, state, f.Path, f.Licence, f.Citation)
		}
	}
	if o.json {
		err = errors.Join(err, printJSON(cmd.OutOrStdout(), all))
	}
	return errors.Join(err, cmd.Context().Err())
}

func fetchOne(cmd *cobra.Command, client *fetch.Client, s catalog.Source) (fetchResult, error) {
	bars := newProgress(cmd.ErrOrStderr())
	defer bars.close()
	client.Progress, client.Warn = bars.lastingTask, bars.warn
	result, err := client.Fetch(cmd.Context(), s)
	return fetchResult{s.Folder, result, s.Licence, s.Citation}, err
}
