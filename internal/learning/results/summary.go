package results

import (
	"maps"
	"math"
	"slices"
	"strconv"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"
)

// A Summary aggregates the rows of a cell over its runs and folds.
type Summary struct {
	Cell
	Accuracy   float64   `json:"accuracy"` // the mean
	Interval   float64   `json:"interval"` // half the width of its confidence interval
	MacroF1    float64   `json:"macro_f1"` // of the summed confusion matrix
	Paper      float64   `json:"paper_accuracy,omitempty"`
	Confusion  Confusion `json:"confusion"`        // summed
	Chosen     []string  `json:"chosen,omitempty"` // by each row
	accuracies []float64
	basis      basis // of the interval
}

// IntervalByRuns is the protocol whose intervals come from the spread of its runs, though it has folds too.
const IntervalByRuns = "snls10"

// Summarize returns a summary of each cell, in order of first appearance.
func Summarize(rows []Row, confidence float64) []Summary {
	var all []Summary
	members := map[Cell][]Row{}
	for _, r := range rows {
		if members[r.Cell] == nil {
			all = append(all, Summary{Cell: r.Cell, Paper: r.Paper})
		}
		members[r.Cell] = append(members[r.Cell], r)
	}
	for i := range all {
		s := &all[i]
		for _, r := range members[s.Cell] {
			if s.Confusion.Add(r.Confusion); r.Chosen != "" {
				s.Chosen = append(s.Chosen, r.Chosen)
			}
		}
		s.accuracies = meanAccuracies(members[s.Cell])
		s.Accuracy, s.MacroF1 = stat.Mean(s.accuracies, nil), s.Confusion.Scores().MacroF1
		s.setInterval(members[s.Cell], confidence)
	}
	return all
}

// meanAccuracies gives the mean accuracy of each fold, or of each run.
func meanAccuracies(rows []Row) (samples []float64) {
	byFold := rows[0].Protocol != IntervalByRuns && hasFolds(rows)
	groups := map[string][]float64{}
	for _, r := range rows {
		name := strconv.Itoa(r.Run)
		if byFold {
			name = r.Fold
		}
		groups[name] = append(groups[name], r.Accuracy)
	}
	for _, name := range slices.Sorted(maps.Keys(groups)) {
		samples = append(samples, stat.Mean(groups[name], nil))
	}
	return samples
}

// Comparable reports whether a t-test applies: two different methods on the same task, each with several folds or runs.
func (s Summary) Comparable(other Summary) bool {
	task := other.Cell
	task.Model, task.Domain = s.Model, s.Domain
	return task == s.Cell && other.Cell != s.Cell && min(len(s.accuracies), len(other.accuracies)) > 1
}

// Equivalent applies Welch's t-test to two comparable summaries, and reports whether their difference is not significant.
func (s Summary) Equivalent(other Summary, confidence float64) bool {
	m, n := float64(len(s.accuracies)), float64(len(other.accuracies))
	a, b := stat.Variance(s.accuracies, nil)/m, stat.Variance(other.accuracies, nil)/n
	if a+b == 0 {
		return s.Accuracy == other.Accuracy
	}
	t := distuv.StudentsT{Sigma: math.Sqrt(a + b), Nu: (a + b) * (a + b) / (a*a/(m-1) + b*b/(n-1))}
	return math.Abs(s.Accuracy-other.Accuracy) <= t.Quantile((1+confidence)/2)
}
