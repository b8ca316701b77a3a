// Package formats has a file for each public dataset's layout, phone app and kind of file that daghar reads. A format finds its
// files, and yields their samples as streams. It knows nothing of gaps, grids or windows.
package formats

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"daghar/internal/files/source"
	"daghar/internal/files/strictyaml"
	"daghar/internal/ingest/layout"
	"daghar/internal/ingest/note"
	"daghar/internal/ingest/stream"
	"daghar/internal/names"
	"daghar/internal/run/work"
)

// A Format is one row of the table of formats. Recipes call it a reader.
type Format struct {
	name    string
	example string // a typical path, for messages
	list    func(*listing) ([]Batch, error)

	// A public dataset has these.
	rate      float64        // nominal
	pattern   *regexp.Regexp // matches the paths of the data files
	positions []string       // on the body, where it has several
	enter     func(zip string) bool
	reversed  bool // its accelerometer has the signs of an iPhone

	// The other formats have these, with which a recipe describes the files.
	keys       []string
	readLayout func(strictyaml.Map) *layout.Spec
	statesRate bool // its files tell their rate and units, so nothing need be measured
}

func all() []Format {
	return []Format{
		kuHar(), motionSense(), realWorld(), uci(), wisdm(), uscHAD(), utd(), wisdm1(),
		csv(), sensorLogger().format(), phyphox().format(), physicsToolbox().format(),
		axivity(), actiGraph(), geneActiv(),
	}
}

// Options choose a format and tell it what to read.
type Options struct {
	Format       string
	Position     string
	Layout       *layout.Spec               // nil for a public dataset
	Wanted       func(activity string) bool // if it is not nil, a format may leave out the other activities
	Observe      func(*stream.Trial)        // if it is not nil, it is shown each trial first, and must leave its streams unread
	Rate         float64                    // of the recordings of a layout
	ByRows       bool                       // RealWorld and WISDM-v1 count rows as evenly spaced, whatever their stamps
	Workers      *work.Pool                 // whose idle workers may help with a long file; may be nil
	LateSums     *source.LateSums           // if it is not nil, it has the sums that reports leave empty
	AllOrNothing bool                       // the caller throws away all rows if any batch fails
	TopRows      int                        // if it is not 0, little more than so many rows of a table are read
}

// A Batch reads a file or a few, and calls use with each of their trials in turn.
type Batch func(o Options, report *note.Report, use func(*stream.Trial) error) error

func named(name string) (f Format, known []string) {
	for _, other := range all() {
		if known = append(known, other.name); other.name == name {
			f = other
		}
	}
	return f, known
}

// Find gives the format that the options name, or the first option that is wrong.
func Find(o Options) (Format, error) {
	switch f, known := named(o.Format); {
	case f.name == "":
		return f, fmt.Errorf("there is no reader %q; %s", o.Format, names.Hint(o.Format, known))
	case f.readLayout != nil && o.Layout == nil:
		return f, fmt.Errorf("the %s reader needs the layout that a recipe gives", f.name)
	case o.Layout != nil && o.Layout.Format != f.name:
		return f, fmt.Errorf("the layout is that of the %s reader, and not of %s", o.Layout.Format, f.name)
	case f.positions == nil && o.Position != "":
		return f, fmt.Errorf("the %s reader takes no position; remove it", f.name)
	case f.positions != nil && !slices.Contains(f.positions, o.Position):
		return f, fmt.Errorf("the %s reader has no position %q; %s", f.name, o.Position, names.Hint(o.Position, f.positions))
	default:
		return f, nil
	}
}

// IsReversed reports whether the format gives acceleration with the opposite of the usual signs, as an iPhone does.
func (f Format) IsReversed() bool { return f.reversed }

// NeedsSurvey reports whether the rate and the units must be measured in the files.
func (f Format) NeedsSurvey() bool { return f.readLayout != nil && !f.statesRate }

// ReadKeys checks the keys under a recipe's `reader`. It gives the format's name, and its layout if it needs one.
func ReadKeys(v strictyaml.Value) (m strictyaml.Map, name string, spec *layout.Spec) {
	name = strings.ToLower(v.Get("name").Quiet().Text(""))
	switch f, _ := named(name); {
	case f.readLayout != nil:
		m = v.Map(append([]string{"name", "path"}, f.keys...)...)
		spec = f.readLayout(m)
		spec.Format = name
	case f.name != "" || name == "":
		m = v.Map("name", "path", "position", "published")
	default:
		m = v.Quiet().Map() // the keys of an unknown reader cannot be judged
	}
	m.Need("name", "csv").Text("")
	return m, name, spec
}

// Open lists the files in or below root, in the zips that can hold any of the format's.
func (f Format) Open(root string, o Options) (*source.Tree, error) {
	if o.Layout != nil && o.Layout.SkipBadFiles {
		return source.OpenSkipping(root, o.Layout.Reaches)
	} else if o.Layout != nil {
		return source.Open(root, o.Layout.Reaches)
	}
	return source.Open(root, f.enter)
}

// List divides the format's files into batches, and reports those that it leaves out.
func (f Format) List(root string, tree *source.Tree, o Options, report *note.Report) ([]Batch, error) {
	l := &listing{session: session{Options: o, report: report}, root: root, format: f, files: tree.Files, empty: tree.Empty}
	defer report.Close()
	defer l.close()
	for _, fault := range tree.Faults {
		if err := l.skipFault(note.UnreadableFile, fault.File, fault.Err); err != nil {
			return nil, err
		}
	}
	return f.list(l)
}

// NominalRate is the number of samples a second that the format is meant to give, or 0 if only the files can tell.
func (o Options) NominalRate() float64 {
	if o.Layout != nil {
		return o.Layout.Rate
	}
	f, _ := Find(o) // wrong options have no rate
	return f.rate
}
