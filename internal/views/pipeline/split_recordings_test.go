package pipeline

import (
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"
	"testing"

	"daghar/internal/ingest/note"
)

// onePerson gives an index with a recording for each text, which holds two windows of the activity of each digit.
func onePerson(recordings ...string) *Index {
	index := &Index{}
	for i, digits := range recordings {
		for _, digit := range digits {
			trial := &Trial{User: "me", Source: strconv.Itoa(i), Activity: string(digit)}
			index.Windows = append(index.Windows, Window{Trial: trial}, Window{Trial: trial})
		}
	}
	return index
}

// partsOfRecordings also gives the number of windows in each part.
func partsOfRecordings(t *testing.T, seed int, index *Index) (partOf map[string]string, sizes []int) {
	t.Helper()
	selection, err := selectWith(t, "default", fmt.Sprintf("{split: {by: recording, seed: %d}, balance: none}", seed), index)
	if err != nil {
		t.Fatal(err)
	}
	partOf = map[string]string{}
	for _, part := range selection.Parts {
		for _, w := range part.Windows {
			if other, seen := partOf[w.Source]; seen && other != part.Name {
				t.Errorf("recording %s is in %s and %s", w.Source, other, part.Name)
			}
			partOf[w.Source] = part.Name
		}
		if sizes = append(sizes, len(part.Windows)); !slices.Equal(part.Users, []string{"me"}) {
			t.Errorf("%s has the users %q", part.Name, part.Users)
		}
	}
	if !slices.ContainsFunc(selection.Notes, func(n note.Note) bool { return n.Kind == note.SharedUsers && n.Count == 1 }) {
		t.Errorf("got the notes %v", selection.Notes)
	}
	return partOf, sizes
}

func TestRecordingsAreDealtWithinEachClass(t *testing.T) {
	for recordings, want := range map[string][]int{
		strings.Repeat("0 1 2 3 4 5 ", 3):    {12, 12, 12},
		strings.Repeat("0 1 ", 10):           {28, 8, 4},
		"01 01 01 12 2 2":                    nil,
		strings.Repeat("012 ", 10) + "3 3 3": {44, 14, 8},
	} {
		for seed := range 10 {
			index, reversed := onePerson(strings.Fields(recordings)...), onePerson(strings.Fields(recordings)...)
			slices.Reverse(reversed.Windows)
			partOf, sizes := partsOfRecordings(t, seed, index)
			if other, _ := partsOfRecordings(t, seed, reversed); !maps.Equal(partOf, other) || want != nil && !slices.Equal(sizes, want) {
				t.Errorf("%s, seed %d: got %v windows, as %v and in reverse %v", recordings, seed, sizes, partOf, other)
			}
		}
	}
}

func TestTooFewRecordingsOrUsers(t *testing.T) {
	for changes, want := range map[string]string{
		"split: {by: recording}": `"run" has windows in only 2 recordings, and each of the 3 parts needs one`,
		"split: {by: user}":      "`split: {by: recording}`",
	} {
		_, err := selectWith(t, "default", changes, onePerson("4", "4", "45", "5"))
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}
