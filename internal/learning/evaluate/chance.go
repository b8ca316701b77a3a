package evaluate

import (
	"fmt"

	"daghar/internal/learning/results"
	"daghar/internal/names"
)

// warnOfFewWindows warns once for each model, domain and training side whose options need more windows than there are.
func (r *Request) warnOfFewWindows(jobs []job) {
	told := map[string]bool{}
	for _, j := range jobs {
		perClass := make([]int, len(j.data.Classes))
		for _, row := range j.fold.train {
			perClass[j.data.Windows[row].Class]++
		}
		what := fmt.Sprintf("%s, %s, on %s", j.model.Name, j.featureSet.Name, names.And(j.fold.trainDatasets))
		if doubt := j.model.Doubt(perClass, len(j.task.Columns)); doubt != "" && !told[what] {
			told[what] = true
			r.warn(what + ": " + doubt)
		}
	}
}

// warnOfChance warns of each model that, whatever the cause, does little better than a guess on the data that it learnt.
// Between datasets such a score is a finding, and no sign of a mistake.
func (r *Request) warnOfChance(rows []results.Row) {
	const margin = 1.2
	for _, s := range results.Summarize(rows, 0.95) {
		classes := 0
		for _, counts := range s.Confusion.Counts {
			windows := 0
			for _, n := range counts {
				windows += n
			}
			classes += min(windows, 1)
		}
		if s.TrainDataset == s.Dataset && classes > 1 && s.Confusion.Scores().Balanced < margin/float64(classes) {
			r.warn(fmt.Sprintf("%s: %s, %s, on the %s view of %s does little better than a guess; try other options or another domain",
				s.Protocol, s.Model, s.Domain, s.View, s.Dataset))
		}
	}
}
