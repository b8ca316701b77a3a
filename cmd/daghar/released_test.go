package main

// These tests hold the program to the files and the command line of its releases; see testdata/released/README.md.

import (
	"crypto/sha256"
	"encoding/csv"
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"daghar/internal/learning/results"
	"daghar/internal/version"
	"daghar/internal/views/manifest"
	"daghar/internal/views/view"
	"daghar/pipelines"
)

const (
	releasedDir   = "../../testdata/released" // holds the files of release 5d588eb
	secondRelease = releasedDir + "/466708c"
	// releasedVersion is what both releases call themselves.
	releasedVersion = "0.1.0"
	// releasedRequest is what the stored results were made with.
	releasedRequest = "--model knn,rf:trees=5 --domain time --protocol holdout,loso"
)

func releasedFormats() []string { return []string{"csv", "parquet", "npz"} }

// releasedViews gives a copy of the stored output folder of a format, so that no command can change the original.
func releasedViews(t *testing.T, format string) string {
	t.Helper()
	return filepath.Join(copyOf(t, releasedDir, format), format)
}

// describeRecipes returns the name and views of each of a release's recipes, and whether it has the standard classes.
func describeRecipes(t *testing.T, release string) map[string]string {
	t.Helper()
	described := map[string]string{}
	files, err := filepath.Glob(filepath.Join(release, "recipes", "*"))
	check(t, err)
	for _, file := range files {
		recipe, err := pipelines.Load(file)
		check(t, err)
		described[filepath.Base(file)] = fmt.Sprint(recipe.Name(), " ", recipe.Views(), " ", recipe.HasStandardClasses())
	}
	return described
}

func TestReleasedRecipesParse(t *testing.T) {
	const both = " [baseline standardized] "
	requireSame(t, map[string]string{
		"builtin-default.yaml":   "MotionSense" + both + "true",
		"builtin-published.yaml": "RealWorld_waist" + both + "true",
		"draft.yaml":             "Tiny" + both + "true",
		"intervals.yaml":         "Intervals" + both + "true",
		"joined.yaml":            "Joined" + both + "false",
		"phyphox.yaml":           "Phyphox" + both + "true",
		"physics-toolbox.yaml":   "Toolbox" + both + "false",
		"sensor-logger.yaml":     "Logger" + both + "true",
		"sensors.yaml":           "Sensors" + both + "false",
		"steps.yaml":             "Steps [standardized] false",
		"tiny.yaml":              "Tiny" + both + "true",
	}, describeRecipes(t, releasedDir))
	requireSame(t, map[string]string{
		"actigraph.yaml":  "actigraph" + both + "false",
		"axivity.yaml":    "axivity" + both + "true",
		"beside.yaml":     "Beside" + both + "false",
		"exceptions.yaml": "Exceptions" + both + "true",
		"geneactiv.yaml":  "geneactiv" + both + "false",
		"kept.yaml":       "Kept" + both + "true",
		"rows.yaml":       "Rows" + both + "false",
	}, describeRecipes(t, secondRelease))
}

func TestReleasedViewsOpen(t *testing.T) {
	for _, format := range releasedFormats() {
		out := releasedViews(t, format)
		requireCounts(t, succeeds(t, "verify", out, "--strict", "--json").stdout,
			map[string]int{`"has_manifest": true`: 1, `"windows": 24`: 2, `"sound": true`: 2})

		file := filepath.Join(t.TempDir(), "results.csv")
		succeeds(t, evaluating(out, releasedRequest, "--results", file)...)
		requireSame(t, releasedScores(t, filepath.Join(releasedDir, "results.csv")), releasedScores(t, file))

		if page := reportOf(t, out); !strings.Contains(page, "24 windows") || strings.Contains(page, "No manifest") {
			t.Errorf("%s: the report lacks the windows or the manifest", format)
		}
	}
}

// releasedScores reads results, without the cells that depend on the format of the views or on the program's version, and
// without the column that the first release lacks.
func releasedScores(t *testing.T, file string) []results.Row {
	t.Helper()
	rows, err := results.Read(file)
	check(t, err)
	for i := range rows {
		rows[i].Views, rows[i].Setup, rows[i].Users = "", "", nil
	}
	return rows
}

func TestReleasedFormatsHoldTheSameValues(t *testing.T) {
	load := func(format, path string) *view.Table {
		table, err := view.Load(filepath.Join(releasedDir, format, path+"."+format))
		check(t, err)
		return table
	}
	// These are the first samples of the window in raw/Tiny/ann/sit.csv, which the baseline view does not change.
	first := load("csv", "baseline_view/Tiny/test")
	requireSame(t, view.Row{Activity: "sit", User: "ann", Serial: "1", Source: "ann/sit.csv", Index: 40}, first.Rows[0])
	requireSame(t, []float32{-0.015, -0.026}, first.Samples(0)[:2])

	for _, name := range []string{"baseline", "standardized"} {
		for _, part := range view.Parts() {
			path := filepath.Join(view.Folder(name), "Tiny", part)
			want := load("csv", path)
			requireSame(t, 8, len(want.Rows))
			for _, format := range releasedFormats()[1:] {
				got := load(format, path)
				requireSame(t, want.Names, got.Names)
				requireSame(t, want.Rows, got.Rows)
				for i := range want.Rows {
					requireSame(t, want.Samples(i), got.Samples(i))
				}
			}
		}
	}
}

