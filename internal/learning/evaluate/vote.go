package evaluate

import (
	"cmp"
	"slices"

	"daghar/internal/learning/loader"
)

// majorityVote smooths predictions: each row takes the class predicted for more than half of the n windows around it, if
// there is one. Neighbours are found by position in the source file, never by their true labels.
func majorityVote(data *loader.Data, rows, predicted []int, n int) []int {
	order := make([]int, len(rows))
	for i := range order {
		order[i] = i
	}
	compareFiles := func(i, j int) int {
		a, b := data.Windows[rows[i]], data.Windows[rows[j]]
		return cmp.Or(cmp.Compare(a.User, b.User), cmp.Compare(a.Source, b.Source), cmp.Compare(a.Serial, b.Serial))
	}
	slices.SortStableFunc(order, func(i, j int) int {
		return cmp.Or(compareFiles(i, j), data.Windows[rows[i]].Index-data.Windows[rows[j]].Index)
	})
	voted := slices.Clone(predicted)
	for k, i := range order {
		counts := map[int]int{}
		for _, j := range order[max(k-n/2, 0):min(k+n/2+1, len(order))] {
			if compareFiles(i, j) != 0 {
				continue
			}
			if counts[predicted[j]]++; 2*counts[predicted[j]] > n {
				voted[i] = predicted[j]
			}
		}
	}
	return voted
}
