package report

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"daghar/internal/files/disk"
	"daghar/internal/names"
	"daghar/internal/numeric/random"
	"daghar/internal/run/work"
	"daghar/internal/views/manifest"
	"daghar/internal/views/verify"
	"daghar/internal/views/view"
)

// maxWindows is the size of the random sample of each dataset that the figures use. The tables count all windows.
const maxWindows = 6000

// A dataset holds the counts and a sample of the windows of one dataset in one view.
type dataset struct {
	manifest.Entry          // made up from the files if the manifest has none
	windows        []window // a random sample, ordered by sortKey
	isFull         bool     // the sample has reached maxWindows, so it takes only what comes before its last
	store          sampleStore
	counts         map[[2]string]int          // by part and class
	users          map[string]map[string]bool // by part
	dir            string
	changes        []string // a warning for each file that is not what the manifest lists
}

type window struct {
	view.Key
	class   string
	sortKey random.Key // a hash of the window's identity, so all views sample the same windows
	place
}

// samples gives a window's signal, which is valid until the next call.
func (d *dataset) samples(w window) []float32 { return d.store.get(w.place) }

func (d *dataset) channel(samples []float32, name string) []float32 {
	return samples[slices.Index(d.Channels, name)*d.Steps:][:d.Steps]
}

// closeAll throws the samples away, and gives the first error of their stores.
func closeAll(datasets []*dataset) (err error) {
	for _, d := range datasets {
		d.store.file.Close()
		err = cmp.Or(err, d.store.err)
	}
	return err
}

// load gives the datasets of all views. The caller must close them, also after an error.
func load(ctx context.Context, pool *work.Pool, o Options) ([]*dataset, error) {
	tree, err := view.List(o.Out)
	if err != nil {
		return nil, err
	}
	m, err := manifest.Load(tree.Root)
	if err = cmp.Or(err, tree.NeedViews()); err != nil {
		return nil, err
	}
	tree.Datasets = slices.DeleteFunc(tree.Datasets, func(d view.Dataset) bool { return !o.shows(d.Name) })
	if len(tree.Datasets) == 0 {
		return nil, fmt.Errorf("%s: holds no view of %s; run `daghar build`, or name another folder with --out",
			o.Out, names.Or(o.Datasets))
	}
	all := make([]*dataset, len(tree.Datasets))
	for i := range all {
		all[i] = &dataset{counts: map[[2]string]int{}, users: map[string]map[string]bool{}}
	}
	return all, work.Each(ctx, pool, len(all), func(i int) error { return all[i].load(ctx, tree.Datasets[i], m) })
}

func (d *dataset) load(ctx context.Context, folder view.Dataset, m manifest.Manifest) error {
	sums := map[string]string{}
	for _, part := range view.Parts() {
		if folder.Files[part] == "" {
			continue
		}
		d.users[part] = map[string]bool{}
		err := view.Scan(folder.Files[part], view.Visitor{Header: func(h view.Header) (err error) {
			if d.Channels != nil && (h.Steps != d.Steps || !slices.Equal(h.Channels, d.Channels)) {
				return errors.New("has other signal columns than the part before it; build the view again")
			}
			d.Entry = m.Describe(folder, h.Layout)
			return nil
		}, Row: func(row view.Row, samples []float32) error {
			d.add(part, row, samples)
			return cmp.Or(d.store.err, ctx.Err())
		}})
		if err == nil {
			sums[part], err = disk.Sum(folder.Files[part])
		}
		if err != nil {
			return err
		}
	}
	d.dir, d.changes = folder.Dir, verify.Changes(folder, m, sums)
	if d.keepSample(); d.windows == nil {
		return fmt.Errorf("%s: has no window; build it again", folder.Dir)
	}
	return nil
}

func (d *dataset) add(part string, row view.Row, samples []float32) {
	class := d.ClassName(row.Class)
	d.counts[[2]string{part, class}]++
	d.users[part][row.User] = true
	sortKey := random.Seed(0).Text(row.User).Text(row.Serial).Text(row.Activity).Int(int64(row.Window))
	if d.isFull && sortKey >= d.windows[maxWindows-1].sortKey {
		return
	}
	if d.windows = append(d.windows, window{row.Key(), class, sortKey, d.store.put(samples)}); len(d.windows) == maxWindows*5/4 {
		d.keepSample()
	}
}

func (d *dataset) keepSample() {
	slices.SortStableFunc(d.windows, func(a, b window) int { return cmp.Compare(a.sortKey, b.sortKey) })
	d.windows, d.isFull = d.windows[:min(len(d.windows), maxWindows)], len(d.windows) >= maxWindows
}

// classesOf lists the classes that have windows: DAGHAR's in their order, then the others.
func classesOf(datasets ...*dataset) []string {
	var all []string
	for _, d := range datasets {
		for key := range d.counts {
			all = append(all, key[1])
		}
	}
	rank := func(class string) uint { return uint(slices.Index(view.StandardClassNames(), class)) }
	slices.SortFunc(all, func(a, b string) int { return cmp.Or(cmp.Compare(rank(a), rank(b)), names.Compare(a, b)) })
	return slices.Compact(all)
}
