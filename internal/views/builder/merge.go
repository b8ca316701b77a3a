package builder

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"slices"
	"strings"
	"time"

	"daghar/internal/names"
	"daghar/internal/run/work"
	"daghar/internal/version"
	"daghar/internal/views/pipeline"
)

// Merge builds the datasets whose shards have left parts or, if some are named, those. It writes nothing unless all
// parts are valid. It ignores the options Data, View and Format, because the parts record those.
func Merge(ctx context.Context, datasets []string, options Options) ([]Result, error) {
	var present []string
	entries, _ := os.ReadDir(partsDir(options.Out, "")) // a missing folder is reported below, as holding no parts
	for _, entry := range entries {
		if entry.IsDir() && (len(datasets) == 0 || names.Index(datasets, entry.Name()) >= 0) {
			present = append(present, entry.Name())
		}
	}
	absent := slices.DeleteFunc(slices.Clone(datasets), func(name string) bool { return names.Index(present, name) >= 0 })
	if present == nil || len(absent) > 0 {
		return nil, fmt.Errorf("%s: holds no %s; make them with `daghar build --shard I/N`, or name another folder with --out",
			options.Out, strings.TrimSuffix("parts of "+names.Or(absent), " of "))
	}
	plans, faults := make([]buildPlan, len(present)), make([]error, len(present))
	for i, dataset := range present {
		plans[i], faults[i] = checkParts(ctx, options, dataset)
	}
	if err := errors.Join(faults...); err != nil {
		return nil, err
	}
	return buildAll(ctx, plans, options)
}

// A partStatus is the header of a part file, or the error that reading it gave.
type partStatus struct {
	partHeader
	path string
	err  error
}

func readPartStatuses(ctx context.Context, o Options, dataset string, shards int) ([]partStatus, error) {
	found := make([]partStatus, shards)
	return found, work.Each(ctx, work.NewPool(o.Jobs), shards, func(i int) error {
		shard := work.Shard{Number: i + 1, Of: shards}
		p, err := openPart(partFile(o.Out, dataset, shard), true)
		if err == nil {
			if err = p.file.Close(); p.Shard != shard {
				err = errors.New("holding the work of another shard")
			}
		}
		found[i] = partStatus{p.partHeader, partFile(o.Out, dataset, shard), err}
		return nil
	})
}

// newestShard gives the shard that last left a part. Parts of another number of shards are passed over.
func newestShard(folder string) (newest work.Shard) {
	var latest time.Time
	entries, _ := os.ReadDir(folder) // the caller reports a folder without parts
	for _, entry := range entries {
		var s work.Shard
		name, isPart := strings.CutSuffix(entry.Name(), ".part")
		info, err := entry.Info()
		if isPart && err == nil && s.Set(strings.Replace(name, "-of-", "/", 1)) == nil && !info.ModTime().Before(latest) {
			newest, latest = s, info.ModTime()
		}
	}
	return newest
}

// checkParts reports each part that is missing, damaged or made with other settings than most. The newest breaks a tie.
func checkParts(ctx context.Context, o Options, dataset string) (buildPlan, error) {
	folder := partsDir(o.Out, dataset)
	newest := newestShard(folder)
	if newest.Of == 0 {
		return buildPlan{}, fmt.Errorf("%s: holds no part; run every shard again, or remove the folder", folder)
	}
	found, err := readPartStatuses(ctx, o, dataset, newest.Of)
	if err != nil {
		return buildPlan{}, err
	}
	markEdited(found, o.Out)
	votes, expected := map[partSettings]int{}, partHeader{Terms: partSettings{Layout: partLayout, Program: version.Program}}
	for i, f := range found {
		if f.err == nil && f.Terms.Program == version.Program && f.Terms.Layout == partLayout {
			if votes[f.Terms] += map[bool]int{false: 2, true: 3}[i+1 == newest.Number]; votes[f.Terms] > votes[expected.Terms] {
				expected = f.partHeader
			}
		}
	}
	faulty := map[string][]string{}
	for i, f := range found {
		if fault := f.fault(expected.Terms); fault != "" {
			faulty[fault] = append(faulty[fault], work.Shard{Number: i + 1, Of: newest.Of}.String())
		}
	}
	for _, fault := range slices.Sorted(maps.Keys(faulty)) {
		err = errors.Join(err, fmt.Errorf("%s: %s %s; run `daghar build` again with --shard %s", folder,
			names.Count(len(faulty[fault]), "part"), fault, strings.Join(faulty[fault], ", ")))
	}
	if err != nil {
		return buildPlan{}, err
	}
	return mergePlan(o.Out, dataset, expected, newest.Of)
}

func (f partStatus) fault(expected partSettings) string {
	switch t := f.Terms; {
	case errors.Is(f.err, fs.ErrNotExist):
		return "missing"
	case f.err != nil:
		return f.err.Error()
	case t.Program != expected.Program:
		return "made with another version, daghar " + t.Program
	case t.Layout != expected.Layout:
		return "made with an earlier build of daghar"
	case t.Recipe != expected.Recipe:
		return "made with another recipe, seed or split than the rest"
	case t.Files != expected.Files:
		return "made from other raw files than the rest"
	case t != expected:
		return "made with another --view or --format than the rest"
	}
	return ""
}

func mergePlan(out, dataset string, h partHeader, shards int) (buildPlan, error) {
	folder := partsDir(out, dataset)
	recipe, err := pipeline.Parse(folder, []byte(h.Terms.Recipe))
	plan := buildPlan{recipe, strings.Split(h.Terms.Views, ","), h.Terms.Format, h.Root, folder, nil}
	plan.loadWindows = func(ctx context.Context, t task) (windowStore, error) {
		var paths []string
		for number := 1; number <= shards; number++ {
			paths = append(paths, partFile(out, dataset, work.Shard{Number: number, Of: shards}))
		}
		return openParts(ctx, paths, h.Terms, t.readingProgress)
	}
	return plan, err
}
