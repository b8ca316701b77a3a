package report

import (
	"fmt"
	"slices"

	"daghar/internal/learning/results"
)

// scoreTables gives the tables that `daghar evaluate` prints.
func scoreTables(summaries []results.Summary) (all []heatmap) {
	for _, t := range results.Tables(summaries, summaries) {
		values := make([][]float64, len(t.Rows))
		for i, row := range t.Rows {
			for _, column := range t.Columns {
				values[i] = append(values[i], t.At(row, column).Value)
			}
		}
		h := newHeatmap(t.Title, "%v", t.Rows, t.Columns, values)
		for i, row := range t.Rows {
			for j, column := range t.Columns {
				h.Rows[i].Cells[j].Text = t.At(row, column).String()
			}
		}
		all = append(all, h)
	}
	return all
}

// confusions gives the matrix of the most accurate model for each view, protocol and dataset.
func confusions(summaries []results.Summary) (all []heatmap) {
	var best []results.Summary
	for _, s := range summaries {
		i := slices.IndexFunc(best, func(b results.Summary) bool {
			return b.View == s.View && b.Protocol == s.Protocol && b.Dataset == s.Dataset && b.TrainDataset == s.TrainDataset
		})
		if i < 0 {
			best = append(best, s)
		} else if s.Accuracy > best[i].Accuracy {
			best[i] = s
		}
	}
	for _, s := range best {
		c, scores := s.Confusion, s.Confusion.Scores()
		shares := make([][]float64, len(c.Classes))
		for i, row := range c.Counts {
			windows := 0
			for _, n := range row {
				windows += n
			}
			for _, n := range row {
				shares[i] = append(shares[i], 100*float64(n)/float64(windows))
			}
		}
		protocol := s.Protocol
		if protocol == "cross" {
			protocol = "from " + s.TrainDataset
		}
		caption := fmt.Sprintf("%s, %s view, %s: %s, %s; macro F1 %.2f", s.Dataset, s.View, protocol, s.Model, s.Domain, scores.MacroF1)
		all = append(all, newHeatmap(caption, "%.0f", c.Classes, c.Classes, shares))
	}
	return all
}
