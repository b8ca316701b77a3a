package main

import (
	"cmp"
	"errors"
	"fmt"
	"runtime"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"daghar/internal/names"
)

// A choice is a flag that takes one of a few words.
type choice struct {
	value   *string
	allowed []string
}

func (c choice) String() string { return *c.value }
func (c choice) Type() string   { return "NAME" }

func (c choice) Set(text string) error {
	i := names.Index(c.allowed, text)
	if i < 0 {
		return errors.New(names.Hint(text, c.allowed))
	}
	*c.value = c.allowed[i]
	return nil
}

func addChoice(cmd *cobra.Command, value *string, name, fallback, usage string, allowed ...string) {
	*value = fallback
	cmd.Flags().Var(choice{value, allowed}, name, fmt.Sprintf("%s: %s", usage, names.Or(allowed)))
	// It fails only for a flag that does not exist or has a completion already.
	_ = cmd.RegisterFlagCompletionFunc(name, cobra.FixedCompletions(slices.Clone(allowed), cobra.ShellCompDirectiveNoFileComp))
}

// addList is for a flag that takes several words, with commas.
func addList(cmd *cobra.Command, values *[]string, name, fallback, usage string, known []string) {
	cmd.Flags().StringSliceVar(values, name, strings.Split(fallback, ","), usage)
	_ = cmd.RegisterFlagCompletionFunc(name, cobra.FixedCompletions(known, cobra.ShellCompDirectiveNoFileComp))
}

func addChannels(cmd *cobra.Command, prefixes *[]string) {
	cmd.Flags().StringSliceVar(prefixes, "channels", nil, "use only the channels with these `PREFIXES`, such as accel")
}

func addFolder(cmd *cobra.Command, value *string, name, fallback, usage string) {
	cmd.Flags().StringVar(value, name, fallback, usage)
	_ = cmd.MarkFlagDirname(name)
}

func addData(cmd *cobra.Command, data *string) {
	addFolder(cmd, data, "data", "data/original", "the `DIR` that holds a folder for each raw dataset")
}

// addOut also accepts --output_path, as the generator of the DAGHAR paper does, and --memory for --mem.
func addOut(cmd *cobra.Command, out *string) {
	addFolder(cmd, out, "out", "data/views", "the `DIR` that holds the view folders")
	cmd.Flags().SetNormalizeFunc(func(_ *pflag.FlagSet, name string) pflag.NormalizedName {
		return pflag.NormalizedName(cmp.Or(map[string]string{"output_path": "out", "memory": "mem"}[name], name))
	})
}

func addOverwrite(cmd *cobra.Command, overwrite *bool) {
	cmd.Flags().BoolVar(overwrite, "overwrite", false, "replace files that daghar did not write")
}

func addStrict(cmd *cobra.Command, strict *bool) {
	cmd.Flags().BoolVar(strict, "strict", false, "exit with 1 if there is a warning")
}

func addJSON(cmd *cobra.Command, json *bool) {
	cmd.Flags().BoolVar(json, "json", false, "print the result as JSON")
}

func addJobs(cmd *cobra.Command, jobs *int) {
	cmd.Flags().IntVarP(jobs, "jobs", "j", 0, "use `N` workers (default one for each processor)")
}

// workerCount checks --jobs and fills in its default.
func workerCount(cmd *cobra.Command, jobs int) (int, error) {
	const most = 1024
	if !cmd.Flags().Changed("jobs") {
		return runtime.GOMAXPROCS(0), nil
	}
	if jobs < 1 || jobs > most {
		return 0, usagef("--jobs is %d; give a number from 1 to %d", jobs, most)
	}
	return jobs, nil
}

// exactlyOne checks that there is one argument, and says what it should be.
func exactlyOne(what string) cobra.PositionalArgs {
	return func(_ *cobra.Command, args []string) error {
		if len(args) != 1 {
			return fmt.Errorf("found %s; give one: %s", names.Count(len(args), "argument"), what)
		}
		return nil
	}
}
