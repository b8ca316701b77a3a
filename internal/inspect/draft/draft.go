// Package draft looks at a user's files and writes a recipe for them: daghar init. It weighs each reading of the columns and the
// paths against the data. Each choice stands beside its evidence, and what the files cannot tell is marked.
package draft

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"os"
	"path"
	"path/filepath"
	"regexp"
	"runtime"
	"slices"
	"strings"

	"daghar/internal/datasets/catalog"
	"daghar/internal/files/source"
	"daghar/internal/files/strictyaml"
	"daghar/internal/ingest"
	"daghar/internal/ingest/formats"
	"daghar/internal/ingest/layout"
	"daghar/internal/ingest/record"
	"daghar/internal/names"
	"daghar/internal/run/work"
	"daghar/internal/views/pipeline"
)

// Options are what the user knows. Each may be empty.
type Options struct {
	Data      string // the folder from which the recipe names the files, if they lie there
	Files     string // a pattern
	Rate      float64
	AccelUnit string // g, m/s2, mg, or the number that stands for one g
	GyroUnit  string // rad/s, deg/s, mdps, or the number that stands for one deg/s
	// ReaderOnly drafts how to read the files and no more. It keeps all activities and copies, and reads only the files' tops.
	ReaderOnly bool
	// Ask, if it is not nil, puts a question to the user, and gives the answer.
	Ask func(question string) string
}

// Validate reports the first option that is wrong, by its flag.
func (o Options) Validate() error {
	switch _, err := layout.ParsePattern(cmp.Or(o.Files, "*")); {
	case err != nil:
		return fmt.Errorf("--files: %w", err)
	case o.Rate != 0 && !(o.Rate >= 0.01 && o.Rate <= 10_000):
		return errors.New("--rate: give a rate from 0.01 to 10000 Hz")
	case o.AccelUnit != "" && !isAccelUnit(o.AccelUnit):
		return errors.New("--accel-unit: give g, m/s2, mg, or the counts that make one g")
	case o.GyroUnit != "" && !isGyroUnit(o.GyroUnit):
		return errors.New("--gyro-unit: give rad/s, deg/s, mdps, or the counts that make one deg/s")
	}
	return nil
}

// A Draft is a recipe that has been tried.
type Draft struct {
	Text    string
	Doubts  []string // the lines that are marked
	Summary []Row    // what was understood
	MadeUp  []string // each value that nothing tells, with the flag that gives it
	Fault   error    // why it does not build yet; nil if it does
}

// A Row is a line of the summary.
type Row struct{ Name, Value string }

// A drafter is the writing of one recipe.
type drafter struct {
	Options
	root, place string
	files       []*source.File
	leftOut     map[*source.File]string // with the reason
	hasCopies   bool
	wearables   wearables
	exports     map[string]bool // the paths of an app's

	*text
	claimed  map[*source.File]bool // by the patterns so far
	patterns []string
	rows     []Row
	madeUp   []string
	rate     float64
}

// Write drafts a recipe for the file, folder or zip at root.
func Write(ctx context.Context, root string, o Options) (Draft, error) {
	if _, err := os.Stat(root); err != nil {
		return Draft{}, fmt.Errorf("%s: no such file or folder; name the one that holds the recordings", root)
	}
	root, rootErr := filepath.Abs(root)
	data, dataErr := filepath.Abs(o.Data)
	if err := errors.Join(rootErr, dataErr); err != nil {
		return Draft{}, err
	}
	d := &drafter{Options: o, root: root, place: root, leftOut: map[*source.File]string{}}
	if below, err := filepath.Rel(data, root); err == nil && filepath.IsLocal(below) {
		d.place = below
	}
	d.Data, d.place = data, "path: "+quoted(filepath.ToSlash(d.place))
	known, _ := catalog.Load() // without it, the files are looked at like any others
	if text := builtIn(ctx, data, d.place, known.Core()); text != "" && o.Files == "" {
		return Draft{Text: text}, nil
	}
	tree, err := source.OpenSkipping(root, nil)
	if err != nil {
		return Draft{}, err
	}
	defer tree.Close()
	d.files = tree.Files
	d.wearables = d.findWearables()
	tables, faults, err := readTops(ctx, slices.DeleteFunc(slices.Clone(tree.Files), func(f *source.File) bool {
		return !mayBeTable(f) || d.wearables.holds(f)
	}))
	if err != nil {
		return Draft{}, err
	}
	unread := d.wearables.fault
	for _, fault := range slices.Concat(tree.Faults, faults) {
		if path.Ext(fault.File.Path) != "" {
			d.leaveOut(fault.File, "unreadable")
			unread = cmp.Or(unread, fault.Err)
		}
	}
	if !d.writeTop(tables) {
		if text := builtIn(ctx, data, d.place, []string{"USC-HAD"}); text != "" { // the one dataset whose files are no tables
			return Draft{Text: text}, nil
		}
		return Draft{}, errors.Join(fmt.Errorf("%s: no table in it%s has three columns of an accelerometer; name a folder of "+
			"CSV or JSON files, workbooks, an app's exports or a wearable's files", root,
			strings.TrimSuffix(" that matches "+o.Files, " that matches ")),
			unread)
	}
	if o.ReaderOnly {
		d.line("relabel: keep", "")
		return Draft{d.String(), d.doubts, d.summary(), d.madeUp, nil}, ctx.Err()
	}
	if d.findCopies(ctx) {
		d.writeTop(tables)
	}
	fault := d.writeClasses(ctx)
	return Draft{d.String(), d.doubts, d.summary(), d.madeUp, fault}, ctx.Err()
}

