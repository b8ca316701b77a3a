package pipeline

import (
	"slices"
	"strconv"
	"testing"

	"daghar/internal/ingest/note"
)

func TestDoubtsHoldUnlessSomeBatchOrWindowClearsThem(t *testing.T) {
	whole, early, late := madeUp(3, func(int, int) int { return 1 }), &Index{}, &Index{}
	for line := range 100_000 {
		key := "label " + strconv.Itoa(line)
		doubt := note.Doubt{Key: key, Note: note.Of(note.UnmatchedLabel, 1).At("labels.csv", line)}
		whole.Doubts = append(whole.Doubts, doubt, doubt)
		if clearing := []*Index{early, late}[line%2]; line%1000 != 7 {
			clearing.Doubts = append(clearing.Doubts, note.Doubt{Key: key, Cleared: true})
		}
	}
	for _, user := range []string{"1", "cy"} {
		late.Doubts = append(late.Doubts, note.Doubt{Key: note.UserKey(user), Note: note.Of(note.WindowlessUser, 1).About(user, "")})
	}
	for _, next := range []*Index{whole, late} {
		if err := early.Append(next, nil); err != nil {
			t.Fatal(err)
		}
	}
	selection, err := selectWith(t, "default", "version: 1", early)
	want := note.Summary([]note.Note{
		note.Of(note.UnmatchedLabel, 100).At("labels.csv", 7), note.Of(note.WindowlessUser, 1).About("cy", ""),
	})
	if err != nil || !slices.Equal(note.Summary(selection.Notes), want) {
		t.Errorf("got %v and %v", selection, err)
	}
}
