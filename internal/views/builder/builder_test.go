package builder

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/google/go-cmp/cmp"

	"daghar/internal/files/disk"
	"daghar/internal/run/work"
	"daghar/internal/views/manifest"
	"daghar/internal/views/pipeline"
	"daghar/internal/views/view"
)

const rampsRecipe = `version: 1
name: Ramps
reader:
  name: csv
  path: Ramps
  files: "{user}/{activity}.csv"
  rate: 4
  trust: true
  accel: {columns: [x, y, z], unit: g, gravity: included}
views:
  baseline: []
  standardized: [decimate: {rate: 2}]
slice: {seconds: 1}
relabel: {sit: sit, walk: walk}
split: {by: user, train: 34, validation: 33, test: 33, seed: 1}
balance: none
`

const windowsInFile = 3

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func put(t *testing.T, content string, path ...string) {
	t.Helper()
	_, err := disk.WriteBytes(filepath.Join(path...), []byte(content))
	check(t, err)
}

func requireSame[T any](t *testing.T, want, got T) {
	t.Helper()
	if diff := cmp.Diff(want, got); diff != "" {
		t.Fatalf("-want +got:\n%.2000s", diff)
	}
}

func requireError(t *testing.T, err error, want string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), want) {
		t.Fatalf("got %v, want an error with %q", err, want)
	}
}

// ramp gives a file whose samples tell where they come from: x is the row, y the class and z minus the user.
func ramp(user, class, windows int) string {
	text := "x,y,z\n"
	for row := range 4 * windows {
		text += fmt.Sprintf("%d,%d,%d\n", row, class, -user)
	}
	return text
}

// newOptions writes the raw data of three users, and names an empty output folder.
func silent(string) work.Progress { return func(float64, string) {} }

func newOptions(t *testing.T) Options {
	t.Helper()
	o := Options{Data: t.TempDir(), Out: t.TempDir(), Format: "csv", Jobs: 2, Progress: silent}
	for user := 1; user <= 3; user++ {
		put(t, ramp(user, 0, windowsInFile), o.Data, "Ramps", fmt.Sprint(user), "sit.csv")
		put(t, ramp(user, 2, windowsInFile), o.Data, "Ramps", fmt.Sprint(user), "walk.csv")
	}
	return o
}

// recipes gives the recipe of the ramps, with pairs of texts replaced.
func recipes(t *testing.T, changes ...string) []*pipeline.Recipe {
	t.Helper()
	recipe, err := pipeline.Parse("ramps.yaml", []byte(strings.NewReplacer(changes...).Replace(rampsRecipe)))
	check(t, err)
	return []*pipeline.Recipe{recipe}
}

func build(t *testing.T, o Options, changes ...string) Result {
	t.Helper()
	results, err := Run(t.Context(), recipes(t, changes...), o)
	check(t, err)
	check(t, results[0].Err)
	return results[0]
}

// outputOf gives the content of the manifest and of every view file.
func outputOf(t *testing.T, out string) map[string]string {
	t.Helper()
	paths, err := fs.Glob(os.DirFS(out), "*_view/*/*")
	check(t, err)
	files := map[string]string{}
	for _, path := range append(paths, manifest.File) {
		content, err := os.ReadFile(filepath.Join(out, path))
		check(t, err)
		files[path] = string(content)
	}
	return files
}

// rampWindow gives the samples that a row must have, in a view that keeps every stride-th one.
func rampWindow(row view.Row, user, stride int) (samples []float32) {
	for i := 0; i < 4; i += stride {
		samples = append(samples, float32(4*row.Window+i))
	}
	return slices.Concat(samples, slices.Repeat([]float32{float32(row.Class)}, 4/stride),
		slices.Repeat([]float32{float32(-user)}, 4/stride))
}

func TestEveryRowHasTheSamplesOfItsWindow(t *testing.T) {
	o := newOptions(t)
	entries := build(t, o).Entries
	requireSame(t, 2, len(entries))
	for i, e := range entries {
		stride, users := i+1, []string{}
		requireSame(t, []int{4 / stride, 4 / stride}, []int{e.Steps, int(e.Rate)})
		for _, part := range e.Parts {
			path := filepath.Join(e.Dir(o.Out), part.File)
			table, err := view.Load(path)
			check(t, err)
			requireSame(t, true, disk.Holds(path, part.SHA256))
			requireSame(t, []int{windowsInFile, 0, windowsInFile, 0, 0, 0}, part.PerClass)
			requireSame(t, 2*windowsInFile, len(table.Rows))
			for k, row := range table.Rows {
				requireSame(t, part.Users, []string{row.User})
				requireSame(t, rampWindow(row, int(row.User[0]-'0'), stride), table.Samples(k))
			}
			users = append(users, part.Users...)
		}
		requireSame(t, []string{"1", "2", "3"}, slices.Sorted(slices.Values(users)))
	}
}

func TestTheManifestListsTheInputsAndNoAbsolutePath(t *testing.T) {
	o := newOptions(t)
	e := build(t, o, "path: Ramps", fmt.Sprintf("path: %q", filepath.Join(o.Data, "Ramps"))).Entries[0]
	sum, err := disk.Sum(filepath.Join(o.Data, "Ramps", "1", "sit.csv"))
	check(t, err)
	requireSame(t, 6, len(e.Inputs))
	requireSame(t, manifest.Input{Path: "1/sit.csv", SHA256: sum}, e.Inputs[0])
	if text := outputOf(t, o.Out)[manifest.File]; strings.Contains(text, o.Data) || !strings.Contains(text, `"path": "Ramps"`) {
		t.Errorf("got %.1000s", text)
	}
}

