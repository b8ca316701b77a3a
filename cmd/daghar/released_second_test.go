package main

// These tests hold the program to the files that release 466708c wrote; see testdata/released/README.md.

import (
	"encoding/csv"
	"encoding/json"
	"math"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"daghar/internal/learning/results"
	"daghar/internal/version"
	"daghar/internal/views/manifest"
)

const keptRecipe = secondRelease + "/recipes/kept.yaml"

// keptViews returns a copy of the stored output folder, so that no command can change the original.
func keptViews(t *testing.T) string {
	t.Helper()
	return filepath.Join(copyOf(t, secondRelease, "views"), "views")
}

func csvCells(t *testing.T, text string) [][]string {
	t.Helper()
	cells, err := csv.NewReader(strings.NewReader(text)).ReadAll()
	check(t, err)
	return cells
}

func TestReleasedOrientedViewOpensAndIsBuiltAgain(t *testing.T) {
	stored := keptViews(t)
	requireCounts(t, succeeds(t, "verify", stored, "--json").stdout,
		map[string]int{`"has_manifest": true`: 1, `"windows": 12`: 1, `"sound": true`: 1})
	want := viewSums(t, stored)
	requireSame(t, 3, len(want))
	m, err := manifest.Load(stored)
	check(t, err)
	recorded := writeFile(t, string(m.Entries[0].Recipe), t.TempDir(), "recipe.json")
	for out, recipe := range map[string]string{t.TempDir(): keptRecipe, stored: recorded} {
		succeeds(t, "build", "--data", filepath.Join(releasedDir, "raw"), "--recipe", recipe, "--view", "oriented",
			"--out", out, "--force")
		requireSame(t, want, viewSums(t, out))
	}
}

// The manifests hold the hashes of their views, so this also shows that both profiles still give the released bytes.
func TestReleasedManifestsKeepTheirProfiles(t *testing.T) {
	for _, profile := range []string{"default", "published"} {
		out, to := built(t, "UCI", "--profile", profile), filepath.Join(t.TempDir(), "release")
		writeFile(t, readFile(t, secondRelease, "manifest-"+profile+".json"), out, manifest.File)
		succeeds(t, "release", "UCI", "--out", out, "--to", to)
		requireCounts(t, readFile(t, to, "DATACARD.md"), map[string]int{"| UCI | " + profile + " |": 1})
	}
}

func TestResultsOfAnEarlierVersionOpenWhole(t *testing.T) {
	for _, earlier := range []string{releasedVersion, "0.0.1"} {
		text := strings.ReplaceAll(readFile(t, secondRelease, "results.csv"), "daghar="+releasedVersion, "daghar="+earlier)
		path := writeFile(t, text, t.TempDir(), "results.csv")
		file, err := results.Open(path)
		check(t, err)
		check(t, file.Close())
		requireSame(t, text, readFile(t, path))
		rows := csvCells(t, text)[1:]
		requireSame(t, len(rows), len(file.Rows))
		for i, cells := range rows {
			const setupColumn, usersColumn = 12, 22
			users, err := json.Marshal(file.Rows[i].Users)
			check(t, err)
			requireSame(t, []string{cells[setupColumn], cells[usersColumn]}, []string{file.Rows[i].Setup, string(users)})
		}
	}
}

func TestReleasedResultsWithUsersAreComputedAgain(t *testing.T) {
	file := filepath.Join(t.TempDir(), "results.csv")
	succeeds(t, evaluating(keptViews(t), releasedRequest, "--view", "oriented", "--results", file)...)
	want := strings.ReplaceAll(readFile(t, secondRelease, "results.csv"), "daghar="+releasedVersion, "daghar="+version.Program)
	requireSame(t, want, readFile(t, file))
}

func TestReleasedModelGivesTheReleasedLabels(t *testing.T) {
	const confidenceColumn = 5 // the last that the release printed
	const tolerance = 0.0015   // another processor may round the third decimal otherwise
	printed := succeeds(t, "predict", filepath.Join(secondRelease, "kept.model"), filepath.Join(releasedDir, "raw", "Tiny"),
		"--recipe", keptRecipe).stdout
	want, got := csvCells(t, readFile(t, secondRelease, "labels.csv")), csvCells(t, printed)
	requireSame(t, len(want), len(got))
	requireSame(t, want[0], got[0][:confidenceColumn+1])
	for i := 1; i < len(want); i++ {
		requireSame(t, want[i][:confidenceColumn], got[i][:confidenceColumn])
		released, err := strconv.ParseFloat(want[i][confidenceColumn], 64)
		check(t, err)
		confidence, err := strconv.ParseFloat(got[i][confidenceColumn], 64)
		check(t, err)
		if !(math.Abs(confidence-released) <= tolerance) {
			t.Errorf("row %d has the confidence %v, and was released with %v", i, confidence, released)
		}
	}
}
