package verify

import (
	"context"
	"errors"
	"fmt"
	"math"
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
		return findings[i].compare(pairs[i][0], pairs[i][1])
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

func (r *Report) compare(here, there view.Dataset) (d Difference, err error) {
	d = Difference{View: here.View, Dataset: here.Name}
	for _, part := range view.Parts() {
		tables := [2]*view.Table{{}, {}}
		for i, dataset := range []view.Dataset{here, there} {
			if path, present := dataset.Files[part]; present {
				if tables[i], err = view.Load(path); err != nil {
					return d, err
				}
			}
		}
		a, b := tables[0], tables[1]
		shared := slices.DeleteFunc(slices.Clone(a.Channels), func(c string) bool { return !slices.Contains(b.Channels, c) })
		if a.Rows != nil && b.Rows != nil && (a.Steps != b.Steps || len(shared) == 0) {
			return d, fmt.Errorf("%s: has other channels or steps than %s, so they cannot be compared",
				here.Files[part], there.Files[part])
		}
		matches, paired := d.matchRows(a, b), 0
		if a.Rows != nil && b.Rows != nil {
			r.compareChannels(a, b, shared, here.Files[part], there.Files[part])
			r.comparePairs(a, b, matches, here.Files[part], there.Files[part])
		}
		for i, k := range matches {
			if k >= 0 {
				d.compareRow(a, b, i, k, shared, here.Files[part])
				paired++
			}
		}
		d.Shared, d.Here, d.There = d.Shared+paired, d.Here+len(a.Rows)-paired, d.There+len(b.Rows)-paired
	}
	return d, nil
}

// matchRows gives, for each row of a, the row of b that holds the same window, or -1.
func (d *Difference) matchRows(a, b *view.Table) []int {
	rows, matches := map[labelledWindow][]int{}, make([]int, len(a.Rows))
	for k, row := range b.Rows {
		w := labelledWindow{Key: row.Key(), class: row.Class}
		rows[w] = append(rows[w], k)
	}
	for i, row := range a.Rows {
		w := labelledWindow{Key: row.Key(), class: row.Class}
		if matches[i] = -1; len(rows[w]) > 0 {
			matches[i], rows[w] = rows[w][0], rows[w][1:]
		}
	}
	isOurs := func(t *view.Table) bool { return slices.Equal(t.Names, t.Columns()) }
	sameClass := func(x, y view.Row) bool { return x.Class == y.Class }
	if slices.Contains(matches, -1) && (!isOurs(a) || !isOurs(b)) && slices.EqualFunc(a.Rows, b.Rows, sameClass) {
		for i := range matches {
			matches[i], d.InOrder = i, true
		}
	}
	return matches
}

// compareRow compares row i of a, which was read from path, with row k of b.
func (d *Difference) compareRow(a, b *view.Table, i, k int, channels []string, path string) {
	for _, channel := range channels {
		x := a.Samples(i)[slices.Index(a.Channels, channel)*a.Steps:]
		y := b.Samples(k)[slices.Index(b.Channels, channel)*a.Steps:]
		for step := range a.Steps {
			if gap := math.Abs(float64(x[step]) - float64(y[step])); gap > d.Largest {
				d.Largest, d.At = gap, fmt.Sprintf("%s, row %d, %s-%d", path, i+1, channel, step)
			}
		}
	}
}