// writeTop starts the recipe anew, and writes all up to the end of `reader`. It reports whether the tables have a sensor at all.
func (d *drafter) writeTop(tables []*table) bool {
	d.text, d.claimed, d.patterns, d.rows, d.madeUp = &text{}, map[*source.File]bool{}, nil, nil, nil
	d.line("# Drafted by `daghar init`. A line marked CHECK is a guess that the files cannot confirm.", "")
	d.line("version: 1\nname: "+nameOf(d.root)+"\nextends: standard\nreader:", "")
	tables = slices.DeleteFunc(slices.Clone(tables), func(t *table) bool { return d.leftOut[t.file] == isCopy })
	if !d.writeWearables(tables) && !d.writeApp(tables) && !d.writeTables(tables) {
		return false
	}
	d.line("  bad_files: skip", "leave out by name what cannot be read")
	d.line("  bad_rows: skip", "leave out lines that are no data")
	if d.wearables.files != nil {
		d.writeCopies()
		return true
	}
	d.line("  missing: bridge", "a lost row does not end a recording")
	d.line("  unmeasured: skip", "leave out zeros and frozen values")
	d.writeCopies()
	return true
}

func (d *drafter) writeCopies() {
	if d.hasCopies {
		d.line("  copies: skip", "some recordings are there twice")
	}
}

const isCopy = "a copy of others"

// findCopies reads the files as the recipe so far does, and reports whether any recording is there twice.
func (d *drafter) findCopies(ctx context.Context) bool {
	document, err := strictyaml.Parse("the draft", []byte(d.String()+"  copies: skip"))
	var o formats.Options
	if err != nil || len(d.claimed) < 2 || document.Read(func(v strictyaml.Value) {
		_, o.Format, o.Layout = formats.ReadKeys(v.Get("reader"))
	}) != nil {
		return false // the trial of the whole recipe tells a fault
	}
	o.Layout.Trust = true
	o.Workers = work.NewPool(runtime.GOMAXPROCS(0))
	var dataset *ingest.Dataset
	err = o.Workers.Do(ctx, func() (err error) {
		dataset, err = ingest.Open(ctx, d.root, ingest.Options{Options: o})
		return err
	})
	if err != nil {
		return false
	}
	defer dataset.Close()
	share, copies := dataset.Copies()
	if d.hasCopies = share > 0 && share <= 0.7; share > 0.7 {
		d.doubt("  copies: keep", "%.0f%% of the recordings repeat others, which is too many to leave out unasked", 100*share)
		d.or("  copies: skip")
		return false
	}
	copied := map[string]bool{} // the folders of exports
	for _, f := range d.files {
		if _, is := slices.BinarySearch(copies, f.String()); is {
			folder := path.Dir(stemOf(f.Path))
			d.leftOut[f], copied[folder], copied[path.Join(folder, "meta")] = isCopy, d.exports[folder], d.exports[folder]
		}
	}
	for _, f := range d.files {
		if copied[path.Dir(stemOf(f.Path))] {
			d.leftOut[f] = isCopy
		}
	}
	return d.hasCopies
}

func (d *drafter) leaveOut(f *source.File, reason string) {
	d.leftOut[f] = cmp.Or(d.leftOut[f], reason)
}

// summary ends with the files that were left out, by reason.
func (d *drafter) summary() []Row {
	byReason := map[string][]string{}
	for f, reason := range d.leftOut {
		if !d.claimed[f] {
			byReason[reason] = append(byReason[reason], f.Path)
		}
	}
	for _, reason := range slices.Sorted(maps.Keys(byReason)) {
		d.rows = append(d.rows, Row{"Left out", fmt.Sprintf("%s, %s: %s", names.Count(len(byReason[reason]), "file"), reason,
			examples(byReason[reason]))})
	}
	return d.rows
}

// ask gives the user's answer to a question, or "".
func (d *drafter) ask(question string) string {
	if d.Ask == nil {
		return ""
	}
	return strings.TrimSpace(d.Ask(question))
}

// builtIn gives the recipe of the first of some public datasets that lies at a place, or "".
func builtIn(ctx context.Context, data, place string, datasets []string) string {
	found := errors.New("a recording was read")
	for _, dataset := range datasets {
		file, original, _ := catalog.Recipe(catalog.DefaultProfile, dataset)
		text := regexp.MustCompile(`path: [\w-]+`).ReplaceAllLiteralString(string(original), place)
		if recipe, err := pipeline.Parse(file, []byte(text)); err == nil {
			if _, err := recipe.Recordings(ctx, data, "", func(record.Piece) error { return found }); errors.Is(err, found) {
				return "# The files have the layout of a public dataset, so this is its recipe.\n" + text
			}
		}
	}
	return ""
}

func nameOf(root string) string {
	name, _ := source.Stem(strings.TrimSuffix(filepath.Base(root), ".zip"))
	name = strings.Trim(regexp.MustCompile(`[^A-Za-z0-9_+-]+`).ReplaceAllString(name, "_"), "_+-")
	return cmp.Or(name[:min(len(name), 60)], "MyStudy")
}
