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

// A Protocol is one row of the table of ways to divide windows into those that teach and those that test.
type Protocol struct {
	Name    string
	ByParts bool // it scores one of the view's own parts
	joint   bool // it takes all datasets at once
	random  bool // each run divides anew
	// Jordao tells that it is from the paper of Jordao and others, which gives 90% intervals and compares the methods.
	Jordao  bool
	runs    int    // at least
	warning string // given each time
	divide  func(division) ([]fold, error)
}

func protocols() []Protocol {
	const leaks = "puts windows of one trial on both sides. That leaks, so its scores are too high"
	return []Protocol{
		{Name: "holdout", ByParts: true, divide: holdout},
		{Name: "lodo", ByParts: true, joint: true, divide: leaveOneDatasetOut},
		{Name: "cross", ByParts: true, joint: true, divide: cross},
		{Name: "loso", divide: leaveOneUserOut},
		{Name: "user-folds", random: true, divide: byUser.folds},
		{Name: "trial-folds", random: true, divide: byTrial.folds},
		{Name: "window-folds", random: true, warning: leaks, divide: byWindow.folds},
		{Name: "sncv", Jordao: true, random: true, warning: leaks, divide: byWindow.folds},
		{Name: "fncv", Jordao: true, random: true, warning: leaks, divide: everySecondWindow},
		{Name: "ltcv", Jordao: true, random: true, divide: byTrial.folds},
		{Name: "snls", Jordao: true, divide: leaveOneUserOut},
		{Name: results.ByRuns, Jordao: true, random: true, runs: 10, divide: leaveOneUserAndAFifthOut},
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

// A division is what a protocol divides.
type division struct {
	*loader.Corpus
	rows  []int // all that take part
	folds int
	part  string // that is scored where the view's own parts are used
	seed  random.Key
}

// A fold is rows to learn from, and rows to score what was learned.
type fold struct {
	name       string
	from       []string // the datasets of train
	train      []int
	validation []int // nil if a model that needs some must take them from train
	unit       unit  // that stays together if it does
	tests      []test
}

type test struct {
	dataset string
	rows    []int
}

func (d division) datasets() (all []string) {
	for _, e := range d.Entries {
		all = append(all, e.Dataset)
	}
	return all
}

func (d division) partOf(part string, datasets ...string) []int {
	return d.Where(func(w loader.Window) bool { return w.Part == part && slices.Contains(datasets, w.Dataset) })
}

// byParts trains on the train parts of some datasets. A dataset that was not split is scored whole, unless it teaches.
func (d division) byParts(from, to []string) (fold, error) {
	f := fold{name: "1", from: from, train: d.partOf("train", from...), validation: d.partOf("validation", from...), unit: byUser}
	for _, dataset := range to {
		rows := d.partOf(d.part, dataset)
		if rows == nil && !slices.Contains(from, dataset) {
			rows = d.Where(func(w loader.Window) bool { return w.Dataset == dataset })
		}
		if rows != nil {
			f.tests = append(f.tests, test{dataset, rows})
		}
	}
	if f.train == nil || f.tests == nil {
		return f, fmt.Errorf("%s lacks a train or a %s part; build it with another --split, or use --protocol loso", names.And(from),
			d.part)
	}
	return f, nil
}

func holdout(d division) ([]fold, error) {
	f, err := d.byParts(d.datasets(), d.datasets())
	return []fold{f}, err
}

// eachDataset makes a fold for each of at least two datasets.
func (d division) eachDataset(sides func(one, others []string) (from, to []string)) (folds []fold, err error) {
	all := d.datasets()
	if len(all) < 2 {
		return nil, fmt.Errorf("it needs two datasets or more, and has only %s; build another, or use --protocol holdout", all[0])
	}
	for i := range all {
		f, fault := d.byParts(sides(all[i:i+1], slices.Delete(slices.Clone(all), i, i+1)))
		folds, err = append(folds, f), cmp.Or(err, fault)
	}
	return folds, err
}

func leaveOneDatasetOut(d division) ([]fold, error) {
	return d.eachDataset(func(one, others []string) (from, to []string) { return others, one })
}

func cross(d division) ([]fold, error) {
	return d.eachDataset(func(one, _ []string) (from, to []string) { return one, d.datasets() })
}

// A unit is what a protocol keeps on one side.
type unit int

const (
	byUser unit = iota
	byTrial
	byWindow
)

func (u unit) String() string { return [...]string{"user", "trial", "window"}[u] }

func (u unit) of(c *loader.Corpus, row int) string {
	w := c.Windows[row]
	return strings.Join([]string{w.Dataset, w.User, w.Serial, w.Activity, strconv.Itoa(row)}[:[...]int{2, 4, 5}[u]], "\x00")
}

// deal gives each unit of some rows to one of n hands. Trials and windows are dealt class by class, so that the hands
// are alike.
func (u unit) deal(c *loader.Corpus, rows []int, n int, seed random.Key) (hands map[string]int) {
	classes, lots := map[string]int{}, map[string]random.Key{}
	for _, row := range rows {
		name := u.of(c, row)
		if lots[name] = seed.Text(name); u != byUser {
			classes[name] = c.Windows[row].Class
		}
	}
	hands = map[string]int{}
	for i, name := range slices.SortedFunc(maps.Keys(lots), func(a, b string) int {
		return cmp.Or(classes[a]-classes[b], cmp.Compare(lots[a], lots[b]))
	}) {
		hands[name] = i % n
	}
	return hands
}

// setAside gives the fold that tests the rows for which tested is true.
func (d division) setAside(name string, u unit, tested func(row int) bool) fold {
	f := fold{name: name, from: d.datasets(), unit: u, tests: []test{{dataset: d.datasets()[0]}}}
	for _, row := range d.rows {
		if tested(row) {
			f.tests[0].rows = append(f.tests[0].rows, row)
		} else {
			f.train = append(f.train, row)
		}
	}
	return f
}

func (u unit) folds(d division) (folds []fold, err error) {
	hands := u.deal(d.Corpus, d.rows, d.folds, d.seed)
	if len(hands) < d.folds {
		return nil, fmt.Errorf("%s has %s, which cannot fill %d folds; lower --folds", d.datasets()[0],
			names.Count(len(hands), u.String()), d.folds)
	}
	handOf := make([]int, len(d.Windows))
	for _, row := range d.rows {
		handOf[row] = hands[u.of(d.Corpus, row)]
	}
	for k := range d.folds {
		folds = append(folds, d.setAside(strconv.Itoa(k+1), u, func(row int) bool { return handOf[row] == k }))
	}
	return folds, nil
}

func leaveOneUserOut(d division) (folds []fold, err error) {
	users := map[string]bool{}
	for _, row := range d.rows {
		users[d.Windows[row].User] = true
	}
	if len(users) < 2 {
		return nil, fmt.Errorf("%s has one user; add users, or use --protocol trial-folds", d.datasets()[0])
	}
	for _, user := range slices.SortedFunc(maps.Keys(users), names.Compare) {
		folds = append(folds, d.setAside(user, byUser, func(row int) bool { return d.Windows[row].User == user }))
	}
	return folds, nil
}

// validated gives the fold with about a tenth of its units, and at least one, moved from train to validation.
func (f fold) validated(c *loader.Corpus, seed random.Key) fold {
	hands := f.unit.deal(c, f.train, 10, seed)
	if f.validation != nil || len(hands) < 2 {
		return f
	}
	all := f.train
	f.train = nil
	for _, row := range all {
		if hands[f.unit.of(c, row)] == 0 {
			f.validation = append(f.validation, row)
		} else {
			f.train = append(f.train, row)
		}
	}
	return f
}
