package verify

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"daghar/internal/run/work"
	"daghar/internal/views/manifest"
	"daghar/internal/views/view"
)

// A Difference compares a dataset of a view in two trees.
type Difference struct {
	View    string  `json:"view"`
	Dataset string  `json:"dataset"`
	Shared  int     `json:"shared_windows"` // in the same part and with the same label in both
	Here    int     `json:"only_here"`
	There   int     `json:"only_there"`
	Largest float64 `json:"largest_difference"`
	At      string  `json:"at"`
	// InOrder tells that rows were paired by their order, because the two programs name windows differently.
	InOrder bool `json:"paired_in_order"`
}

// Against compares the datasets that two trees share, and adds to the report what differs by more than tolerance.
func (r *Report) Against(ctx context.Context, pool *work.Pool, dir, otherDir string, tolerance float64) ([]Difference, error) {
	pairs, err := r.sharedDatasets(dir, otherDir)
	if err != nil {
		return nil, err
	}
	var all []Difference
	findings := make([]Report, len(pairs))
	err = work.Ordered(ctx, pool, len(pairs), func(i int) (Difference, error) {
		return findings[i].compare(ctx, pairs[i][0], pairs[i][1], sortMemory)
	}, func(d Difference) error {
		here, there := pairs[len(all)][0].Dir, pairs[len(all)][1].Dir
		found := findings[len(all)]
		r.Faults, r.Warnings = append(r.Faults, found.Faults...), append(r.Warnings, found.Warnings...)
		if all = append(all, d); d.Here+d.There > 0 {
			r.faultf("%s: holds other windows than %s: %d are only here and %d only there", here, there, d.Here, d.There)
		}
		if d.Largest > tolerance {
			r.faultf("%s: differs by %.3g from %s, which is more than --tolerance", d.At, d.Largest, there)
		}
		return nil
	})
	return all, err
}

func (r *Report) sharedDatasets(dirs ...string) (pairs [][2]view.Dataset, err error) {
	var trees [2]*view.Tree
	var manifests [2]manifest.Manifest
	for i, dir := range dirs {
		if trees[i], err = view.List(dir); err != nil {
			return nil, err
		}
		if err := trees[i].NeedViews(); err != nil {
			return nil, err
		}
		if manifests[i], err = manifest.Load(trees[i].Root); errors.Is(err, manifest.ErrForeign) {
			r.warnf("%s: has a manifest that cannot be read, so rates, units and classes are not compared", dir)
		} else if err != nil {
			return nil, err
		}
	}
	for i, tree := range trees {
		for _, d := range tree.Datasets {
			if other, found := trees[1-i].Find(d.View, d.Name); !found {
				r.warnf("%s: is not in %s, so it is not compared", d.Dir, dirs[1-i])
			} else if i == 0 {
				pairs = append(pairs, [2]view.Dataset{d, other})
				r.compareEntries(manifests, pairs[len(pairs)-1])
			}
		}
	}
	if pairs == nil {
		return nil, fmt.Errorf("%s: shares no dataset with %s; name trees that hold the same view of one", dirs[0], dirs[1])
	}
	return pairs, nil
}

func (r *Report) compare(ctx context.Context, here, there view.Dataset, memory int) (d Difference, err error) {
	d = Difference{View: here.View, Dataset: here.Name}
	for _, part := range view.Parts() {
		a, b := openSide(here.Files[part], memory), openSide(there.Files[part], memory)
		err = r.compareFiles(ctx, a, b, &d)
		a.close()
		b.close()
		if err != nil {
			break
		}
	}
	return d, err
}

func (r *Report) compareFiles(ctx context.Context, a, b *side, d *Difference) error {
	shared := slices.DeleteFunc(slices.Clone(a.Channels), func(c string) bool { return !slices.Contains(b.Channels, c) })
	if !a.ended && !b.ended {
		if a.Steps != b.Steps || len(shared) == 0 {
			return cmp.Or(a.finish(ctx), b.finish(ctx),
				fmt.Errorf("%s: has other channels or steps than %s, so they cannot be compared", a.path, b.path))
		}
		r.compareChannels(a, b, shared)
	}
	t, inOrder, err := pairRows(ctx, a, b, shared)
	if err != nil {
		return err
	}
	if t.warning != "" {
		r.Warnings = append(r.Warnings, t.warning)
	}
	if t.largest > d.Largest {
		d.Largest, d.At = t.largest, t.place()
	}
	d.Shared, d.Here, d.There = d.Shared+t.pairs, d.Here+a.number-t.pairs, d.There+b.number-t.pairs
	d.InOrder = d.InOrder || inOrder
	return nil
}

// isOurs reports whether a file has the columns that daghar writes.
func isOurs(h view.Header) bool { return slices.Equal(h.Names, h.Columns()) }
