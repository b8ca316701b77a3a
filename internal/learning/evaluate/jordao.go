package evaluate

import "slices"

// everySecondWindow makes window folds of the even-numbered windows, which do not overlap if the view's overlap is half.
func everySecondWindow(s splitter) ([]fold, error) {
	s.rows = slices.DeleteFunc(slices.Clone(s.rows), func(row int) bool { return s.Windows[row].Window%2 == 1 })
	return byWindow.folds(s)
}

// leaveOneUserAndAFifthOut trains each fold on a random four fifths of its windows.
func leaveOneUserAndAFifthOut(s splitter) ([]fold, error) {
	folds, err := leaveOneUserOut(s)
	for i, f := range folds {
		s.seed.Text(f.name).Stream().Shuffle(len(f.train), func(a, b int) { f.train[a], f.train[b] = f.train[b], f.train[a] })
		folds[i].train = f.train[:len(f.train)-len(f.train)/5]
		slices.Sort(folds[i].train)
	}
	return folds, err
}
