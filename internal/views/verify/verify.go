// Package verify checks built views against their manifest, and against what the programs that read them expect.
package verify

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"

	"daghar/internal/run/work"
	"daghar/internal/views/manifest"
	"daghar/internal/views/view"
)

// A Report is the outcome of a check. Each fault, warning and note starts with its place.
type Report struct {
	HasManifest bool      `json:"has_manifest"`
	Datasets    []Dataset `json:"datasets"`
	Faults      []string  `json:"faults"`
	Warnings    []string  `json:"warnings"`
	Notes       []string  `json:"notes,omitempty"` // of what a recipe asked for, and a reader of the views should know
}

// A Dataset is a folder that was checked.
type Dataset struct {
	View    string `json:"view"`
	Name    string `json:"dataset"`
	Windows int    `json:"windows"`
	Sound   bool   `json:"sound"`
}

func (r *Report) faultf(format string, args ...any) {
	r.Faults = append(r.Faults, fmt.Sprintf(format, args...))
}

func (r *Report) warnf(format string, args ...any) {
	r.Warnings = append(r.Warnings, fmt.Sprintf(format, args...))
}

// Err gives the first faults as an error, or nil if there is none.
func (r *Report) Err() (err error) {
	const maxShown = 10
	for _, fault := range r.Faults[:min(len(r.Faults), maxShown)] {
		err = errors.Join(err, errors.New(fault))
	}
	if len(r.Faults) > maxShown {
		err = errors.Join(err, fmt.Errorf("and %d more", len(r.Faults)-maxShown))
	}
	return err
}

// Check looks at the views under dir. If only is not nil, it names the datasets to check.
func Check(ctx context.Context, pool *work.Pool, dir string, only []string) (*Report, error) {
	tree, err := view.List(dir)
	if err != nil {
		return nil, err
	}
	m, err := manifest.Load(tree.Root)
	if err != nil {
		return nil, err
	}
	if only != nil {
		tree.Strays = nil
		tree.Datasets = slices.DeleteFunc(tree.Datasets, func(d view.Dataset) bool { return !slices.Contains(only, d.Name) })
		m.Entries = slices.DeleteFunc(m.Entries, func(e manifest.Entry) bool { return !slices.Contains(only, e.Dataset) })
	}
	if err := tree.NeedViews(); err != nil && m.Entries == nil {
		return nil, err
	}
	r := &Report{HasManifest: m.Version > 0, Datasets: []Dataset{}, Faults: []string{}, Warnings: []string{}}
	r.checkListing(tree, m)

	seen, c := map[string]*folderCheck{}, checker{m, newHasher(), sortMemory}
	err = work.Ordered(ctx, pool, len(tree.Datasets), func(i int) (*folderCheck, error) {
		return c.checkFolder(ctx, tree.Datasets[i], nil)
	}, func(f *folderCheck) error {
		if other := seen[f.Name]; other != nil && len(other.Faults)+len(f.Faults) == 0 && !f.hasWindowsOf(other) {
			f.faultf("%s: holds other windows than %s; build each view again with the same options", f.Dir, other.Dir)
		}
		seen[f.Name], r.Faults, r.Warnings = f, append(r.Faults, f.Faults...), append(r.Warnings, f.Warnings...)
		r.Notes = append(r.Notes, f.Notes...)
		r.Datasets = append(r.Datasets, Dataset{f.View, f.Name, f.windows, f.Faults == nil})
		return nil
	})
	return r, err
}

func (r *Report) checkListing(tree *view.Tree, m manifest.Manifest) {
	for _, e := range m.Entries {
		if _, found := tree.Find(e.View, e.Dataset); !found && slices.Contains(tree.Views, e.View) {
			r.faultf("%s: is in the manifest, and its files are missing; build it again", e.Dir(tree.Root))
			tree.Strays = slices.DeleteFunc(tree.Strays, func(path string) bool { return path == e.Dir(tree.Root) })
		}
	}
	for _, path := range tree.Strays {
		r.faultf("%s: is no dataset's folder, and benchmark runners would take it for one; move it out of the view", path)
	}
	for _, d := range tree.Datasets {
		if _, found := m.Find(d.View, d.Name); !found && r.HasManifest {
			r.warnf("%s: is not in the manifest, so only its form is checked", d.Dir)
		}
		entries, _ := os.ReadDir(d.Dir) // an unreadable folder is reported when its parts are read
		for _, entry := range entries {
			name := entry.Name()
			if filepath.Ext(name) == ".csv" && !view.IsPartFile(name) {
				r.warnf("%s: is no part of the view, and some loaders take every .csv file; move it", filepath.Join(d.Dir, name))
			}
		}
	}
}
