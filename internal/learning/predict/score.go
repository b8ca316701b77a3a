package predict

import (
	"context"
	"fmt"
	"maps"
	"slices"

	"daghar/internal/names"
	"daghar/internal/views/pipeline"
)

// Classes are the names of a model's classes, with a way to tell which a label means.
type Classes struct {
	Names []string
	// Meaning gives the usual name of what a label spells otherwise, such as walk for Walking, or "".
	Meaning func(label string) string
}

// index gives the class that a label means, or -1.
func (c Classes) index(label string) int {
	if i := names.Index(c.Names, label); i >= 0 || c.Meaning(label) == "" {
		return i
	}
	return slices.IndexFunc(c.Names, func(name string) bool { return c.Meaning(name) == c.Meaning(label) })
}

// A Score compares the model's labels with those of the files.
type Score struct {
	classes Classes
	windows map[string][]int // by label, then by the model's class
}

// NewScore makes an output that only counts.
func NewScore(classes Classes) *Score { return &Score{classes, map[string][]int{}} }

// Add counts the windows that have a label.
func (s *Score) Add(p Piece) error {
	for _, w := range p.Windows {
		if w.Label == "" || w.Label == "unknown" { // as init calls what has none
			continue
		}
		if s.windows[w.Label] == nil {
			s.windows[w.Label] = make([]int, len(s.classes.Names))
		}
		s.windows[w.Label][w.Class]++
	}
	return nil
}

// EndTrial does nothing.
func (s *Score) EndTrial(Trial) error { return nil }

// End does nothing, as Accuracy and Lines give the result.
func (s *Score) End(context.Context, *pipeline.Outcome) error { return nil }

// An Accuracy is in percent, and counts the windows whose label is one of the model's classes.
type Accuracy struct {
	Windows  int                `json:"windows"`
	Accuracy float64            `json:"accuracy"`
	Balanced float64            `json:"balanced_accuracy"`
	Recalls  map[string]float64 `json:"recalls"` // by class
}

// Accuracy is nil if no window has such a label.
func (s *Score) Accuracy() *Accuracy {
	right, all := make([]int, len(s.classes.Names)), make([]int, len(s.classes.Names))
	for label, windows := range s.windows {
		if class := s.classes.index(label); class >= 0 {
			right[class], all[class] = right[class]+windows[class], all[class]+sum(windows)
		}
	}
	if sum(all) == 0 {
		return nil
	}
	a := &Accuracy{Windows: sum(all), Accuracy: 100 * float64(sum(right)) / float64(sum(all)), Recalls: map[string]float64{}}
	for class, name := range s.classes.Names {
		if all[class] > 0 {
			a.Recalls[name] = 100 * float64(right[class]) / float64(all[class])
			a.Balanced += a.Recalls[name]
		}
	}
	a.Balanced /= float64(len(a.Recalls))
	return a
}

// Lines tells the accuracy, and the labels that are none of the model's classes. It is nil if the files have no labels.
func (s *Score) Lines() (lines []string) {
	if a := s.Accuracy(); a != nil {
		var each []string
		for _, name := range s.classes.Names {
			if recall, found := a.Recalls[name]; found {
				each = append(each, fmt.Sprintf("%s %.1f%%", name, recall))
			}
		}
		lines = append(lines, fmt.Sprintf("Accuracy %.1f%% on %s; balanced accuracy %.1f%% (%s).",
			a.Accuracy, names.Count(a.Windows, "labelled window"), a.Balanced, names.And(each)))
	}
	var others []string
	unscored := 0
	for _, label := range slices.SortedFunc(maps.Keys(s.windows), names.Compare) {
		if s.classes.index(label) < 0 {
			others, unscored = append(others, label), unscored+sum(s.windows[label])
		}
	}
	if len(others) > 6 {
		others = append(others[:5], names.Count(len(others)-5, "other"))
	}
	if others != nil {
		lines = append(lines, fmt.Sprintf("Not scored: %s labelled %s. The model knows only %s, and gave each one of those names.",
			names.Count(unscored, "window"), names.Or(others), names.And(s.classes.Names)))
	}
	return lines
}

func sum(counts []int) (total int) {
	for _, n := range counts {
		total += n
	}
	return total
}
