package results

import (
	"cmp"
	"slices"

	"daghar/internal/names"
)

// A Confusion is a confusion matrix: Counts[i][j] windows of class i were predicted as class j.
type Confusion struct {
	Classes []string `json:"classes"`
	Counts  [][]int  `json:"counts"`
}

// Count adds n windows with the given true and predicted classes.
func (c *Confusion) Count(truth, predicted string, n int) {
	i, j := c.index(truth), c.index(predicted)
	c.Counts[i][j] += n
}

func (c *Confusion) index(class string) int {
	if i := slices.Index(c.Classes, class); i >= 0 {
		return i
	}
	for i := range c.Counts {
		c.Counts[i] = append(c.Counts[i], 0)
	}
	c.Classes, c.Counts = append(c.Classes, class), append(c.Counts, make([]int, len(c.Classes)+1))
	return len(c.Classes) - 1
}

// Add sums another confusion into this one, matching the classes by name.
func (c *Confusion) Add(other Confusion) {
	for i, truth := range other.Classes {
		for j, predicted := range other.Classes {
			c.Count(truth, predicted, other.Counts[i][j])
		}
	}
}

// Scores are metrics from 0 to 1. The lists are in the order of the confusion matrix's classes.
type Scores struct {
	Windows  int     `json:"windows"`
	Accuracy float64 `json:"accuracy"`
	// MacroF1 is the mean over the classes that occur or are predicted, and Balanced the mean recall of those that occur.
	MacroF1   float64   `json:"macro_f1"`
	Balanced  float64   `json:"balanced_accuracy"`
	Precision []float64 `json:"precision"`
	Recall    []float64 `json:"recall"`
	F1        []float64 `json:"f1"`
}

// Scores gives the scores of the counts.
func (c Confusion) Scores() (s Scores) {
	ratio := func(a float64, b int) float64 { return a / float64(max(b, 1)) }
	var correct float64
	var occurring, seen int
	for i, row := range c.Counts {
		hits, support, predictions := float64(row[i]), 0, 0
		for j, n := range row {
			support, predictions = support+n, predictions+c.Counts[j][i]
		}
		s.Precision, s.Recall = append(s.Precision, ratio(hits, predictions)), append(s.Recall, ratio(hits, support))
		s.F1 = append(s.F1, ratio(2*hits, support+predictions))
		s.Windows, s.MacroF1, s.Balanced = s.Windows+support, s.MacroF1+s.F1[i], s.Balanced+s.Recall[i]
		correct, occurring, seen = correct+hits, occurring+min(support, 1), seen+min(support+predictions, 1)
	}
	s.Accuracy, s.MacroF1, s.Balanced = ratio(correct, s.Windows), ratio(s.MacroF1, seen), ratio(s.Balanced, occurring)
	return s
}

// MergeClasses rescores the rows with each class in into counted as the class it maps to. The keys are from names.Fold.
func MergeClasses(rows []Row, into map[string]string) []Row {
	rows = slices.Clone(rows)
	merged := func(class string) string { return cmp.Or(into[names.Fold(class)], class) }
	for k, r := range rows {
		var c Confusion
		for i, truth := range r.Confusion.Classes {
			for j, predicted := range r.Confusion.Classes {
				c.Count(merged(truth), merged(predicted), r.Confusion.Counts[i][j])
			}
		}
		counter := UserCounter{}
		for _, user := range r.Users {
			for _, n := range user.Counts {
				counter.Count(c, user.Name, merged(r.Confusion.Classes[n[0]]), merged(r.Confusion.Classes[n[1]]), n[2])
			}
		}
		rows[k].Confusion, rows[k].Users, rows[k].Scores, rows[k].Paper = c, counter.Users(), c.Scores(), 0
	}
	return rows
}
