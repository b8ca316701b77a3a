package dsp

import (
	"slices"
	"testing"
)

func TestConcatGivesACopyOfAllColumns(t *testing.T) {
	for _, columns := range [][][]float64{{}, {nil, {}}, {{1}}, {{1, 2}, nil, {3}}, {slices.Repeat([]float64{4, 5}, 9000), {6}}} {
		want, got := slices.Concat(columns...), Concat(columns...)
		if !slices.Equal(got, want) {
			t.Errorf("got %d values, want %d", len(got), len(want))
		}
		if clear(got); !slices.Equal(slices.Concat(columns...), want) {
			t.Error("the result shares memory with a column")
		}
	}
}
