package pipeline

import (
	"slices"
	"strconv"
	"testing"

	"daghar/readers"
)

func TestDoubtsHoldUnlessSomeBatchOrWindowClearsThem(t *testing.T) {
	whole, early, late := madeUp(3, func(int, int) int { return 1 }), &Index{}, &Index{}
	for line := range 100_000 {
		key := "label " + strconv.Itoa(line)
		doubt := readers.Doubt{Key: key, Note: readers.Note{Count: 1, Unit: "row", Reason: "unmatched", Line: line}}
		whole.Doubts = append(whole.Doubts, doubt, doubt)
		if clearing := []*Index{early, late}[line%2]; line%1000 != 7 {
			clearing.Doubts = append(clearing.Doubts, readers.Doubt{Key: key, Cleared: true})
		}
	}
	for _, user := range []string{"1", "cy"} {
		late.Doubts = append(late.Doubts, readers.Doubt{Key: "user " + user, Note: readers.Note{Count: 1, Unit: "user", Reason: user}})
	}
	for _, next := range []*Index{whole, late} {
		if err := early.Append(next, nil); err != nil {
			t.Fatal(err)
		}
	}
	selection, err := selectWith(t, "default", "version: 1", early)
	want := []readers.Note{{Count: 100, Unit: "row", Reason: "unmatched", Line: 7}, {Count: 1, Unit: "user", Reason: "cy"}}
	if err != nil || !slices.Equal(selection.Notes, want) {
		t.Errorf("got %v and %v", selection, err)
	}
}
