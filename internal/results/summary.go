package results

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"
)

// A Summary is the rows of a cell, taken together.
type Summary struct {
	Cell
	Accuracy  float64   `json:"accuracy"` // the mean
	Interval  float64   `json:"interval"` // half the width of its confidence interval
	MacroF1   float64   `json:"macro_f1"` // of the summed confusion matrix
	Paper     float64   `json:"paper_accuracy,omitempty"`
	Confusion Confusion `json:"confusion"` // summed
	samples   []float64
}

// Summarize gives the cells in the order in which they first appear. An interval comes from the spread of the rows by
// Student's t or, where all rows are one result, from the number of windows, by Agresti and Coull.
func Summarize(rows []Row, confidence float64) []Summary {
	var all []Summary
	index, first := map[Cell]int{}, map[Cell]Row{}
	for _, r := range rows {
		if _, known := index[r.Cell]; !known {
			index[r.Cell], first[r.Cell], all = len(all), r, append(all, Summary{Cell: r.Cell, Paper: r.Paper})
		}
		s := &all[index[r.Cell]]
		s.samples = append(s.samples, r.Accuracy)
		s.Confusion.Add(r.Confusion)
	}
	for i := range all {
		s, level := &all[i], (1+confidence)/2
		s.Accuracy, s.MacroF1 = stat.Mean(s.samples, nil), s.Confusion.Scores().MacroF1
		if n := float64(len(s.samples)); slices.Min(s.samples) < slices.Max(s.samples) {
			s.Interval = distuv.StudentsT{Sigma: 1, Nu: n - 1}.Quantile(level) * stat.StdDev(s.samples, nil) / math.Sqrt(n)
			continue
		}
		z, windows := distuv.UnitNormal.Quantile(level), float64(first[s.Cell].Windows)
		p := (s.Accuracy*windows + z*z/2) / (windows + z*z)
		s.Interval = z * math.Sqrt(p*(1-p)/(windows+z*z))
	}
	return all
}
