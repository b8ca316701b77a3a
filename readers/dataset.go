package readers

import (
	"context"
	"errors"
	"fmt"
	"iter"

	"daghar/internal/files/source"
	"daghar/internal/files/strictyaml"
	"daghar/internal/ingest"
	"daghar/internal/ingest/formats"
	"daghar/internal/ingest/layout"
	"daghar/internal/ingest/record"
	"daghar/internal/run/work"
)

// Options choose a reader and tell it what to read.
type Options struct {
	// Reader is one of the names that recipes give to readers, such as uci.
	Reader string
	// Position picks one of the body positions of a layout that has several.
	Position string
	// Published reads as the generator of the DAGHAR paper did, faults included.
	Published bool
	// Wanted, if it is not nil, lets the reader leave out the activities for which it is false.
	Wanted func(activity string) bool
	// Layout describes the files of the readers that are not those of a public dataset, such as csv.
	Layout *Layout
	// Observe, if it is not nil, is shown what the files hold before it is repaired. Calls may be concurrent, but those for
	// one file come in order.
	Observe func(*Trace)
	// Workers, if it is not nil, lends its idle workers to the reading of a long recording.
	Workers *Workers
	// LateSums lets reports leave the SHA256 of small files empty, as those are quicker to hash side by side. [Dataset.FillSums]
	// then gives them.
	LateSums bool
}

// Workers bound how much work runs at once. pipelines.NewWorkers makes them.
type Workers = work.Pool

// A Layout describes a user's own files. [ParseLayout] makes one.
type Layout layout.Handle

// ParseLayout reads the YAML that a recipe has under `reader`. Errors call it file.
func ParseLayout(file string, text []byte) (*Layout, error) {
	document, err := strictyaml.Parse(file, text)
	if err != nil {
		return nil, err
	}
	var spec *layout.Spec
	if err := document.Read(func(v strictyaml.Value) {
		if _, _, spec = formats.ReadKeys(v); spec == nil {
			v.Faultf("`name` must be that of a reader that takes a layout, such as csv")
		}
	}); err != nil {
		return nil, err
	}
	return (*Layout)(layout.NewHandle(spec)), nil
}

func (o Options) internal() formats.Options {
	return formats.Options{
		Format: o.Reader, Position: o.Position, Layout: (*layout.Handle)(o.Layout).Spec(), Wanted: o.Wanted, Workers: o.Workers,
	}
}

// Validate reports the first option that is wrong, without touching a file.
func (o Options) Validate() error {
	_, err := formats.Find(o.internal())
	return err
}

// Rate is the number of samples a second that the reader is meant to give, or 0 if only the files can tell.
func (o Options) Rate() float64 { return o.internal().NominalRate() }

// A Dataset is an opened raw dataset. It falls into batches, each of a file or a few, that can be read at once.
type Dataset struct {
	opened *ingest.Dataset
}

var errNotOpen = errors.New("the dataset is not open; get one from readers.Open")

// Open finds a dataset's files in or below path, which is a folder or a zip.
func Open(path string, options Options) (*Dataset, error) {
	o := ingest.Options{Options: options.internal(), Published: options.Published, Trace: options.Observe}
	if options.LateSums {
		o.LateSums = &source.LateSums{}
	}
	opened, err := ingest.Open(context.Background(), path, o)
	if err != nil {
		return nil, err
	}
	return &Dataset{opened}, nil
}

func (d *Dataset) isOpen() bool { return d != nil && d.opened != nil }

// Close releases the dataset's archives.
func (d *Dataset) Close() error {
	if !d.isOpen() {
		return errNotOpen
	}
	return d.opened.Close()
}

// Batches is the number of batches, which is at least 1.
func (d *Dataset) Batches() int {
	if !d.isOpen() {
		return 1
	}
	return d.opened.Batches()
}

// Progress tells how far the files that are open now have been read, from 0 to 1. It serves a progress bar within a batch.
func (d *Dataset) Progress() float64 {
	if !d.isOpen() {
		return 0
	}
	return d.opened.Progress()
}

// ReadBatch calls emit with each recording of batch i, in reading order, and stops at its first error. The report of
// batch 0 also tells what was left out when the files were listed. Calls may run concurrently.
func (d *Dataset) ReadBatch(i int, emit func(*Recording) error) (Report, error) {
	switch {
	case !d.isOpen():
		return Report{}, errNotOpen
	case i < 0 || i >= d.Batches():
		return Report{}, fmt.Errorf("there is no batch %d; give one from 0 to %d", i, d.Batches()-1)
	case emit == nil:
		return Report{}, errors.New("emit is nil; give a function that takes each recording")
	}
	sink := ingest.Sink{Piece: func(p record.Piece) error { return emit(p.Recording) }}
	report, err := d.opened.Read(context.Background(), i, sink)
	return reportOf(report), err
}

// FillSums gives their SHA256 to the files of some reports that lack it. See Options.LateSums.
func (d *Dataset) FillSums(files []File) {
	if d.isOpen() {
		d.opened.FillSums(files)
	}
}

// Recordings gives every recording in reading order, and ends after an error. To learn what was left out, use
// ReadBatch.
func (d *Dataset) Recordings() iter.Seq2[*Recording, error] {
	return func(yield func(*Recording, error) bool) {
		stop := errors.New("the loop has ended")
		for i := range d.Batches() {
			_, err := d.ReadBatch(i, func(r *Recording) error {
				if !yield(r, nil) {
					return stop
				}
				return nil
			})
			if err != nil {
				if !errors.Is(err, stop) {
					yield(nil, err)
				}
				return
			}
		}
	}
}
