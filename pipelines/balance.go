package pipelines

import (
	"cmp"
	"maps"
	"slices"

	"daghar/internal/files/strictyaml"
	"daghar/internal/numeric/random"
)

// A balance chooses the windows that a part keeps, and their order.
type balance func(windows []Window, seed uint32) []Window

func readBalance(v strictyaml.Value) balance {
	all := map[string]balance{
		"class": balanceClasses, "none": func(windows []Window, _ uint32) []Window { return windows }, "published": balanceAsPublished,
	}
	return all[v.OneOf("class", slices.Sorted(maps.Keys(all))...)]
}

// byClass gives the indices of each class's windows, with the classes as they first appear, and the smallest count.
func byClass(windows []Window) (classes [][]int, smallest int) {
	at := map[int]int{}
	for i, w := range windows {
		if _, known := at[w.Class]; !known {
			at[w.Class], classes = len(classes), append(classes, nil)
		}
		classes[at[w.Class]] = append(classes[at[w.Class]], i)
	}
	return classes, len(slices.MinFunc(classes, func(a, b []int) int { return cmp.Compare(len(a), len(b)) }))
}

// balanceClasses keeps as many of each class as the smallest has, in reading order. A window's chance comes from its
// name, so the draw does not depend on which other windows there are.
func balanceClasses(windows []Window, seed uint32) []Window {
	keys, base := make([]random.Key, len(windows)), random.Seed(uint64(seed)).Text("balance")
	for i, w := range windows {
		keys[i] = base.Text(w.User).Text(w.Serial).Text(w.Activity).Int(int64(w.Number))
	}
	classes, size := byClass(windows)
	var kept []int
	for _, class := range classes {
		slices.SortFunc(class, func(a, b int) int { return cmp.Or(cmp.Compare(keys[a], keys[b]), cmp.Compare(a, b)) })
		kept = append(kept, class[:size]...)
	}
	slices.Sort(kept)
	return pickWindows(windows, kept)
}

func pickWindows(windows []Window, indices []int) []Window {
	picked := make([]Window, len(indices))
	for k, i := range indices {
		picked[k] = windows[i]
	}
	return picked
}
