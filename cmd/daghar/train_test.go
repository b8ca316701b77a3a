package main

import (
	"fmt"
	"path/filepath"
	"strings"
	"testing"

	"daghar/internal/learning/trained"
)

func training(out, file, flags string) []string {
	return append([]string{"train", "--out", out, "--save", file}, strings.Fields(flags)...)
}

func TestTrainSavesAModel(t *testing.T) {
	const flags = "--model bodynet:epochs=1"
	out := built(t, "KuHar", "UCI", "--view", "oriented")
	file, again := filepath.Join(t.TempDir(), "new", "a.model"), filepath.Join(t.TempDir(), "b.model")
	exits(t, exitDone, "CC BY 4.0", training(out, file, flags+" --jobs 1")...)
	succeeds(t, training(copyOf(t, out, "."), again, flags+" UCI KuHar --jobs 3")...)
	if readFile(t, file) != readFile(t, again) {
		t.Error("the file depends on the workers, the folder or the order of the names")
	}
	m, err := trained.Open(file)
	check(t, err)
	requireSame(t, "[add_gravity convert_units: {accel: m/s2, gyro: rad/s} resample: {rate: 20, method: spline} "+
		"remove_gravity: {order: 3, cutoff: 0.3}]", fmt.Sprint(m.Steps))

	exits(t, exitDone, "came without gravity", training(out, file, "KuHar --channels accel "+flags)...)
	alone, err := trained.Open(file)
	check(t, err)
	requireSame(t, m.Channels[:3], alone.Channels)
	requireSame(t, m.Steps[2:], alone.Steps[2:])
}

func TestTrainSaysWhatIsWrong(t *testing.T) {
	const quick = " --model mlp2:epochs=1"
	out, file := built(t, "UCI", "MotionSense"), filepath.Join(t.TempDir(), "a.model")
	exits(t, exitUsage, "with --save", "train", "--out", out)
	exits(t, exitUsage, "choose a net", training(out, file, "--model rf")...)
	exits(t, exitFailed, "run `daghar build --view oriented --out "+out+"`", training(out, file, quick)...)
	exits(t, exitFailed, "--overwrite", training(out, writeFile(t, "notes", out, "notes.txt"), quick)...)
	exits(t, exitFailed, "it needs a signal", training(out, file, "--view standardized --model convnet --domain invariant")...)
	exits(t, exitFailed, "`joined`", training(built(t, "UCI", "--profile", "published"), file, "--view standardized"+quick)...)

	exits(t, exitDone, "convert_units: {accel: g, gyro: rad/s}", training(out, file, "--view baseline"+quick)...)
	succeeds(t, "build", "UCI", "--data", unpacked, "--out", out, "--view", "oriented")
	exits(t, exitDone, "MotionSense has no oriented view, and is left out", training(out, file, quick)...)
}
