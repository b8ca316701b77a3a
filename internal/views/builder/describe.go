package builder

import (
	"cmp"
	"crypto/sha256"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"daghar/internal/version"
	"daghar/internal/views/manifest"
	"daghar/pipelines"
)

// describe gives each view's entry, without the hashes of its files, which are not yet written.
func (t task) describe(index *pipelines.Index, selection *pipelines.Selection) (entries []manifest.Entry, err error) {
	common := manifest.Entry{
		Dataset: t.recipe.Name(), Program: version.Program, Classes: selection.Classes, OwnClasses: !t.recipe.HasStandardClasses(),
		LeftOut: []manifest.Loss{},
	}
	if common.Recipe, err = portableJSON(t.recipe); err != nil {
		return nil, err
	}
	common.Parts, common.WindowsSHA256 = describeParts(selection, t.format)
	for _, n := range selection.Notes {
		list := &common.LeftOut
		if n.Kept {
			list = &common.Warnings
		}
		*list = append(*list, manifest.Loss{
			Count: n.Count, Unit: n.Unit, Reason: n.Reason, Remedy: n.Remedy, File: n.File, Line: n.Line,
		})
	}
	for _, c := range index.Calibrations {
		common.Calibrations = append(common.Calibrations, manifest.Calibration(c))
	}
	for _, f := range index.Files {
		common.Inputs = append(common.Inputs, manifest.Input(f))
	}
	slices.SortFunc(common.Inputs, func(a, b manifest.Input) int { return cmp.Compare(a.Path, b.Path) })
	common.Inputs = slices.Compact(common.Inputs)

	for i, shape := range index.Shapes {
		e := common
		e.View, e.Channels, e.Steps, e.Rate, e.Parts = t.views[i], shape.Channels, shape.Steps, shape.Rate, slices.Clone(e.Parts)
		for _, unit := range shape.Units {
			e.Units = append(e.Units, string(unit))
		}
		entries = append(entries, e)
	}
	return entries, nil
}

func describeParts(selection *pipelines.Selection, format string) (parts []manifest.Part, windowsSum string) {
	hash := sha256.New()
	for _, p := range selection.Parts {
		part := manifest.Part{
			Name: p.Name, File: p.Name + "." + format, Users: p.Users,
			Windows: len(p.Windows), PerClass: make([]int, len(selection.Classes)),
		}
		for _, w := range p.Windows {
			part.PerClass[w.Class]++
			fmt.Fprintf(hash, "%s\x00%s\x00%s\x00%s\x00%d %d %d\n", p.Name, w.User, w.Serial, w.Activity, w.Number, w.Row, w.Class)
		}
		parts = append(parts, part)
	}
	return parts, fmt.Sprintf("%x", hash.Sum(nil))
}

// portableJSON gives a recipe as JSON. An absolute path is cut to its last element, so the manifest fits any machine.
func portableJSON(recipe *pipelines.Recipe) (text []byte, err error) {
	if path := recipe.Path(""); filepath.IsAbs(path) {
		if recipe, err = recipe.With(fmt.Sprintf("reader: {path: %q}", filepath.Base(path))); err != nil {
			return nil, err
		}
	}
	return recipe.MarshalJSON()
}

// relativePath gives a file's path from root, with slashes.
func relativePath(root, file string) string {
	path, err := filepath.Rel(root, file)
	switch {
	case file == "":
		return ""
	case err != nil || path == "." || strings.HasPrefix(path, ".."):
		return filepath.Base(file)
	}
	return filepath.ToSlash(path)
}
