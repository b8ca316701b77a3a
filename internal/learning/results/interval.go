package results

import (
	"fmt"
	"maps"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"daghar/internal/names"
	"daghar/internal/numeric/random"
)

// A basis is what an interval takes to be independent.
type basis int

const (
	overFolds basis = iota
	overUsers
	overRunsOrWindows // it ignores that people differ
	tooFewUsers       // there is no interval
)

const (
	minUsers  = 5
	resamples = 4000 // these leave an interval about 1% from its limit
)

// setInterval uses the folds if there are several, and else the users. Rows that do not count users fall back to the runs.
// Where the folds or the runs are all equal, only the windows are left.
func (s *Summary) setInterval(rows []Row, confidence float64) {
	level, n := (1+confidence)/2, float64(len(s.accuracies))
	variance := 0.0 // of the mean over the folds or the runs
	if slices.Min(s.accuracies) < slices.Max(s.accuracies) {
		variance = stat.Variance(s.accuracies, nil) / n
	}
	s.basis = overRunsOrWindows
	switch users := tallyUsers(rows); {
	case users != nil && !hasFolds(rows) && s.Protocol != IntervalByRuns:
		if s.basis = tooFewUsers; users.areEnough() {
			// Users who all score alike, as at 100%, give no spread. That does not make the figure surer than its windows do.
			seed := random.Seed(uint64(rows[0].Seed)).Text("users")
			s.basis, s.Interval = overUsers, max(users.interval(seed, variance, level), windowInterval(rows, s.Accuracy, level))
		}
	case variance > 0:
		s.Interval = distuv.StudentsT{Sigma: 1, Nu: n - 1}.Quantile(level) * math.Sqrt(variance)
		if hasFolds(rows) && s.Protocol != IntervalByRuns {
			s.basis = overFolds
		}
	default:
		s.Interval = windowInterval(rows, s.Accuracy, level)
	}
}

func hasFolds(rows []Row) bool {
	return slices.ContainsFunc(rows, func(r Row) bool { return r.Fold != rows[0].Fold })
}

// windowInterval is Agresti and Coull's, over the windows of one run.
func windowInterval(rows []Row, accuracy, level float64) float64 {
	z, windows := distuv.UnitNormal.Quantile(level), 0.0
	for _, r := range rows {
		if r.Run == rows[0].Run {
			windows += float64(r.Windows)
		}
	}
	p := (accuracy*windows + z*z/2) / (windows + z*z)
	return z * math.Sqrt(p*(1-p)/(windows+z*z))
}

// A tally is one user's windows over all runs, and how many of them were right.
type tally struct{ right, windows float64 }

type tallies []tally

// tallyUsers gives nil unless all rows count their users.
func tallyUsers(rows []Row) (all tallies) {
	byName := map[string]tally{}
	for _, r := range rows {
		if r.Users == nil {
			return nil
		}
		for _, user := range r.Users {
			for _, count := range user.Counts {
				t := byName[user.Name]
				if t.windows += float64(count[2]); count[0] == count[1] {
					t.right += float64(count[2])
				}
				byName[user.Name] = t
			}
		}
	}
	for _, name := range slices.Sorted(maps.Keys(byName)) {
		all = append(all, byName[name])
	}
	return all
}

// shares gives each user's share of the windows.
func (all tallies) shares() (shares []float64) {
	var sum float64
	for _, t := range all {
		sum += t.windows
	}
	for _, t := range all {
		shares = append(shares, t.windows/sum)
	}
	return shares
}

func (all tallies) areEnough() bool { return len(all) >= minUsers && slices.Max(all.shares()) <= 0.5 }

// interval draws as many users as there are, with replacement, and takes the spread of their pooled accuracy. Percentiles of
// the draws would be too narrow for tens of users. So the variance gets Bessel's correction and the interval Student's t, both
// for Kish's effective number of users. For one run and users with equally many windows, that is Student's interval.
func (all tallies) interval(seed random.Key, varianceOfRuns, level float64) float64 {
	draws, accuracies := seed.Stream(), make([]float64, resamples)
	for i := range accuracies {
		var sum tally
		for range all {
			t := all[draws.IntN(len(all))]
			sum.right, sum.windows = sum.right+t.right, sum.windows+t.windows
		}
		accuracies[i] = sum.right / sum.windows
	}
	var squares float64
	for _, share := range all.shares() {
		squares += share * share
	}
	n := 1 / squares
	return distuv.StudentsT{Sigma: 1, Nu: n - 1}.Quantile(level) * math.Sqrt(stat.Variance(accuracies, nil)*n/(n-1)+varianceOfRuns)
}

// IntervalNotes says what the intervals in the tables of these summaries are, in a sentence for each kind.
func IntervalNotes(summaries []Summary, percent float64) (notes []string) {
	protocols := map[basis][]string{}
	for _, s := range summaries {
		if !slices.Contains(protocols[s.basis], s.Protocol) {
			protocols[s.basis] = append(protocols[s.basis], s.Protocol)
		}
	}
	half := fmt.Sprintf("half a %v%% interval", percent)
	for _, b := range slices.Sorted(maps.Keys(protocols)) {
		notes = append(notes, map[basis]string{
			overFolds:         fmt.Sprintf("Under %s, ± is %s over the folds.", names.And(protocols[b]), half),
			overUsers:         fmt.Sprintf("Under %s, ± is %s from resampling users.", names.And(protocols[b]), half),
			overRunsOrWindows: fmt.Sprintf("* marks %s over the runs or the windows. It ignores that people differ.", half),
			tooFewUsers: fmt.Sprintf("±? marks too few users for an interval: under %d, or one with most windows. "+
				"Try --protocol loso, or lodo with --part all.", minUsers),
		}[b])
	}
	return notes
}
