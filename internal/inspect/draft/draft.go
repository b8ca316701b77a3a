// Package draft looks at a user's files and writes a recipe for them. Each guess stands beside its evidence, and what
// the files cannot tell is marked.
package draft

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"daghar/internal/datasets/catalog"
	"daghar/internal/files/source"
	"daghar/internal/names"
	"daghar/pipelines"
	"daghar/readers"
)

// Of most files only a brief top is kept; about fullFiles of them give the evidence.
const brief, full, fullFiles = 12, 4000, 64

// A Draft is a recipe that has been tried.
type Draft struct {
	Text   string
	Doubts int   // lines that are marked
	Fault  error // why it does not build yet; nil if it does
}

// Write drafts a recipe for the file, folder or zip at root. Its path is relative if root lies under data.
func Write(ctx context.Context, root, data string) (Draft, error) {
	if _, err := os.Stat(root); err != nil {
		return Draft{}, fmt.Errorf("%s: no such file or folder; name the one that holds the recordings", root)
	}
	root, rootErr := filepath.Abs(root)
	data, dataErr := filepath.Abs(data)
	if err := errors.Join(rootErr, dataErr); err != nil {
		return Draft{}, err
	}
	place := root
	if below, err := filepath.Rel(data, root); err == nil && filepath.IsLocal(below) {
		place = below
	}
	place = "path: " + quoted(filepath.ToSlash(place))
	if text := builtIn(ctx, data, place); text != "" {
		return Draft{Text: text}, nil
	}
	tables, unread, err := peekAll(ctx, root)
	if err != nil {
		return Draft{}, err
	}
	out := &text{}
	out.line("# Drafted by `daghar init`. A line marked CHECK is a guess that the files cannot confirm.", "")
	out.line("version: 1\nname: "+nameOf(root)+"\nextends: standard\nreader:", "")
	if !writeReader(out, tables, "  "+place) {
		return Draft{}, errors.Join(fmt.Errorf("%s: no table in it has three columns of an accelerometer; "+
			"name a folder of CSV files, workbooks or an app's exports", root), unread)
	}
	fault := writeClasses(ctx, out, data)
	return Draft{out.String(), out.doubts, fault}, ctx.Err()
}

// builtIn gives the recipe of the public dataset that lies at a place, or "".
func builtIn(ctx context.Context, data, place string) string {
	known, _ := catalog.Load() // without it, the files are looked at like any others
	found := errors.New("a recording was read")
	for _, dataset := range known.Core() {
		file, original, _ := catalog.Recipe(catalog.DefaultProfile, dataset)
		text := regexp.MustCompile(`path: [\w-]+`).ReplaceAllLiteralString(string(original), place)
		if recipe, err := pipelines.Parse(file, []byte(text)); err == nil {
			if _, err := recipe.Recordings(ctx, data, "", func(*readers.Recording) error { return found }); errors.Is(err, found) {
				return "# The files have the layout of a public dataset, so this is its recipe.\n" + text
			}
		}
	}
	return ""
}

// peekAll gives the tables that have rows, and the fault of the first file that cannot be read as one.
func peekAll(ctx context.Context, root string) (tables []*table, unread, err error) {
	tree, err := source.Open(root, nil)
	if err != nil {
		return nil, nil, err
	}
	defer tree.Close()
	files := slices.DeleteFunc(tree.Files, func(f *source.File) bool { _, isTable := source.Stem(f.Path); return !isTable })
	for i, f := range files {
		rows := brief
		if i/4%(len(files)/fullFiles+1) == 0 { // four in a row, so that each sensor's files get their turn
			rows = full
		}
		if t, err := peek(f, rows); err == nil && t.columns != nil {
			tables = append(tables, t)
		} else if unread = cmp.Or(unread, err); ctx.Err() != nil {
			return nil, nil, ctx.Err()
		}
	}
	return tables, unread, nil
}

func nameOf(root string) string {
	name, _ := source.Stem(strings.TrimSuffix(filepath.Base(root), ".zip"))
	name = strings.Trim(regexp.MustCompile(`[^A-Za-z0-9_+-]+`).ReplaceAllString(name, "_"), "_+-")
	return cmp.Or(name[:min(len(name), 60)], "MyStudy")
}

// writeClasses runs the recipe so far to learn the activities and the users, and adds the labels and a split that works.
func writeClasses(ctx context.Context, out *text, data string) error {
	const file, keep = "the draft", "relabel: keep"
	recipe, err := pipelines.Parse(file, []byte(out.String()+keep))
	var index *pipelines.Index
	if err == nil {
		discard := func([]float32) (int64, error) { return 0, nil }
		index, err = recipe.Cut(ctx, pipelines.Job{Data: data, Views: []string{pipelines.Baseline}, Store: discard})
	}
	if err == nil && index.Windows == nil {
		_, err = recipe.Select(index)
	}
	if err != nil {
		out.doubt(keep, "the activities are unknown, as the recipe does not build yet")
		return err
	}
	index.Windows = writeRelabel(out, index.Windows)
	users := map[string]bool{}
	for _, w := range index.Windows {
		users[w.User] = true
	}
	if recipe, err = pipelines.Parse(file, []byte(out.String())); err != nil {
		return err
	}
	if _, err := recipe.Select(index); err != nil {
		out.doubt("split: {train: 100, validation: 0, test: 0}", "%s cannot put every class in three parts",
			names.Count(len(users), "user"))
	}
	return nil
}

// writeRelabel maps the activities whose names tell their class, and gives the windows that are then kept.
func writeRelabel(out *text, windows []pipelines.Window) []pipelines.Window {
	counts := map[string]int{}
	for _, w := range windows {
		counts[w.Activity]++
	}
	activities := slices.SortedFunc(maps.Keys(counts), names.Compare)
	if !slices.ContainsFunc(activities, func(activity string) bool { return classOf(activity) != "" }) {
		out.doubt("relabel: keep", "found %s; for DAGHAR's classes, write a map such as {%s: walk}", examples(activities),
			activities[0])
		return windows
	}
	out.line("relabel:", "by their names; `relabel: keep` would keep all as they are")
	for _, activity := range activities {
		if class := classOf(activity); class != "" {
			out.line(fmt.Sprintf("  %s: %s", quoted(activity), class), "%s", names.Count(counts[activity], "window"))
		} else {
			out.doubt(fmt.Sprintf("  # %s: ?", quoted(activity)), "%s, left out", names.Count(counts[activity], "window"))
		}
	}
	return slices.DeleteFunc(windows, func(w pipelines.Window) bool { return classOf(w.Activity) == "" })
}
