package evaluate

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"daghar/internal/learning/loader"
	"daghar/internal/learning/results"
	"daghar/internal/names"
	"daghar/internal/numeric/random"
)

// A Protocol is a way to split windows into training and test sets.
type Protocol struct {
	Name        string
	usesParts   bool // it uses the view's own train, validation and test parts
	allDatasets bool // it splits all datasets together, not one at a time
	random      bool // each run draws a new split
	// FromJordao marks the protocols of Jordao and others, whose paper gives 90% intervals and t-tests between methods.
	FromJordao bool
	runs       int    // the minimum number of runs
	warning    string // printed whenever the protocol is used
	split      func(splitter) ([]fold, error)
}

func protocols() []Protocol {
	const leaks = "puts windows of one trial on both sides. That leaks, so its scores are too high"
	return []Protocol{
		{Name: "holdout", usesParts: true, split: holdout},
		{Name: "lodo", usesParts: true, allDatasets: true, split: leaveOneDatasetOut},
		{Name: "cross", usesParts: true, allDatasets: true, split: cross},
		{Name: "loso", split: leaveOneUserOut},
		{Name: "user-folds", random: true, split: byUser.folds},
		{Name: "trial-folds", random: true, split: byTrial.folds},
		{Name: "window-folds", random: true, warning: leaks, split: byWindow.folds},
		{Name: "sncv", FromJordao: true, random: true, warning: leaks, split: byWindow.folds},
		{Name: "fncv", FromJordao: true, random: true, warning: leaks, split: everySecondWindow},
		{Name: "ltcv", FromJordao: true, random: true, split: byTrial.folds},
		{Name: "snls", FromJordao: true, split: leaveOneUserOut},
		{Name: results.IntervalByRuns, FromJordao: true, random: true, runs: 10, split: leaveOneUserAndAFifthOut},
	}
}

// ProtocolNames lists the protocols.
func ProtocolNames() (all []string) {
	for _, p := range protocols() {
		all = append(all, p.Name)
	}
	return all
}

// ProtocolNamed finds a protocol.
func ProtocolNamed(name string) (Protocol, error) {
	if i := names.Index(ProtocolNames(), name); i >= 0 {
		return protocols()[i], nil
	}
	return Protocol{}, fmt.Errorf("there is no protocol %q; %s", name, names.Hint(name, ProtocolNames()))
}

// A splitter holds the windows that a protocol splits, and the settings that it may need.
type splitter struct {
	*loader.Data
	rows  []int // the windows to split
	folds int
	part  string // the part to score, if the protocol uses the view's parts
	seed  random.Key
}

// A fold is one split: the rows to train on, and one or more sets of rows to score.
type fold struct {
	name          string
	trainDatasets []string
	train         []int
	validation    []int    // nil if the protocol has none; see withValidation
	grouping      grouping // what withValidation must keep together
	tests         []testSet
}

type testSet struct {
	dataset string
	rows    []int
}

func (s splitter) datasets() (all []string) {
	for _, e := range s.Entries {
		all = append(all, e.Dataset)
	}
	return all
}

func (s splitter) rowsInPart(part string, datasets ...string) []int {
	return s.Where(func(w loader.Window) bool { return w.Part == part && slices.Contains(datasets, w.Dataset) })
}

// AllParts asks for the whole of each dataset that is not trained on, and for the test part of one that is.
const AllParts = "all"

// CheckPart returns an error if the protocol cannot score the given part.
func (p Protocol) CheckPart(part string) error {
	switch {
	case part != "test" && !p.usesParts:
		return fmt.Errorf("%s scores windows of all parts; leave out --part, or use holdout, lodo or cross", p.Name)
	case part == AllParts && !p.allDatasets:
		return fmt.Errorf("%s with --part all would score the windows that it trains on; leave out --part, or use --protocol lodo "+
			"or cross", p.Name)
	}
	return nil
}

// byParts trains on the train parts of the datasets in from, and scores those in to. A dataset that lacks the part to score
// is scored whole, unless it is also trained on.
func (s splitter) byParts(from, to []string) (fold, error) {
	f := fold{name: "1", trainDatasets: from, grouping: byUser}
	if len(s.Entries) == 1 && s.Entries[0].SplitsByRecording() {
		f.grouping = byTrial
	}
	f.train, f.validation = s.rowsInPart("train", from...), s.rowsInPart("validation", from...)
	part := s.part
	if part == AllParts {
		part = "test"
	}
	for _, dataset := range to {
		rows := s.rowsInPart(part, dataset)
		if (rows == nil || s.part == AllParts) && !slices.Contains(from, dataset) {
			rows = s.Where(func(w loader.Window) bool { return w.Dataset == dataset })
		}
		if rows != nil {
			f.tests = append(f.tests, testSet{dataset, rows})
		}
	}
	if f.train == nil || f.tests == nil {
		return f, fmt.Errorf("%s lacks a train or a %s part; build it with another --split, or use --protocol loso", names.And(from),
			part)
	}
	return f, nil
}