func TestOnlyAChangeRebuilds(t *testing.T) {
	o := newOptions(t)
	var read atomic.Bool
	o.Progress = func(string) work.Progress { return func(float64, string) { read.Store(true) } }
	raw, train := filepath.Join(o.Data, "Ramps", "1", "sit.csv"), filepath.Join(o.Out, "baseline_view", "Ramps", "train.csv")
	for _, step := range []struct {
		name          string
		change        func()
		read, written bool
	}{
		{"the first build", func() {}, true, true},
		{"no change", func() {}, false, false},
		{"a raw file saved again", func() { put(t, ramp(1, 0, windowsInFile), raw) }, true, false},
		{"a longer raw file", func() { put(t, ramp(1, 0, windowsInFile+1), raw) }, true, true},
		{"a deleted view file", func() { check(t, os.Remove(train)) }, true, true},
		{"another format", func() { o.Format = "npz" }, true, true},
		{"force", func() { o.Force = true }, true, true},
	} {
		step.change()
		read.Store(false)
		if written := !build(t, o).Unchanged; read.Load() != step.read || written != step.written {
			t.Errorf("after %s: read is %v and written is %v", step.name, read.Load(), written)
		}
	}
}

func TestRebuildingOneViewTellsThatTheOtherDiffers(t *testing.T) {
	o := newOptions(t)
	requireSame(t, false, build(t, o).ViewsDiffer)
	o.View = pipeline.Baseline
	requireSame(t, true, build(t, o, "seconds: 1", "seconds: 2").ViewsDiffer)
}

func TestAFailureKeepsTheViewsAndSparesOtherDatasets(t *testing.T) {
	o := newOptions(t)
	build(t, o)
	want := outputOf(t, o.Out)

	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	results, err := Run(ctx, recipes(t, "seconds: 1", "seconds: 2"), o)
	check(t, err)
	requireSame(t, true, errors.Is(results[0].Err, context.Canceled))
	requireSame(t, want, outputOf(t, o.Out))

	results, err = Run(t.Context(), append(recipes(t, "[x, y, z]", "[x, y, depth]"), recipes(t, "name: Ramps", "name: B")...), o)
	check(t, err)
	requireError(t, results[0].Err, "depth")
	check(t, results[1].Err)
	got := outputOf(t, o.Out)
	for _, path := range []string{"baseline_view/Ramps/train.csv", "baseline_view/B/train.csv"} {
		requireSame(t, want["baseline_view/Ramps/train.csv"], got[path])
	}
}

const shards = 3

func runShards(t *testing.T, o Options, numbers []int, changes ...string) (windows int) {
	t.Helper()
	for _, number := range numbers {
		counts, err := RunShard(t.Context(), recipes(t, changes...), o, work.Shard{Number: number, Of: shards})
		check(t, err)
		windows += counts[0]
	}
	return windows
}

func requirePending(t *testing.T, o Options, want []int, wantMerged bool) {
	t.Helper()
	got, merged, err := Pending(t.Context(), recipes(t), o, shards)
	if err != nil || !slices.Equal(got, want) || merged != wantMerged {
		t.Fatalf("got %v, %v and %v, want %v and %v", got, merged, err, want, wantMerged)
	}
}

func TestMergedShardsEqualOneBuild(t *testing.T) {
	o := newOptions(t)
	build(t, o)
	want := outputOf(t, o.Out)

	o.Out = t.TempDir()
	windows := runShards(t, o, []int{2})
	requirePending(t, o, []int{1, 3}, false)
	requireSame(t, 6*windowsInFile, windows+runShards(t, o, []int{3, 1}))
	requirePending(t, o, nil, false)
	merged, err := Merge(t.Context(), nil, o)
	check(t, err)
	check(t, merged[0].Err)
	requireSame(t, want, outputOf(t, o.Out))
	requirePending(t, o, nil, true)

	built, err := Built(recipes(t), o)
	check(t, err)
	requireSame(t, merged, built)
	put(t, ramp(1, 0, 1), o.Data, "Ramps", "1", "sit.csv")
	requirePending(t, o, []int{1, 2, 3}, false)
}

func TestMergeNamesTheShardToRunAgain(t *testing.T) {
	second := func(o Options) string { return partFile(o.Out, "Ramps", work.Shard{Number: 2, Of: shards}) }
	for want, spoil := range map[string]func(Options){
		"missing": func(o Options) { check(t, os.Remove(second(o))) },
		"damaged": func(o Options) {
			content, err := os.ReadFile(second(o))
			check(t, err)
			content[0] ^= 1
			put(t, string(content), second(o))
		},
		"made with another recipe, seed or split than the rest": func(o Options) { runShards(t, o, []int{2}, "seed: 1", "seed: 2") },
		"made with another --view or --format than the rest":    func(o Options) { o.Format = "npz"; runShards(t, o, []int{2}) },
		"made from other raw files than the rest": func(o Options) {
			put(t, ramp(1, 0, 1), o.Data, "Ramps", "1", "sit.csv")
			runShards(t, o, []int{2})
			check(t, os.RemoveAll(o.Data)) // so that only the other parts can tell
		},
	} {
		o := newOptions(t)
		runShards(t, o, []int{1, 2, 3})
		spoil(o)
		_, err := Merge(t.Context(), nil, o)
		requireError(t, err, "1 part "+want+"; run `daghar build` again with --shard 2/3")
		requireSame(t, false, disk.Exists(filepath.Join(o.Out, manifest.File)))
	}
}
