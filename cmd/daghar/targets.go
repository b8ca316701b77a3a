package main

import (
	"bytes"
	"fmt"
	"slices"

	"github.com/spf13/cobra"

	"daghar/internal/files/disk"
	"daghar/internal/views/pipeline"
)

// claim claims the file for a command's result, and warns if other processes cannot be kept away from it.
func claim(cmd *cobra.Command, target disk.Target) (*disk.Output, error) {
	output, err := target.Claim()
	if err == nil && output.Warning != "" {
		fmt.Fprintln(cmd.ErrOrStderr(), "warning:", output.Warning)
	}
	return output, err
}

// claimPage claims the file that --html names. The inputs are the files and folders that the command reads.
func claimPage(cmd *cobra.Command, path string, overwrite bool, inputs ...string) (*disk.Output, error) {
	kind := disk.Kind{Name: "a page that daghar wrote", Starts: startsPage, Streamable: true}
	return claim(cmd, disk.Target{Path: path, Flag: "--html", Kind: kind, Inputs: inputs, Overwrite: overwrite})
}

// startsPage recognises the pages of report and predict by their titles, which are the same in every release.
func startsPage(top []byte) bool {
	head, _, _ := bytes.Cut(top, []byte("</title>"))
	isPage := bytes.HasPrefix(head, []byte("<!DOCTYPE html>"))
	isReport := bytes.HasSuffix(head, []byte("<title>daghar report"))
	isTimelines := bytes.HasSuffix(head, []byte("<title>daghar timelines"))
	return isPage && (isReport || isTimelines)
}

// rawInputs lists the files of the user's recipes, and the raw data of some recipes.
func (o *recipeOptions) rawInputs(recipes []*pipeline.Recipe) []string {
	inputs := slices.Clone(o.files)
	for _, recipe := range recipes {
		inputs = append(inputs, recipe.Path(o.data))
	}
	return inputs
}