func holdout(s splitter) ([]fold, error) {
	f, err := s.byParts(s.datasets(), s.datasets())
	return []fold{f}, err
}

// eachDataset makes a fold for each of at least two datasets.
func (s splitter) eachDataset(choose func(one, others []string) (from, to []string)) (folds []fold, err error) {
	all := s.datasets()
	if len(all) < 2 {
		return nil, fmt.Errorf("it needs two datasets or more, and has only %s; build another, or use --protocol holdout", all[0])
	}
	for i := range all {
		f, splitErr := s.byParts(choose(all[i:i+1], slices.Delete(slices.Clone(all), i, i+1)))
		folds, err = append(folds, f), cmp.Or(err, splitErr)
	}
	return folds, err
}

func leaveOneDatasetOut(s splitter) ([]fold, error) {
	return s.eachDataset(func(one, others []string) (from, to []string) { return others, one })
}

func cross(s splitter) ([]fold, error) {
	return s.eachDataset(func(one, _ []string) (from, to []string) { return one, s.datasets() })
}

// A grouping says which windows must stay in the same fold: those of a user, those of a trial, or none.
type grouping int

const (
	byUser grouping = iota
	byTrial
	byWindow
)

func (g grouping) String() string { return [...]string{"user", "trial", "window"}[g] }

func (g grouping) groupOf(data *loader.Data, row int) string {
	w, fields := data.Windows[row], [...]int{byUser: 2, byTrial: 4, byWindow: 5}[g]
	return strings.Join([]string{w.Dataset, w.User, w.Serial, w.Activity, strconv.Itoa(row)}[:fields], "\x00")
}

// assignFolds shuffles the groups of the rows and assigns them to n folds in turn. Trials and windows are stratified by
// class.
func (g grouping) assignFolds(data *loader.Data, rows []int, n int, seed random.Key) (foldOfGroup map[string]int) {
	classes, sortKeys := map[string]int{}, map[string]random.Key{}
	for _, row := range rows {
		name := g.groupOf(data, row)
		if sortKeys[name] = seed.Text(name); g != byUser {
			classes[name] = data.Windows[row].Class
		}
	}
	foldOfGroup = map[string]int{}
	for i, name := range slices.SortedFunc(maps.Keys(sortKeys), func(a, b string) int {
		return cmp.Or(classes[a]-classes[b], cmp.Compare(sortKeys[a], sortKeys[b]))
	}) {
		foldOfGroup[name] = i % n
	}
	return foldOfGroup
}

// holdOut returns the fold that scores the rows for which tested is true, and trains on the others.
func (s splitter) holdOut(name string, g grouping, tested func(row int) bool) fold {
	f := fold{name: name, trainDatasets: s.datasets(), grouping: g, tests: []testSet{{dataset: s.datasets()[0]}}}
	for _, row := range s.rows {
		if tested(row) {
			f.tests[0].rows = append(f.tests[0].rows, row)
		} else {
			f.train = append(f.train, row)
		}
	}
	return f
}

func (g grouping) folds(s splitter) (folds []fold, err error) {
	foldOfGroup := g.assignFolds(s.Data, s.rows, s.folds, s.seed)
	if len(foldOfGroup) < s.folds {
		return nil, fmt.Errorf("%s has %s, which cannot fill %d folds; lower --folds", s.datasets()[0],
			names.Count(len(foldOfGroup), g.String()), s.folds)
	}
	foldOfRow := make([]int, len(s.Windows))
	for _, row := range s.rows {
		foldOfRow[row] = foldOfGroup[g.groupOf(s.Data, row)]
	}
	for k := range s.folds {
		folds = append(folds, s.holdOut(strconv.Itoa(k+1), g, func(row int) bool { return foldOfRow[row] == k }))
	}
	return folds, nil
}

func leaveOneUserOut(s splitter) (folds []fold, err error) {
	users := map[string]bool{}
	for _, row := range s.rows {
		users[s.Windows[row].User] = true
	}
	if len(users) < 2 {
		return nil, fmt.Errorf("%s has one user; add users, or use --protocol trial-folds", s.datasets()[0])
	}
	for _, user := range slices.SortedFunc(maps.Keys(users), names.Compare) {
		folds = append(folds, s.holdOut(user, byUser, func(row int) bool { return s.Windows[row].User == user }))
	}
	return folds, nil
}

// withValidation moves about a tenth of the training groups, and at least one, to validation if the fold has no such rows.
func (f fold) withValidation(data *loader.Data, seed random.Key) fold {
	foldOfGroup := f.grouping.assignFolds(data, f.train, 10, seed)
	if f.validation != nil || len(foldOfGroup) < 2 {
		return f
	}
	all := f.train
	f.train = nil
	for _, row := range all {
		if foldOfGroup[f.grouping.groupOf(data, row)] == 0 {
			f.validation = append(f.validation, row)
		} else {
			f.train = append(f.train, row)
		}
	}
	return f
}
