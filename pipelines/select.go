package pipelines

import (
	"iter"
	"math"

	"daghar/internal/views/pipeline"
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

func selectionOf(inner pipeline.Selection) Selection {
	partOf := func(p pipeline.Part) Part { return Part{p.Name, p.Users, convert(p.Windows, windowOf)} }
	return Selection{convert(inner.Parts, partOf), inner.Classes, notesOf(inner.Notes)}
}

// Select numbers and relabels the windows of an index in place, splits them and balances each part.
func (r *Recipe) Select(index *Index) (*Selection, error) {
	inner := index.withDoubts(math.MaxInt)
	selection, err := r.inner().Select(inner)
	if err != nil {
		return nil, err
	}
	for i, w := range inner.Windows {
		index.Windows[i] = windowOf(w)
	}
	return new(selectionOf(*selection)), nil
}

// A Draw is a selection whose parts list no windows. It is made from counts, and then tells of each window where it goes.
type Draw struct {
	Selection
	inner *pipeline.Draw
}

// Draw is Select for windows that do not fit in memory. It goes through them once, in place of those of the index, and keeps a
// count for each trial.
func (r *Recipe) Draw(index *Index, windows iter.Seq[Window]) (*Draw, error) {
	var converted iter.Seq[pipeline.Window]
	if windows != nil {
		converted = func(yield func(pipeline.Window) bool) { windows(func(w Window) bool { return yield(w.inner()) }) }
	}
	draw, err := r.inner().Draw(index.withDoubts(0), converted)
	if err != nil {
		return nil, err
	}
	return &Draw{selectionOf(draw.Selection), draw}, nil
}

// Len is the number of windows that a part keeps.
func (d *Draw) Len(part int) int {
	if d == nil {
		return 0
	}
	return d.inner.Len(part)
}

// Place takes each of the windows that were counted, in their order. It sets the window's Number and Class, and gives its part
// and its row in that part's file. The row is -1 if the balance leaves the window out, or if it was not counted.
func (d *Draw) Place(w *Window) (part, row int) {
	if d == nil || w == nil {
		return 0, -1
	}
	inner := w.inner()
	part, row = d.inner.Place(&inner)
	*w = windowOf(inner)
	return part, row
}
