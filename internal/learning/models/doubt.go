package models

import (
	"fmt"
	"slices"

	"daghar/internal/names"
)

// A doubtFunc says why a training set is too small for a model's options, or gives "". PerClass has no zeros.
type doubtFunc func(perClass []int, columns int) string

// Doubt says before training why the model will score badly on so few rows of each class, with a remedy, or gives "".
func (m Model) Doubt(perClass []int, columns int) string {
	perClass = slices.DeleteFunc(slices.Clone(perClass), func(n int) bool { return n == 0 })
	if m.doubt == nil || len(perClass) < 2 {
		return ""
	}
	return m.doubt(perClass, columns)
}

// doubtOfAll doubts a grid only if it doubts every point, since the search passes over the bad ones.
func doubtOfAll(candidates []Model) doubtFunc {
	return func(perClass []int, columns int) (doubt string) {
		for _, c := range candidates {
			if doubt = c.Doubt(perClass, columns); doubt == "" {
				break
			}
		}
		return doubt
	}
}

func doubtOfKNN(k int) doubtFunc {
	return func(perClass []int, _ int) string {
		if fewest := slices.Min(perClass); k > 2*fewest {
			return fmt.Sprintf("k is %d and a class has only %s to train on, so others outvote it; lower k",
				k, names.Count(fewest, "window"))
		}
		return ""
	}
}

func doubtOfQDA(perClass []int, columns int) string {
	if fewest := slices.Min(perClass); fewest <= columns {
		return fmt.Sprintf("a class has only %s to train on, too few for the covariance of %s; add the option reg=0.1",
			names.Count(fewest, "window"), names.Count(columns, "column"))
	}
	return ""
}
