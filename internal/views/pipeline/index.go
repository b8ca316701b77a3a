package pipeline

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"daghar/internal/ingest/note"
	"daghar/internal/ingest/record"
)

// An Index lists every window of a dataset, before the split and the balance.
type Index struct {
	Windows []Window // in reading order
	Shapes  []Shape  // of each of the job's views; nil if there is no window
	note.Report
}

// A Shape describes the windows of a view. The samples of one are Steps values of each channel in turn.
type Shape struct {
	Channels []string
	Units    []record.Unit
	Steps    int
	Rate     float64
}

// Size is the number of values in a window.
func (s Shape) Size() int { return len(s.Channels) * s.Steps }

func (s Shape) matches(other Shape) bool {
	return s.Steps == other.Steps && slices.Equal(s.Channels, other.Channels) && slices.Equal(s.Units, other.Units)
}

func (s Shape) describe() string {
	channels := slices.Clone(s.Channels)
	for i := range min(len(channels), len(s.Units)) {
		channels[i] += " in " + string(s.Units[i])
	}
	return fmt.Sprintf("%d samples at %v Hz of %s", s.Steps, s.Rate, strings.Join(channels, ", "))
}

// Append adds the index of the next shard, whose windows must have the same shapes. The views are those of its job.
func (x *Index) Append(other *Index, views []string) error {
	if err := cmp.Or(required(x != nil, "the index"), other.check()); err != nil {
		return err
	}
	if x.Shapes == nil {
		x.Shapes = other.Shapes
	}
	if other.Shapes != nil && len(other.Shapes) != len(x.Shapes) {
		return fmt.Errorf("an index of %d views cannot follow one of %d", len(other.Shapes), len(x.Shapes))
	}
	for i, shape := range other.Shapes {
		if !shape.matches(x.Shapes[i]) {
			view := "its"
			if i < len(views) {
				view = views[i]
			}
			return fmt.Errorf("%s: gives %s windows of %s, but %s gives %s; make them equal with `resample`, "+
				"`convert_units` or `channels` in the recipe", other.source(), view, shape.describe(), x.source(), x.Shapes[i].describe())
		}
	}
	x.Windows = append(x.Windows, other.Windows...)
	x.Report.Append(&other.Report)
	return nil
}

func (x *Index) check() error {
	if x != nil && slices.ContainsFunc(x.Windows, func(w Window) bool { return w.Trial == nil }) {
		return errors.New("a window of the index has no Trial; get the index from Cut")
	}
	return required(x != nil, "the index")
}

// source gives the file of the first window.
func (x *Index) source() string {
	if len(x.Windows) == 0 || x.Windows[0].Trial == nil {
		return "an index"
	}
	return x.Windows[0].Source
}
