package verify

import (
	"errors"
	"io"
	"math/rand/v2"
	"path/filepath"
	"reflect"
	"slices"
	"testing"

	"daghar/internal/files/disk"
	"daghar/internal/files/spill"
	"daghar/internal/views/manifest"
	"daghar/internal/views/view"
)

// writeRows writes a train file whose samples all hold the row's Index.
func writeRows(t *testing.T, format string, layout view.Layout, rows []view.Row) view.Dataset {
	t.Helper()
	layout.Channels, layout.Steps = []string{"a"}, 1
	path := filepath.Join(t.TempDir(), "train."+format)
	_, err := disk.Write(path, func(w io.Writer) error {
		return view.Write(t.Context(), nil, format, w, view.Content{
			Layout: layout, Len: len(rows),
			Read: func(first int, dst []view.Row, samples []float32) error {
				copy(dst, rows[first:])
				for i := range samples {
					samples[i] = float32(dst[i].Index)
				}
				return nil
			},
		})
	})
	check(t, err)
	return view.Dataset{Files: map[string]string{"train": path}}
}

func TestShuffledRowsArePairedInAnyMemory(t *testing.T) {
	placed := view.Layout{HasPosition: true}
	rows := make([]view.Row, 300)
	for i := range rows {
		rows[i] = view.Row{User: "ann", Window: 299 - i, Index: i, Position: "hip"}
	}
	others := append(slices.Clone(rows[:290]), view.Row{User: "bo"}, rows[0]) // a name that comes twice is paired once
	others[100].Index, others[200].Index, others[50].Position, others[60].Position = 103, 203, "arm", "leg"
	rand.New(rand.NewPCG(1, 2)).Shuffle(280, func(i, k int) { others[10+i], others[10+k] = others[10+k], others[10+i] })
	for _, format := range view.Formats() {
		here, there := writeRows(t, format, placed, rows), writeRows(t, format, placed, others)
		want := Difference{Shared: 290, Here: 10, There: 2, Largest: 3, At: here.Files["train"] + ", row 101, a-0"}
		for _, memory := range []int{200, sortMemory} {
			var r Report
			if got, err := r.compare(t.Context(), here, there, memory); err != nil || got != want {
				t.Errorf("%s in %d bytes: got %+v and %v, want %+v", format, memory, got, err, want)
			}
			requireOnly(t, r.Warnings, `row 51: has the position "hip"`)
		}
	}
}

func TestClocksAreComparedIfBothFilesHaveThem(t *testing.T) {
	const evening, utc = "2026-03-17T21:00:03.000-05:00", "2026-03-17T21:00:03.000Z"
	rows := []view.Row{{User: "ann", Window: 0}, {User: "ann", Window: 1, Clock: evening}}
	reversed := []view.Row{{User: "ann", Window: 1, Clock: utc}, {User: "ann", Window: 0}}
	timed := view.Layout{HasClock: true}
	for _, format := range view.Formats() {
		here := writeRows(t, format, timed, rows)
		warnings := func(layout view.Layout, others []view.Row) []string {
			var r Report
			got, err := r.compare(t.Context(), here, writeRows(t, format, layout, others), sortMemory)
			if err != nil || got != (Difference{Shared: 2}) {
				t.Errorf("%s: got %+v and %v", format, got, err)
			}
			return r.Warnings
		}
		requireOnly(t, warnings(timed, reversed), `row 2: has the clock "`+evening)
		needless := slices.Concat(warnings(timed, rows), warnings(view.Layout{}, reversed))
		if len(needless) > 0 {
			t.Errorf("%s: got the warnings %q", format, needless)
		}
	}
}

func TestLeaksAreTheSameInAnyMemory(t *testing.T) {
	dir, v, random := t.TempDir(), validView(), rand.New(rand.NewPCG(1, 2))
	for _, part := range view.Parts() {
		for range 100 {
			v.parts[part] = append(v.parts[part], testWindow{v.parts[part][0].user, random.IntN(3), float32(random.IntN(200))})
		}
	}
	v.write(t, dir)
	tree, err := view.List(dir)
	check(t, err)
	small := checker{manifest.Manifest{}, newHasher(), 200}
	got, err := small.checkFolder(t.Context(), tree.Datasets[0], nil)
	check(t, err)
	if want := checked(t, dir).Warnings; len(want) < 10 || !reflect.DeepEqual(got.Warnings, want) {
		t.Errorf("got %q, want %q", got.Warnings, want)
	}
	t.Setenv("TMPDIR", filepath.Join(dir, "missing"))
	if _, err := small.checkFolder(t.Context(), tree.Datasets[0], nil); !errors.Is(err, spill.ErrNoRoom) {
		t.Errorf("without room, got %v", err)
	}
}

func TestARecordingInTwoPartsIsAFault(t *testing.T) {
	dir, v := t.TempDir(), validView()
	v.parts["test"] = append(v.parts["test"], testWindow{"ann", 0, 5})
	e := v.write(t, dir)
	e.Recipe = []byte(`{"version": 1, "name": "Walks", "extends": "standard", "reader": {"name": "uci"}, "relabel": "keep",
		"split": {"by": "recording"}}`)
	writeManifest(t, dir, e)
	requireOnly(t, checked(t, dir).Faults, `test.csv:3: the recording  of user "ann" is also in`)
}
