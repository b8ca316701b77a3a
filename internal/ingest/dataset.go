// Package ingest turns raw files into recordings. All samples go one way: a format yields streams, and the timeline makes
// recordings of them. This package joins the two, and checks a recipe's units against the streams.
//
//   - formats has the layouts of the public datasets, the phone apps and the user's own tables.
//   - layout is a recipe's description of the user's own files.
//   - stream has the types that formats hand to the timeline.
//   - wear calibrates accelerometers to gravity, and finds when they were not worn.
//   - timeline repairs stamps, finds gaps, aligns sensors and attaches labels.
//   - measure finds the rate, the units and gravity in a signal.
//   - published wraps the core formats to repeat the DAGHAR paper's generator.
package ingest

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"slices"

	"daghar/internal/files/source"
	"daghar/internal/ingest/formats"
	"daghar/internal/ingest/stream"
	"daghar/internal/ingest/timeline"
	"daghar/internal/ingest/wear"
)

// A Lister divides a format's files into batches. formats.Format.List is one, and a profile may wrap it.
type Lister func(f formats.Format, root string, tree *source.Tree, o formats.Options, r *stream.Report) ([]formats.Batch, error)

// A Dataset is an opened raw dataset.
type Dataset struct {
	options formats.Options
	tree    *source.Tree
	batches []formats.Batch
	listed  stream.Report

	// These are known if the recipe skips copies.
	prints []fingerprint
	shared map[trialID]sharing
}

// Open finds a dataset's files in or below root.
func Open(root string, o formats.Options, list Lister) (*Dataset, error) {
	format, err := formats.Find(o)
	if err != nil {
		return nil, err
	}
	if _, err := os.Stat(root); errors.Is(err, fs.ErrNotExist) {
		return nil, fmt.Errorf("%s: no such folder; put the dataset there, zipped or unpacked", root)
	}
	d := &Dataset{options: o}
	if d.tree, err = format.Open(root, o); err != nil {
		return nil, err
	}
	if d.batches, err = list(format, root, d.tree, o, &d.listed); err == nil && format.NeedsSurvey() {
		d.options.Rate, err = d.survey(root)
	}
	if err != nil {
		return nil, errors.Join(err, d.Close())
	}
	if o.Layout != nil && o.Layout.SkipCopies {
		d.findCopies()
	}
	return d, nil
}

// Close releases the dataset's archives.
func (d *Dataset) Close() error { return d.tree.Close() }

// Batches is the number of batches, which is at least 1.
func (d *Dataset) Batches() int { return max(len(d.batches), 1) }

// Progress tells how far the files that are open have been read, from 0 to 1.
func (d *Dataset) Progress() float64 { return d.tree.Progress() }

// Read calls emit with the recordings of a batch. The report of batch 0 starts with that of the listing.
func (d *Dataset) Read(batch int, emit func(*timeline.Recording) error) (report stream.Report, err error) {
	if batch == 0 {
		report = stream.Report{Files: slices.Clone(d.listed.Files), Notes: slices.Clone(d.listed.Notes)}
		report.Doubts = slices.Clone(d.listed.Doubts)
	}
	if len(d.batches) == 0 {
		return report, nil
	}
	id := trialID{batch, -1}
	err = d.batches[batch](d.options, &report, func(t *stream.Trial) error {
		id.number++
		if s, isShared := d.shared[id]; isShared {
			if report.Count(s.note(t), 1, t.Streams[0].File, 0); s.isCopy {
				return nil
			}
		}
		odd := d.oddSensors(t)
		if spec := d.options.Layout; spec != nil {
			wear.Apply(t, wear.Options{Calibrate: spec.Calibrate, SkipNonWear: spec.SkipNonWear}, &report)
		}
		err := timeline.Read(t, d.options.ChunkRows(), d.options.Workers, &report, emit)
		report.Notes = append(report.Notes, odd...)
		return err
	})
	return report, err
}
