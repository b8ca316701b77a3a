package evaluate

import "slices"

// everySecondWindow leaves windows that do not overlap, if they were cut with half an overlap.
func everySecondWindow(d division) ([]fold, error) {
	d.rows = slices.DeleteFunc(slices.Clone(d.rows), func(row int) bool { return d.Windows[row].Window%2 == 1 })
	return byWindow.folds(d)
}

// leaveOneUserAndAFifthOut trains each fold on a random four fifths of its windows.
func leaveOneUserAndAFifthOut(d division) ([]fold, error) {
	folds, err := leaveOneUserOut(d)
	for i, f := range folds {
		d.seed.Text(f.name).Stream().Shuffle(len(f.train), func(a, b int) { f.train[a], f.train[b] = f.train[b], f.train[a] })
		folds[i].train = f.train[:len(f.train)-len(f.train)/5]
		slices.Sort(folds[i].train)
	}
	return folds, err
}
