package pipeline

import (
	"cmp"
	"maps"
	"slices"

	"daghar/internal/ingest/note"
	"daghar/internal/names"
)

// A Selection is the windows that go into the views.
type Selection struct {
	Parts   []Part      // train, validation and test, without those whose share is 0
	Classes []string    // the name of each standard activity code
	Notes   []note.Note // of the whole way
}

// A Part is one side of the split.
type Part struct {
	Name    string
	Users   []string // sorted
	Windows []Window // in the order of the file
}

// Select numbers and relabels the windows of an index in place, splits them and balances each part.
func (r *Recipe) Select(index *Index) (*Selection, error) {
	if err := index.check(); err != nil {
		return nil, cmp.Or(r.check(), err)
	}
	draw, err := r.Draw(index, slices.Values(index.Windows))
	if err != nil {
		return nil, err
	}
	for i := range draw.Parts {
		draw.Parts[i].Windows = make([]Window, draw.Len(i))
	}
	for i := range index.Windows {
		if part, at := draw.Place(&index.Windows[i]); at >= 0 {
			draw.Parts[part].Windows[at] = index.Windows[i]
		}
	}
	return &draw.Selection, nil
}

func because(lost []note.Note) string {
	var reasons []string
	for _, sum := range note.Summary(lost) {
		if !sum.Kept {
			reasons = append(reasons, sum.String())
		}
	}
	if reasons == nil {
		return ""
	}
	return ", after leaving out " + names.And(reasons)
}

// lookAlikes warns of users whose names differ only in letter case: one person could be on both sides of the split.
func lookAlikes(windows []Window) note.Note {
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
	return note.Of(note.LookAlikeUsers, len(alike)).About(names.And(slices.Sorted(maps.Keys(alike))), "")
}
