package builder

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"daghar/internal/files/disk"
	"daghar/internal/files/temporary"
	"daghar/internal/run/work"
	"daghar/internal/version"
	"daghar/internal/views/manifest"
	"daghar/internal/views/pipeline"
)

// RunShard does one share of the reading and processing of each dataset, and leaves it as a part. It takes no lock: any
// number may run at once. It gives the number of windows of each dataset.
func RunShard(ctx context.Context, recipes []*pipeline.Recipe, options Options, shard work.Shard) (windows []int, err error) {
	for _, recipe := range recipes { // the empty folder lets a merge notice a dataset that no shard reached
		if err := os.MkdirAll(partsDir(options.Out, recipe.Name()), 0o777); err != nil {
			return nil, fmt.Errorf("%w; name a folder that can be written with --out", err)
		}
	}
	for _, recipe := range recipes {
		n, fault := options.writePart(ctx, options.planFor(recipe), shard)
		windows, err = append(windows, n), errors.Join(err, fault)
	}
	return windows, err
}

func (o Options) writePart(ctx context.Context, plan buildPlan, shard work.Shard) (windows int, err error) {
	h, err := plan.expectedHeader(o.Out)
	if err != nil {
		return 0, err
	}
	target := partFile(o.Out, plan.recipe.Name(), shard)
	file, err := temporary.Beside(target)
	if err != nil {
		return 0, err
	}
	defer file.Discard()
	index, values, err := plan.cut(ctx, file.File, pipeline.Job{
		Data: o.Data, Shard: shard.Number, Shards: shard.Of, Workers: work.NewPool(o.Jobs),
		Progress: o.Progress(plan.recipe.Name()),
	})
	if h.Shard = shard; err == nil {
		windows, err = len(index.Windows), finishPart(file.File, values, h, index)
	}
	if err == nil {
		err = file.Commit()
	}
	disk.SyncFolder(filepath.Dir(target))
	return windows, err
}

// expectedHeader gives the header of a part made now.
func (p buildPlan) expectedHeader(out string) (partHeader, error) {
	recipe, err := portableJSON(p.recipe)
	if err != nil {
		return partHeader{}, err
	}
	files, stamp := rawState(p.root, out)
	return partHeader{
		Terms: partSettings{partLayout, version.Program, string(recipe), strings.Join(p.views, ","), p.format, files},
		Root:  p.root, Stamp: stamp,
	}, nil
}

// Pending lists the shards, numbered from 1, that lack a valid and up-to-date part of some dataset. It also tells
// whether the parts have been merged since.
func Pending(ctx context.Context, recipes []*pipeline.Recipe, o Options, shards int) (pending []int, merged bool, err error) {
	m, _ := manifest.Load(o.Out) // the merge reports a manifest that cannot be read
	merged = !o.Force
	for _, recipe := range recipes {
		plan := o.planFor(recipe)
		want, err := plan.expectedHeader(o.Out)
		if err != nil {
			return nil, false, err
		}
		found, err := readPartStatuses(ctx, o, recipe.Name(), shards)
		if err != nil {
			return nil, false, err
		}
		for i, f := range found {
			if o.Force || f.err != nil || f.Terms != want.Terms || f.Stamp != want.Stamp {
				pending = append(pending, i+1)
			}
		}
		if plan, err = mergePlan(o.Out, recipe.Name(), want, shards); err != nil {
			return nil, false, err
		}
		_, _, current := plan.upToDate(o.Out, m, plan.inputKey())
		merged = merged && current
	}
	slices.Sort(pending)
	return slices.Compact(pending), merged && pending == nil, nil
}

// Built describes the datasets as they stand in the output folder.
func Built(recipes []*pipeline.Recipe, o Options) (results []Result, err error) {
	m, err := manifest.Load(o.Out)
	for _, recipe := range recipes {
		plan := o.planFor(recipe)
		r := Result{Root: plan.root, ViewsDiffer: m.ViewsDiffer(recipe.Name())}
		for _, view := range plan.views {
			e, found := m.Find(view, recipe.Name())
			stored, isStored := loadCache(o.Out, e)
			r.Entries, r.Outcome = append(r.Entries, e), stored.Outcome
			if !found || !isStored {
				r.Err = fmt.Errorf("%s: holds no %s view of %s; run this again", o.Out, view, recipe.Name())
			}
		}
		results = append(results, r)
	}
	return results, err
}
