package main

import (
	"context"
	"crypto/sha256"
	"flag"
	"fmt"
	"io/fs"
	"log"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"daghar/internal/datasets/sample"
)

var update = flag.Bool("update", false, "rewrite the expected outputs in testdata")

// The made-up raw data, unpacked and as downloaded. No test changes it.
var unpacked, zipped string

func TestMain(m *testing.M) {
	dir, err := os.MkdirTemp("", "daghar-")
	if err != nil {
		log.Panic(err)
	}
	defer os.RemoveAll(dir)
	unpacked, zipped = filepath.Join(dir, "unpacked"), filepath.Join(dir, "zipped")
	for _, dir := range []string{unpacked, zipped} {
		if _, err := sample.Write(dir, sample.Options{Zipped: dir == zipped}); err != nil {
			log.Panic(err)
		}
	}
	// A dry run calls scontrol, which must not look for a real cluster.
	if err := os.Setenv("SLURM_CONF", os.DevNull); err != nil {
		log.Panic(err)
	}
	m.Run()
}

type outcome struct {
	code           int
	stdout, stderr string
}

func daghar(ctx context.Context, args ...string) outcome {
	var stdout, stderr strings.Builder
	code := run(ctx, args, &stdout, &stderr, func(tuning) {})
	return outcome{code, stdout.String(), stderr.String()}
}

// exits runs the program, and checks its exit code and that its output has a text.
func exits(t *testing.T, code int, text string, args ...string) outcome {
	t.Helper()
	o := daghar(t.Context(), args...)
	if o.code != code || !strings.Contains(o.stdout+o.stderr, text) {
		t.Fatalf("daghar %q: want exit code %d and %q, got %d:\n%.2000s%s", args, code, text, o.code, o.stdout, o.stderr)
	}
	return o
}

func succeeds(t *testing.T, args ...string) outcome {
	t.Helper()
	return exits(t, exitDone, "", args...)
}

func check(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func readFile(t *testing.T, path ...string) string {
	t.Helper()
	text, err := os.ReadFile(filepath.Join(path...))
	check(t, err)
	return string(text)
}

// writeFile writes text to a path and returns the path.
func writeFile(t *testing.T, text string, path ...string) string {
	t.Helper()
	name := filepath.Join(path...)
	check(t, os.MkdirAll(filepath.Dir(name), 0o777))
	check(t, os.WriteFile(name, []byte(text), 0o666))
	return name
}

// copyOf gives a data folder with some of the made-up datasets, for a test to change.
func copyOf(t *testing.T, data string, folders ...string) string {
	t.Helper()
	dir := t.TempDir()
	for _, folder := range folders {
		check(t, os.CopyFS(filepath.Join(dir, folder), os.DirFS(filepath.Join(data, folder))))
	}
	return dir
}

// viewSums gives the SHA-256 of every file in the view folders.
func viewSums(t *testing.T, out string) map[string]string {
	t.Helper()
	sums := map[string]string{}
	check(t, fs.WalkDir(os.DirFS(out), ".", func(path string, entry fs.DirEntry, err error) error {
		if err == nil && !entry.IsDir() && strings.Contains(path, "_view/") && path[0] != '.' {
			sums[path] = fmt.Sprintf("%x", sha256.Sum256([]byte(readFile(t, out, path))))
		}
		return err
	}))
	return sums
}

// built builds into a new folder and returns it.
func built(t *testing.T, args ...string) string {
	t.Helper()
	out := t.TempDir()
	succeeds(t, append([]string{"build", "--data", unpacked, "--out", out}, args...)...)
	return out
}

func requireSame[T any](t *testing.T, want, got T) {
	t.Helper()
	if diff := cmp.Diff(want, got); diff != "" {
		t.Fatalf("-want +got:\n%.3000s", diff)
	}
}

// requireExpected compares a text with a file in testdata/expected, which `go test ./cmd/daghar -update` rewrites.
func requireExpected(t *testing.T, name, got string) {
	t.Helper()
	if *update {
		writeFile(t, got, "../../testdata/expected", name)
	}
	requireSame(t, readFile(t, "../../testdata/expected", name), got)
}

func formatSums(sums map[string]string) string {
	var text strings.Builder
	for _, path := range slices.Sorted(maps.Keys(sums)) {
		fmt.Fprintf(&text, "%s  %s\n", sums[path], path)
	}
	return text.String()
}

func TestWrongUsage(t *testing.T) {
	for command, want := range map[string]string{
		"biuld":                 "build",
		"build --view standard": `did you mean "standardized"?`,
		"build KuHr":            `did you mean "KuHar"?`,
		"build --split 70/30":   "three whole percents",
		"build --profile published --split 80/10/10": "paper's split",
		"build --jobs 0":   "from 1 to",
		"build --seed -1":  "--seed",
		"build --nonsense": "unknown flag",
		"table":            "name a dataset",
		"recipe RealWorld": "RealWorld_thigh or RealWorld_waist",
		"sample":           "a folder to write to",
	} {
		exits(t, exitUsage, want, strings.Fields(command)...)
	}
}

func TestEveryCommandHasExamples(t *testing.T) {
	for _, cmd := range newRootCommand().Commands() {
		exits(t, exitDone, "  daghar "+cmd.Name(), cmd.Name(), "--help")
		if !strings.Contains(cmd.Example, "daghar "+cmd.Name()) {
			t.Errorf("%s has no example", cmd.Name())
		}
	}
	exits(t, exitDone, "daghar version", "--version")
	exits(t, exitDone, "RealWorld_waist", "__complete", "build", "")
}

func TestList(t *testing.T) {
	data := copyOf(t, zipped, "UCI")
	lines := strings.Split(succeeds(t, "list", "--data", data).stdout, "\n")
	for _, line := range lines[1:8] {
		if strings.HasPrefix(line, "UCI") != strings.Contains(line, "present") {
			t.Errorf("got %q", line)
		}
	}
	exits(t, exitDone, `"licence": "ODbL"`, "list", "--json")
}

func TestTable(t *testing.T) {
	var heads strings.Builder
	for _, args := range []string{"KuHar", "MotionSense", "RealWorld_waist", "UCI", "WISDM", "UCI --view standardized"} {
		lines := strings.SplitAfter(succeeds(t, append(strings.Fields("table "+args), "--data", zipped)...).stdout, "\n")
		fmt.Fprintf(&heads, "%s: %d lines\n%s%s%s%s\n", args, len(lines)-1, lines[0], lines[1], lines[300], lines[len(lines)-2])
	}
	requireExpected(t, "tables.txt", heads.String())
}

func TestSampleKeepsOutOfOtherData(t *testing.T) {
	exits(t, exitFailed, "is not empty", "sample", unpacked)
}
