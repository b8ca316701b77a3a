package readers

import (
	"errors"
	"fmt"
	"io/fs"
	"iter"
	"os"
	"regexp"
	"slices"

	"daghar/internal/files/source"
	"daghar/internal/ingest/layout"
	"daghar/internal/ingest/trace"
	"daghar/internal/names"
)

// A reader is one row of the table of readers.
type reader struct {
	name      string
	rate      float64        // nominal
	layout    string         // a typical path, for messages
	pattern   *regexp.Regexp // matches the paths of the data files; nil if a layout tells them
	positions []string       // where the layout holds several
	enter     func(zip string) bool
	list      func(*listing) ([]batch, error)
}

func table() []reader {
	return []reader{
		kuHar(), motionSense(), realWorld(), uci(), wisdm(), uscHAD(), utd(), wisdm1(),
		{name: "csv", list: listTables}, sensorLogger().reader(), phyphox().reader(), physicsToolbox().reader(),
	}
}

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
	// Layout describes the files of the csv reader and of the apps' readers. It comes from a recipe.
	Layout *layout.Spec
	// Observe, if it is not nil, is shown what the files hold before it is mended. Calls may be concurrent.
	Observe func(*trace.Trace)
}

// Validate reports the first option that is wrong, without touching a file.
func (o Options) Validate() error {
	_, err := o.reader()
	return err
}

// Rate is the number of samples a second that the reader is meant to give, or 0 if only the files can tell.
func (o Options) Rate() float64 {
	if o.Layout != nil {
		return o.Layout.Rate
	}
	r, _ := o.reader()
	return r.rate
}

func (o Options) reader() (reader, error) {
	var known []string
	for _, r := range table() {
		known = append(known, r.name)
		switch {
		case r.name != o.Reader:
		case r.pattern == nil && o.Layout == nil:
			return r, fmt.Errorf("the %s reader needs the layout that a recipe gives", r.name)
		case r.positions == nil && o.Position != "":
			return r, fmt.Errorf("the %s reader takes no position; remove it", r.name)
		case r.positions != nil && !slices.Contains(r.positions, o.Position):
			return r, fmt.Errorf("the %s reader has no position %q; %s", r.name, o.Position, names.Hint(o.Position, r.positions))
		default:
			return r, nil
		}
	}
	return reader{}, fmt.Errorf("there is no reader %q; %s", o.Reader, names.Hint(o.Reader, known))
}

// A Dataset is an opened raw dataset. It falls into batches, each of a file or a few, that can be read at once.
type Dataset struct {
	options Options
	tree    *source.Tree
	batches []batch
	listed  Report
}

// A batch reads its files and emits their recordings.
type batch func(*session) error

// Open finds a dataset's files in or below path, which is a folder or a zip.
func Open(path string, options Options) (*Dataset, error) {
	r, err := options.reader()
	if err != nil {
		return nil, err
	}
	if _, err := os.Stat(path); errors.Is(err, fs.ErrNotExist) {
		return nil, fmt.Errorf("%s: no such folder; put the dataset there, zipped or unpacked", path)
	}
	if options.Layout != nil {
		r.enter = options.Layout.Reaches
	}
	tree, err := source.Open(path, r.enter)
	if err != nil {
		return nil, err
	}
	l := &listing{session: session{Options: options}, root: path, reader: r, files: tree.Files, empty: tree.Empty}
	batches, err := r.list(l)
	if err != nil {
		return nil, errors.Join(err, tree.Close())
	}
	return &Dataset{options: options, tree: tree, batches: batches, listed: l.report}, nil
}

// Close releases the dataset's archives.
func (d *Dataset) Close() error { return d.tree.Close() }

// Batches is the number of batches, which is at least 1.
func (d *Dataset) Batches() int { return max(len(d.batches), 1) }

// ReadBatch calls emit with each recording of batch i, in reading order, and stops at its first error. The report of
// batch 0 also tells what was left out when the files were listed. Calls may run concurrently.
func (d *Dataset) ReadBatch(i int, emit func(*Recording) error) (Report, error) {
	s := &session{Options: d.options, emit: emit}
	if i == 0 {
		s.report = Report{Files: slices.Clone(d.listed.Files), Notes: slices.Clone(d.listed.Notes)}
	}
	if len(d.batches) == 0 {
		return s.report, nil
	}
	err := d.batches[i](s)
	return s.report, err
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
