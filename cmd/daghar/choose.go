package main

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"daghar/internal/datasets/catalog"
	"daghar/internal/files/source"
	"daghar/internal/names"
	"daghar/internal/views/pipeline"
	"daghar/internal/views/view"
)

// recipeOptions are the flags by which every command that reads raw data chooses its recipes.
type recipeOptions struct {
	data     string
	profile  string
	files    []string
	datasets []string
}

func (o *recipeOptions) addFlags(cmd *cobra.Command) {
	addData(cmd, &o.data)
	addProfile(cmd, &o.profile)
	cmd.Flags().StringArrayVar(&o.files, "recipe", nil, "use the recipe in this `FILE`; may be repeated")
	_ = cmd.MarkFlagFilename("recipe", "yaml", "yml")
	addDatasets(cmd, &o.datasets)
}

func addProfile(cmd *cobra.Command, profile *string) {
	addChoice(cmd, profile, "profile", catalog.DefaultProfile, "the built-in recipes", catalog.Profiles()...)
}

// addDatasets lets datasets be named with --dataset as well as by arguments, and completes both.
func addDatasets(cmd *cobra.Command, datasets *[]string) {
	cmd.Flags().StringSliceVar(datasets, "dataset", nil, "`NAMES` of datasets, with commas; the same as arguments")
	cmd.ValidArgsFunction = completeDatasets
	_ = cmd.RegisterFlagCompletionFunc("dataset", completeDatasets)
}

func completeDatasets(*cobra.Command, []string, string) ([]string, cobra.ShellCompDirective) {
	known, _ := catalog.Load() // without it there is just nothing to offer
	return known.Names(), cobra.ShellCompDirectiveNoFileComp
}

// datasetArgs returns the dataset names from --dataset and from the arguments, split at commas and spaces.
func datasetArgs(flag, args []string) []string {
	return strings.FieldsFunc(strings.Join(slices.Concat(flag, args), ","), func(r rune) bool { return r == ',' || r == ' ' })
}

// resolveDatasets expands names into built-in datasets. With no name, it returns the core datasets.
func resolveDatasets(named []string) (known catalog.Catalog, datasets []string, err error) {
	if known, err = catalog.Load(); err != nil || len(named) == 0 {
		return known, known.Core(), err
	}
	datasets, err = resolveIn(known, named)
	return known, datasets, err
}

// resolveBuilt is like resolveDatasets, but also accepts the user's own datasets that are built under out.
func resolveBuilt(out string, named []string) (datasets []string, err error) {
	known, core, err := resolveDatasets(nil)
	if err != nil || len(named) == 0 {
		return core, err
	}
	tree, err := view.List(out)
	if err != nil {
		return nil, err
	}
	for _, d := range tree.Datasets {
		if _, isKnown := known.SourceOf(d.Name); !isKnown {
			known = append(catalog.Catalog{{Folder: d.Name, Core: []string{d.Name}}}, known...)
		}
	}
	return resolveIn(known, named)
}

// resolveBuiltOrAll is like resolveBuilt, but returns nil if no dataset is named, which stands for all that are built.
func resolveBuiltOrAll(out string, flag, args []string) ([]string, error) {
	if named := datasetArgs(flag, args); len(named) > 0 {
		return resolveBuilt(out, named)
	}
	return nil, nil
}

func resolveIn(known catalog.Catalog, named []string) (datasets []string, err error) {
	for _, name := range named {
		found, err := known.Resolve(name)
		if err != nil {
			return nil, usageError{err}
		}
		for _, dataset := range found {
			if !slices.Contains(datasets, dataset) {
				datasets = append(datasets, dataset)
			}
		}
	}
	return datasets, nil
}

// choose gives the recipes in the files and those of the named datasets. With neither, it gives those of the core
// datasets that are present, and tells stderr which are not.
func (o *recipeOptions) choose(args []string, stderr io.Writer) ([]*pipeline.Recipe, error) {
	known, err := catalog.Load()
	if err != nil {
		return nil, err
	}
	recipes, err := loadRecipes(o.files)
	if err != nil {
		return nil, err
	}
	named := datasetArgs(o.datasets, args)
	if len(recipes) == 0 && len(named) == 0 {
		return o.presentRecipes(known, stderr)
	}
	has := func(name string) bool {
		return slices.ContainsFunc(recipes, func(r *pipeline.Recipe) bool { return strings.EqualFold(r.Name(), name) })
	}
	for _, name := range named {
		datasets, err := known.Resolve(name)
		if err != nil && !has(name) {
			return nil, usageError{err}
		}
		for _, dataset := range datasets {
			if has(dataset) {
				continue
			}
			recipe, err := pipeline.Builtin(o.profileOf(dataset, stderr), dataset)
			if err != nil {
				return nil, usageError{err}
			}
			recipes = append(recipes, recipe)
		}
	}
	return recipes, nil
}

// profileOf returns the profile to use for a dataset. If the default profile is chosen and lacks the dataset, and exactly
// one other has it, that one is used.
func (o *recipeOptions) profileOf(dataset string, stderr io.Writer) string {
	if all := catalog.ProfilesOf(dataset); o.profile == catalog.DefaultProfile && len(all) == 1 && all[0] != o.profile {
		fmt.Fprintf(stderr, "note: %s has no default recipe, so that of the %s profile is used\n", dataset, all[0])
		return all[0]
	}
	return o.profile
}

func loadRecipes(files []string) (recipes []*pipeline.Recipe, err error) {
	var errs []error
	seen := map[string]string{}
	for _, file := range files {
		recipe, err := pipeline.Load(file)
		if err != nil {
			errs = append(errs, err)
			continue
		}
		key := strings.ToLower(recipe.Name())
		if other, twice := seen[key]; twice {
			errs = append(errs, fmt.Errorf("%s: is named %s, as %s is; give each recipe its own name", file, recipe.Name(), other))
		}
		seen[key], recipes = file, append(recipes, recipe)
	}
	return recipes, errors.Join(errs...)
}

func (o *recipeOptions) presentRecipes(known catalog.Catalog, stderr io.Writer) (recipes []*pipeline.Recipe, err error) {
	var absent []string
	datasets := known.Core()
	if own := catalog.DatasetsOf(o.profile); !slices.Contains(own, datasets[0]) { // the profile of another paper
		datasets = own
	}
	for _, dataset := range datasets {
		recipe, err := pipeline.Builtin(o.profile, dataset)
		switch {
		case err != nil:
			return nil, err
		case source.Present(recipe.Path(o.data)):
			recipes = append(recipes, recipe)
		default:
			absent = append(absent, dataset)
		}
	}
	if recipes == nil {
		return nil, fmt.Errorf("%s: holds none of the datasets; download them with `daghar fetch`, name their folder "+
			"with --data, or write made-up ones with `daghar sample DIR`", o.data)
	}
	if absent != nil {
		fmt.Fprintf(stderr, "Absent from %s: %s.\n", o.data, names.And(absent))
	}
	return recipes, nil
}

// chooseOne is choose for the commands that take exactly one dataset.
func (o *recipeOptions) chooseOne(args []string) (*pipeline.Recipe, error) {
	if len(o.files)+len(datasetArgs(o.datasets, args)) == 0 {
		return nil, usagef("name a dataset; `daghar list` shows them")
	}
	recipes, err := o.choose(args, io.Discard)
	if err != nil {
		return nil, err
	}
	if len(recipes) > 1 {
		var all []string
		for _, r := range recipes {
			all = append(all, r.Name())
		}
		return nil, usagef("that is %d datasets; name one: %s", len(all), names.Or(all))
	}
	return recipes[0], nil
}
