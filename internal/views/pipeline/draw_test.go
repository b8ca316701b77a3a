package pipeline

import (
	"cmp"
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"daghar/internal/numeric/random"
)

// The balance is defined by sorting each class by its keys. A draw from counts must keep just those windows, even where the
// windows of one name alternate between files that go to different parts.
func TestADrawKeepsTheWindowsWithTheSmallestKeys(t *testing.T) {
	for seed := range uint64(20) {
		rng, index := rand.New(rand.NewPCG(seed, 0)), &Index{}
		for range 400 {
			trial := &Trial{User: fmt.Sprint(rng.IntN(9)), Activity: fmt.Sprint(rng.IntN(3)), Source: fmt.Sprint(rng.IntN(3))}
			for range 1 + rng.IntN(30) {
				index.Windows = append(index.Windows, Window{Trial: trial, At: int64(len(index.Windows))})
			}
		}
		changes := fmt.Sprintf("{relabel: keep, split: {seed: %d, by: %s}, balance: %%s}", seed, []string{"user", "recording"}[seed%2])
		all, err := selectWith(t, "default", fmt.Sprintf(changes, "none"), index)
		balanced, otherErr := selectWith(t, "default", fmt.Sprintf(changes, "class"), index)
		if err != nil || otherErr != nil {
			t.Fatal(err, otherErr)
		}
		key := func(w Window) random.Key {
			return random.Seed(seed).Text("balance").Text(w.User).Text(w.Serial).Text(w.Activity).Int(int64(w.Number))
		}
		for i, part := range all.Parts {
			var classes [3][]Window
			byKey := func(a, b Window) int { return cmp.Compare(key(a), key(b)) }
			for _, w := range slices.SortedFunc(slices.Values(part.Windows), byKey) {
				classes[w.Class] = append(classes[w.Class], w)
			}
			size := min(len(classes[0]), len(classes[1]), len(classes[2]))
			want := slices.Concat(classes[0][:size], classes[1][:size], classes[2][:size])
			slices.SortFunc(want, func(a, b Window) int { return cmp.Compare(a.At, b.At) })
			if !slices.Equal(want, balanced.Parts[i].Windows) {
				t.Errorf("seed %d: %s has other windows", seed, part.Name)
			}
		}
	}
}

func TestEqualKeysGoToTheEarlierWindows(t *testing.T) {
	thrice := classWindows{count: 3, ranges: slices.Repeat([]numberRange{{7, 0, 1}}, 3)}
	_, place := balanceClasses([]classWindows{thrice, {code: 1, count: 2, ranges: []numberRange{{9, 0, 2}}}})
	key := random.Key(7).Int(0)
	if rows := []int{place(0, key), place(0, key), place(0, key)}; !slices.Equal(rows, []int{0, 1, -1}) {
		t.Errorf("got rows %v", rows)
	}
}
