package builder

import (
	"cmp"
	"context"
	"crypto/sha256"
	"fmt"
	"path/filepath"
	"slices"
	"strconv"

	"daghar/internal/ingest/note"
	"daghar/internal/version"
	"daghar/internal/views/manifest"
	"daghar/internal/views/pipeline"
	"daghar/internal/views/view"
)

// describe gives each view's entry, without the hashes of its windows and files.
func (t task) describe(index *pipeline.Index, draw *pipeline.Draw, lists []*rowList) (entries []manifest.Entry, err error) {
	common := manifest.Entry{
		Dataset: t.recipe.Name(), Program: version.Program, Classes: draw.Classes, OwnClasses: !t.recipe.HasStandardClasses(),
		LeftOut: []manifest.Loss{},
	}
	if common.Recipe, err = portableJSON(t.recipe); err != nil {
		return nil, err
	}
	for i, p := range draw.Parts {
		common.Parts = append(common.Parts, manifest.Part{
			Name: p.Name, File: p.Name + "." + t.format, Users: p.Users, Windows: lists[i].length, PerClass: lists[i].perClass,
		})
	}
	for _, n := range note.Summary(draw.Notes) {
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
		e.BuiltinProfile = t.recipe.Profile(e.View)
		for _, unit := range shape.Units {
			e.Units = append(e.Units, string(unit))
		}
		entries = append(entries, e)
	}
	return entries, nil
}

// windowsSum hashes the descriptions of the chosen windows, in order.
func windowsSum(ctx context.Context, draw *pipeline.Draw, lists []*rowList) (string, error) {
	hash, block := sha256.New(), make([]view.Row, 1024)
	var text []byte
	for i, list := range lists {
		for first := 0; first < list.length; first += len(block) {
			rows := block[:min(len(block), list.length-first)]
			if _, err := list.read(first, rows, nil); cmp.Or(err, ctx.Err()) != nil {
				return "", cmp.Or(err, ctx.Err())
			}
			text = text[:0]
			for _, row := range rows {
				for _, name := range [...]string{draw.Parts[i].Name, row.User, row.Serial, row.Activity} {
					text = append(append(text, name...), 0)
				}
				for _, n := range [...]int{row.Window, row.Index, row.Class} {
					text = append(strconv.AppendInt(text, int64(n), 10), ' ')
				}
				text[len(text)-1] = '\n'
			}
			hash.Write(text)
		}
	}
	return fmt.Sprintf("%x", hash.Sum(nil)), nil
}

// portableJSON gives a recipe as JSON. An absolute path is cut to its last element, so the manifest fits any machine.
func portableJSON(recipe *pipeline.Recipe) (text []byte, err error) {
	if path := recipe.Path(""); filepath.IsAbs(path) {
		if recipe, err = recipe.Change(pipeline.Changes{Path: filepath.Base(path)}); err != nil {
			return nil, err
		}
	}
	return recipe.MarshalJSON()
}
