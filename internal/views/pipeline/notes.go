package pipeline

import (
	"slices"

	"daghar/readers"
)

// noteSums are notes added up by their reason. Each keeps the place where it first arose.
type noteSums []readers.Note

func (t *noteSums) count(loss readers.Note, n int) {
	loss.Count = n
	t.add(loss)
}

func (t *noteSums) add(notes ...readers.Note) {
	for _, note := range notes {
		i := slices.IndexFunc(*t, func(n readers.Note) bool { return n.Unit == note.Unit && n.Reason == note.Reason })
		switch {
		case note.Count <= 0:
		case i < 0:
			*t = append(*t, note)
		default:
			(*t)[i].Count += note.Count
		}
	}
}
