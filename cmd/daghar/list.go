package main

import (
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"daghar/internal/datasets/catalog"
	"daghar/internal/files/source"
	"daghar/internal/views/pipeline"
)

type listOptions struct {
	recipeOptions
	json bool
}

// A listing is the entry that list prints for a dataset.
type listing struct {
	Name       string   `json:"name"`
	Present    bool     `json:"present"`
	Path       string   `json:"path"`
	Activities []string `json:"activities"` // null where the recipe keeps the source's own
	Profiles   []string `json:"profiles"`
	Licence    string   `json:"licence"`
	Citation   string   `json:"citation"`
	URL        string   `json:"url"`
}

func newListCommand() *cobra.Command {
	var o listOptions
	cmd := &cobra.Command{
		Use:   "list [DATASET...]",
		Short: "List the datasets, and whether each is present",
		Example: `  daghar list
  daghar list --data /datasets --json`,
		RunE: func(cmd *cobra.Command, args []string) error { return runList(cmd, o, args) },
	}
	o.addFlags(cmd)
	addJSON(cmd, &o.json)
	return cmd
}

func runList(cmd *cobra.Command, o listOptions, args []string) error {
	known, err := catalog.Load()
	if err != nil {
		return err
	}
	if len(o.files)+len(datasetArgs(o.datasets, args)) == 0 {
		for _, s := range known {
			args = append(args, slices.DeleteFunc(s.Datasets(), func(dataset string) bool {
				return o.profile != catalog.DefaultProfile && !slices.Contains(catalog.ProfilesOf(dataset), o.profile)
			})...)
		}
	}
	recipes, err := o.choose(args, io.Discard)
	if err != nil {
		return err
	}
	listings := make([]listing, len(recipes))
	for i, recipe := range recipes {
		listings[i] = describe(recipe, o.data, known)
	}
	if o.json {
		return printJSON(cmd.OutOrStdout(), listings)
	}
	return printListings(cmd.OutOrStdout(), listings, o.data)
}

func describe(recipe *pipeline.Recipe, data string, known catalog.Catalog) listing {
	credit, _ := known.SourceOf(recipe.Name())
	return listing{
		Name: recipe.Name(), Present: source.Present(recipe.Path(data)), Path: recipe.Path(data),
		Activities: recipe.Classes(), Profiles: catalog.ProfilesOf(recipe.Name()),
		Licence: credit.Licence, Citation: credit.Citation, URL: credit.URL,
	}
}

func printListings(w io.Writer, listings []listing, data string) error {
	table := newTable(w)
	fmt.Fprintf(table, "Dataset\tIn %s\tLicence\tProfiles\tActivities\n", data)
	for _, l := range listings {
		present, activities := "absent", "its own"
		if l.Present {
			present = "present"
		}
		if l.Activities != nil && len(l.Activities) <= 6 {
			activities = strings.Join(l.Activities, ", ")
		}
		fmt.Fprintf(table, "%s\t%s\t%s\t%s\t%s\n", l.Name, present, l.Licence, strings.Join(l.Profiles, ", "), activities)
	}
	heading, cited := "\nPlease cite\n", map[string]bool{"": true}
	for _, l := range listings {
		if !cited[l.Citation] {
			fmt.Fprintf(table, "%s  %s.\n", heading, l.Citation)
			heading, cited[l.Citation] = "", true
		}
	}
	return table.Flush()
}
