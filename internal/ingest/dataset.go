// Package ingest turns raw files into recordings. All samples go one way: a format yields streams, and the timeline makes
// recordings of them. This package joins the two, and checks a recipe's units against the streams.
//
//   - formats has the layouts of the public datasets, the phone apps and the user's own tables.
//   - layout is a recipe's description of the user's own files.
//   - stream has the types that formats hand to the timeline.
//   - note says what happened to files and rows, and record holds the recordings.
//   - wear calibrates accelerometers to gravity, and finds when they were not worn.
//   - timeline repairs stamps, finds gaps, aligns sensors and attaches labels.
//   - measure finds the rate, the units and gravity in a signal.
//   - published wraps the core formats to repeat the DAGHAR paper's generator.
package ingest

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"

	"daghar/internal/files/source"
	"daghar/internal/ingest/formats"
	"daghar/internal/ingest/note"
	"daghar/internal/ingest/published"
	"daghar/internal/ingest/record"
	"daghar/internal/ingest/stream"
	"daghar/internal/ingest/timeline"
)

// Options choose a format and tell it what to read.
type Options struct {
	formats.Options
	// Published reads as the generator of the DAGHAR paper did, faults included.
	Published bool
	// Trace, if it is not nil, is shown what the files hold before it is repaired. Calls may be concurrent, but those for one
	// file come in order.
	Trace func(*Trace)
	// FindRepeats fills in the Repeated time of each coverage, which takes one more reading of all files.
	FindRepeats bool
	// ModelRate is as in timeline.Job.
	ModelRate float64
}

// A Dataset is an opened raw dataset.
type Dataset struct {
	options   formats.Options
	tree      *source.Tree
	batches   []formats.Batch
	listed    note.Report
	dated     bool // a surveyed trial's stamps are dates
	modelRate float64
	// These are known if copies were looked for.
	prints []fingerprint
	shared map[trialID]sharing
}

// Open finds a dataset's files in or below root. Idle workers of the options' pool help if all files must be read first.
func Open(ctx context.Context, root string, o Options) (*Dataset, error) {
	format, err := formats.Find(o.Options)
	if err != nil {
		return nil, err
	}
	if _, err := os.Stat(root); errors.Is(err, fs.ErrNotExist) {
		return nil, fmt.Errorf("%s: no such folder; put the dataset there, zipped or unpacked", root)
	}
	d := &Dataset{options: o.Options, modelRate: o.ModelRate}
	d.options.Observe = o.observer()
	if d.tree, err = format.Open(root, d.options); err != nil {
		return nil, err
	}
	list := formats.Format.List
	if o.Published {
		list = published.List
	}
	d.batches, err = list(format, root, d.tree, d.options, &d.listed)
	if err == nil && format.NeedsSurvey() {
		d.options.Rate, err = d.survey(ctx, root)
	}
	if err == nil && (d.skipsCopies() || o.FindRepeats && len(d.batches) > 1) {
		err = d.findCopies(ctx)
	}
	if err == nil && o.FindRepeats {
		d.findRepeats()
	}
	if err != nil {
		return nil, errors.Join(err, d.Close())
	}
	return d, nil
}

func (d *Dataset) skipsCopies() bool { return d.options.Layout != nil && d.options.Layout.SkipCopies }

// Close releases the dataset's archives.
func (d *Dataset) Close() error { return d.tree.Close() }

// Batches is the number of batches, which is at least 1.
func (d *Dataset) Batches() int { return max(len(d.batches), 1) }

// Progress tells how far the files that are open have been read, from 0 to 1.
func (d *Dataset) Progress() float64 { return d.tree.Progress() }

// FillSums gives their SHA256 to the files of some reports that lack it, as they may if the options have LateSums.
func (d *Dataset) FillSums(files []note.File) {
	for i := 0; i < len(files) && d.options.LateSums != nil; i++ {
		if files[i].SHA256 == "" {
			files[i].SHA256 = d.options.LateSums.Sum(files[i].Path)
		}
	}
}

// HasDates reports whether any of the files that were looked at on opening has dates for stamps.
func (d *Dataset) HasDates() bool { return d.dated }

// A Sink takes what a batch yields.
type Sink struct {
	Piece func(record.Piece) error
	// Covered, if it is not nil, follows the last piece of each trial, and is called for a trial without any too.
	Covered func(timeline.Coverage) error
}

// Read hands the recordings of a batch to a sink. The report of batch 0 starts with that of the listing. There is a report even
// with an error.
func (d *Dataset) Read(ctx context.Context, batch int, sink Sink) (*note.Report, error) {
	report := &note.Report{}
	defer report.Close()
	if batch == 0 {
		report.Append(&d.listed)
	}
	if len(d.batches) == 0 {
		return report, nil
	}
	id := trialID{batch, -1}
	err := d.batches[batch](d.options, report, func(t *stream.Trial) error {
		id.number++
		return d.readTrial(ctx, t, d.shared[id], report, sink)
	})
	if err != nil {
		report.LeaveRest(note.UnreadableFile)
	}
	return report, err
}

func (d *Dataset) readTrial(ctx context.Context, t *stream.Trial, shared sharing, report *note.Report, sink Sink) error {
	if d.skipsCopies() && shared.with != "" {
		report.Add(shared.note(t))
	}
	if d.skipsCopies() && shared.isCopy {
		for _, s := range t.Streams {
			s.LeaveOut(note.CopiedRecording, report)
		}
		return t.Err()
	}
	t.Repeats = shared.repeats
	odd := d.oddSensors(t)
	job := timeline.Job{ChunkSize: d.options.ChunkRows(), Pool: d.options.Workers, Report: report, ModelRate: d.modelRate}
	coverage, err := timeline.Read(ctx, t, job, sink.Piece)
	report.Add(odd...)
	if err != nil || sink.Covered == nil {
		return err
	}
	return sink.Covered(coverage)
}
