package pipelines

import (
	"cmp"
	"fmt"
	"maps"
	"slices"

	"daghar/internal/names"
	"daghar/readers"
)

// A Selection is the windows that go into the views.
type Selection struct {
	Parts   []Part         // train, validation and test, without those whose share is 0
	Classes []string       // the name of each standard activity code
	Notes   []readers.Note // what was left out on the whole way, added up by reason
}

// A Part is one side of the split.
type Part struct {
	Name    string
	Users   []string // sorted
	Windows []Window // in the order of the file
}

var unbalanced = readers.Note{Unit: "window", Reason: "to balance the classes"}

// Select numbers and relabels the windows of an index in place, splits them and balances each part.
func (r *Recipe) Select(index *Index) (*Selection, error) {
	if err := cmp.Or(r.check(), index.check()); err != nil {
		return nil, err
	}
	windows, lost := index.Windows, settle(index.Notes, index.Doubts, r.labels.clearedBy(index.Windows))
	if len(windows) == 0 {
		return nil, fmt.Errorf("%s: no window was found%s; check `reader`, `relabel` and `slice` in the recipe", r.name, because(lost))
	}
	number(windows)
	classes, unused := r.labels.assign(windows)
	unused = r.labels.withoutLostClasses(unused, index)
	lost.count(readers.Note{
		Unit: "label", Reason: "that relabel lists and no window has: " + names.And(unused),
		Remedy: "correct the spelling, or remove it from the recipe",
	}, len(unused))

	lost.add(lookAlikes(windows))

	parts, err := r.split.divide(windows, classes)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", r.name, err)
	}
	lost.add(sharedUsers(parts))
	dropped := unbalanced
	for i, part := range parts {
		parts[i].Windows = r.balance(part.Windows, r.split.seed)
		dropped.Count += len(part.Windows) - len(parts[i].Windows)
	}
	if r.reader.Layout != nil && 2*dropped.Count > len(windows) {
		dropped.Remedy = fmt.Sprintf("that is %d%% of all; to keep them, set `balance: none`", 100*dropped.Count/len(windows))
	}
	lost.add(dropped)
	return &Selection{Parts: parts, Classes: classes, Notes: lost}, nil
}

func because(lost noteSums) string {
	var reasons []string
	for _, note := range lost {
		if !note.Kept {
			reasons = append(reasons, names.Count(note.Count, note.Unit)+" "+note.Reason)
		}
	}
	if reasons == nil {
		return ""
	}
	return ", after leaving out " + names.And(reasons)
}

// lookAlikes warns of users whose names differ only in letter case: one person could be on both sides of the split.
func lookAlikes(windows []Window) readers.Note {
	spellings, alike := map[string]string{}, map[string]bool{}
	for i, w := range windows {
		if i > 0 && w.User == windows[i-1].User {
			continue
		}
		if first, seen := spellings[names.Fold(w.User)]; !seen {
			spellings[names.Fold(w.User)] = w.User
		} else if first != w.User {
			alike[first], alike[w.User] = true, true
		}
	}
	return readers.Note{
		Count: len(alike), Unit: "user",
		Reason: "whose names differ only in letter case: " + names.And(slices.Sorted(maps.Keys(alike))),
		Remedy: "they count as different people, so spell each person one way", Kept: true,
	}
}