// contentSums is viewSums, except that it hashes the columns, rows and samples of a Parquet file in place of its bytes.
// The page index in the released Parquet files states wrong bounds, which no later version repeats.
func contentSums(t *testing.T, out string) map[string]string {
	t.Helper()
	sums := viewSums(t, out)
	for path := range sums {
		if filepath.Ext(path) != ".parquet" {
			continue
		}
		table, err := view.Load(filepath.Join(out, path))
		check(t, err)
		content := fmt.Appendf(nil, "%q", table.Names)
		for i, row := range table.Rows {
			content = fmt.Append(content, row, table.Samples(i))
		}
		sums[path] = fmt.Sprintf("%x", sha256.Sum256(content))
	}
	return sums
}

func TestReleasedRecipeGivesTheReleasedViews(t *testing.T) {
	for _, format := range releasedFormats() {
		stored := releasedViews(t, format)
		want := contentSums(t, stored)
		requireSame(t, 6, len(want))
		m, err := manifest.Load(stored)
		check(t, err)
		// The recipe in the manifest must do as well as the file, and the stored views must count as the program's own.
		for out, recipe := range map[string]string{
			t.TempDir(): filepath.Join(releasedDir, "recipes", "tiny.yaml"),
			stored:      writeFile(t, string(m.Entries[0].Recipe), t.TempDir(), "recipe.json"),
		} {
			succeeds(t, "build", "--data", filepath.Join(releasedDir, "raw"), "--recipe", recipe, "--format", format,
				"--out", out, "--force")
			requireSame(t, want, contentSums(t, out))
		}
	}
}

func TestReleasedResultsAreReadWhole(t *testing.T) {
	text := readFile(t, releasedDir, "results.csv")
	file, err := results.Open(writeFile(t, text, t.TempDir(), "results.csv"))
	check(t, err)
	check(t, file.Close())
	cells, err := csv.NewReader(strings.NewReader(text)).ReadAll()
	check(t, err)
	requireSame(t, 8, len(file.Rows))
	for i, r := range file.Rows {
		requireSame(t, cells[i+1][:13], []string{
			r.View, r.Domain, r.Protocol, r.Model, r.Dataset, fmt.Sprint(r.Run), r.Fold, fmt.Sprint(r.Accuracy),
			fmt.Sprint(r.MacroF1), r.TrainDataset, fmt.Sprint(r.Seed), r.Views, r.Setup,
		})
	}
	page := reportOf(t, releasedViews(t, "csv"), "--results", filepath.Join(releasedDir, "results.csv"))
	requireCounts(t, page, map[string]int{"<figcaption>Accuracy in": 2})
}

func TestReleasedResultsAreResumedFrom(t *testing.T) {
	// By design, rows of another version are run again.
	whole := strings.ReplaceAll(readFile(t, releasedDir, "results.csv"), "daghar="+releasedVersion,
		"daghar="+version.Program)
	// The mark survives only in rows that are not run again. The last row is left out, and must be.
	rows := slices.Collect(strings.Lines(whole))
	kept := strings.ReplaceAll(strings.Join(rows[:len(rows)-1], ""), `""walk""`, `""marked""`)
	file := writeFile(t, kept, t.TempDir(), "results.csv")
	exits(t, exitDone, "It ignores that people differ", evaluating(releasedViews(t, "csv"), releasedRequest, "--results", file)...)
	// Each line keeps its cells, and gains the column of users at its end.
	want, got := slices.Collect(strings.Lines(kept+rows[len(rows)-1])), slices.Collect(strings.Lines(readFile(t, file)))
	requireSame(t, len(want), len(got))
	for i, line := range want {
		added, found := strings.CutPrefix(got[i], strings.TrimSuffix(line, "\n")+",")
		if !found || (added == "[]\n") != (i > 0 && i < len(want)-1) {
			t.Errorf("%q became %q", line, got[i])
		}
	}
}

func TestReleasedResultsAreMergedAsAShard(t *testing.T) {
	path := filepath.Join(t.TempDir(), "results.csv")
	writeFile(t, readFile(t, releasedDir, "results.csv"), path+".shards", "1-of-2.csv")
	file, err := results.Open(path)
	check(t, err)
	check(t, file.MergeShards())
	check(t, file.Close())
	requireSame(t, releasedScores(t, filepath.Join(releasedDir, "results.csv")), releasedScores(t, path))
}

func TestReleasedCommandsAndFlagsExist(t *testing.T) {
	root := newRootCommand()
	root.InitDefaultHelpCmd()
	root.InitDefaultCompletionCmd()
	root.InitDefaultVersionFlag()
	lines := slices.Collect(strings.Lines(readFile(t, releasedDir, "commands.txt") + readFile(t, secondRelease, "commands.txt")))
	requireSame(t, 21+23, len(lines))
	for _, line := range lines {
		path, flags, _ := strings.Cut(line, ":")
		cmd, rest, err := root.Find(strings.Fields(path)[1:])
		if err != nil || len(rest) > 0 {
			t.Errorf("`%s` is gone", path)
			continue
		}
		cmd.InitDefaultHelpFlag()
		for spelling := range strings.FieldsSeq(flags) {
			name, shorthand, _ := strings.Cut(strings.TrimPrefix(spelling, "--"), ",-")
			if flag := cmd.Flag(name); flag == nil || shorthand != "" && flag.Shorthand != shorthand {
				t.Errorf("`%s` has lost %s", path, spelling)
			}
		}
	}
}
