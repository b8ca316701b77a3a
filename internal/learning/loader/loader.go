// Package loader reads the datasets of a built view into one matrix, matching their channels and classes by name.
package loader

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"daghar/internal/learning/features"
	"daghar/internal/names"
	"daghar/internal/numeric/matrix"
	"daghar/internal/run/work"
	"daghar/internal/views/manifest"
	"daghar/internal/views/pipeline"
	"daghar/internal/views/view"
)

// A Window describes one row of Data.Samples.
type Window struct {
	view.Row // its Class is an index into Data.Classes
	Dataset  string
	Part     string
}

// Data holds the windows of one or more datasets of a view, reduced to the channels that they all have.
type Data struct {
	Entries        []manifest.Entry // of the datasets
	Shape          features.Shape
	Classes        []string // the name of each code
	Windows        []Window
	Samples        matrix.Matrix
	SHA256         string   // of the files
	ChannelWarning string   // a warning, if channels are left out because some datasets lack them
	Changes        []string // a warning for each file that is not what the manifest lists

	folders  []view.Dataset
	manifest manifest.Manifest
	files    []*partFile
}

// Find returns the folders of the given datasets in the named view, and the manifest. If datasets is nil, it returns all.
func Find(out, name string, datasets []string) ([]view.Dataset, manifest.Manifest, error) {
	tree, err := view.List(out)
	if err != nil {
		return nil, manifest.Manifest{}, err
	}
	m, err := manifest.Load(tree.Root)
	folders := slices.DeleteFunc(tree.Datasets, func(d view.Dataset) bool {
		return d.View != name || datasets != nil && !slices.Contains(datasets, d.Name)
	})
	missing := slices.DeleteFunc(slices.Clone(datasets), func(dataset string) bool {
		return slices.ContainsFunc(folders, func(d view.Dataset) bool { return d.Name == dataset })
	})
	if err == nil && (len(folders) == 0 || len(missing) > 0) {
		build := "daghar build"
		if name == pipeline.Oriented { // it is built on request only
			build = strings.Join(slices.Concat([]string{build}, missing, []string{"--view", name, "--out", out}), " ")
		}
		err = fmt.Errorf("%s: holds no %s; run `%s`, or name another folder with --out",
			out, strings.TrimSuffix(name+" view of "+names.Or(missing), " of "), build)
	}
	return folders, m, err
}

// DefaultView gives the standardized view, unless the datasets have only the baseline view.
func DefaultView(out string, datasets []string) string {
	if found, _, _ := Find(out, pipeline.Standardized, datasets); len(found) == 0 {
		if _, _, err := Find(out, pipeline.Baseline, datasets); err == nil {
			return pipeline.Baseline
		}
	}
	return pipeline.Standardized
}

// Load is Open followed by Read.
func Load(ctx context.Context, pool *work.Pool, folders []view.Dataset, m manifest.Manifest, prefixes []string) (*Data, error) {
	d, err := Open(ctx, pool, folders, m, prefixes)
	if err != nil {
		return nil, err
	}
	return d, d.Read(ctx, pool, true)
}

// Open reads the headers of the folders' files, and gives Data with no windows yet. It keeps the shared channels whose names
// start with one of the prefixes. With nil prefixes it keeps the six standard channels, as DAGHAR's loaders do, or all shared
// ones if one of the six is missing or the first dataset has classes of its own.
func Open(ctx context.Context, pool *work.Pool, folders []view.Dataset, m manifest.Manifest, prefixes []string) (*Data, error) {
	var files []*partFile
	n := len(view.Parts())
	err := work.Ordered(ctx, pool, n*len(folders), func(i int) (*partFile, error) {
		if folder, part := folders[i/n], view.Parts()[i%n]; folder.Files[part] != "" {
			return openFile(folder, part, m)
		}
		return nil, nil
	}, func(f *partFile) error {
		if f != nil {
			files = append(files, f)
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	d := &Data{Classes: slices.Clone(files[0].entry.Classes), folders: folders, manifest: m, files: files}
	if d.Shape, err = sharedShape(files, prefixes); err != nil {
		return nil, err
	}
	for _, f := range files {
		if d.Entries == nil || d.Entries[len(d.Entries)-1].Dataset != f.entry.Dataset {
			d.Entries = append(d.Entries, f.entry)
		}
		if own, _ := sharedShape([]*partFile{f}, prefixes); len(own.Channels) > len(d.Shape.Channels) {
			d.ChannelWarning = fmt.Sprintf("the datasets share only %s, so no other channel is used", names.And(d.Shape.Channels))
		}
	}
	return d, nil
}

func sharedShape(files []*partFile, prefixes []string) (features.Shape, error) {
	first := files[0]
	shape := features.Shape{Channels: slices.Clone(first.Channels), Steps: first.Steps, Rate: first.entry.Rate}
	for _, f := range files {
		if f.Steps != first.Steps {
			return shape, fmt.Errorf("the %s view has windows of %d samples in %s and of %d in %s, and they cannot be put together; "+
				"choose datasets of one length with --dataset, or standardized views",
				f.entry.View, first.Steps, first.entry.Dataset, f.Steps, f.entry.Dataset)
		}
		if !f.hasRows {
			return shape, fmt.Errorf("the %s part of %s has no window; build it again", f.part, f.entry.Dataset)
		}
		shape.Channels = slices.DeleteFunc(shape.Channels, func(d string) bool { return !slices.Contains(f.Channels, d) })
	}
	shared, standard := slices.Clone(shape.Channels), view.StandardChannels()
	hasStandard := !slices.ContainsFunc(standard, func(d string) bool { return !slices.Contains(shared, d) })
	if prefixes == nil && hasStandard && !first.entry.OwnClasses {
		shape.Channels = standard
	}
	for _, prefix := range prefixes {
		if !slices.ContainsFunc(shared, func(d string) bool { return strings.HasPrefix(d, prefix) }) {
			return shape, fmt.Errorf("no channel of all datasets starts with %q; %s", prefix, names.Hint(prefix, shared))
		}
	}
	shape.Channels = slices.DeleteFunc(shape.Channels, func(d string) bool {
		return prefixes != nil && !slices.ContainsFunc(prefixes, func(prefix string) bool { return strings.HasPrefix(d, prefix) })
	})
	if len(shape.Channels) == 0 {
		return shape, fmt.Errorf("%s shares no channel with all the other datasets; choose some with --dataset", first.entry.Dataset)
	}
	return shape, nil
}

// Where returns the indices of the windows for which keep is true.
func (d *Data) Where(keep func(Window) bool) (rows []int) {
	for i, w := range d.Windows {
		if keep(w) {
			rows = append(rows, i)
		}
	}
	return rows
}
