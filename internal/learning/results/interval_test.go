package results

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"daghar/internal/numeric/random"
)

// rowOfUsers has a user for each pair of right and wrong windows. All windows are of walking.
func rowOfUsers(run int, users ...[2]int) Row {
	r, counter := rowOf(run, 0), UserCounter{}
	r.Confusion = Confusion{[]string{"walk", "run"}, [][]int{{0, 0}, {0, 0}}}
	for i, user := range users {
		for k, predicted := range r.Confusion.Classes {
			if r.Confusion.Count("walk", predicted, user[k]); user[k] > 0 {
				counter.Count(r.Confusion, fmt.Sprint("user ", i), "walk", predicted, user[k])
			}
		}
	}
	r.Scores, r.Users = r.Confusion.Scores(), counter.Users()
	return r
}

func unequalUsers(run int) Row {
	return rowOfUsers(run, [2]int{60, 40}, [2]int{70, 30}, [2]int{80, 20}, [2]int{90, 10}, [2]int{100, 0})
}

func figureOf(rows ...Row) string {
	summaries := Summarize(rows, 0.95)
	table := Tables(summaries, nil)[0]
	return table.At(table.Rows[0], table.Columns[0]).String() + " " + strings.Join(IntervalNotes(summaries, 95), " ")
}

func requireNear(t *testing.T, got, want float64) {
	t.Helper()
	if !(math.Abs(got/want-1) < 0.03) {
		t.Errorf("got %v, want %v", got, want)
	}
}

// Accuracies of 0.6 to 1 have a variance of 0.025, and Student's t for five is 2.776.
func TestIntervalOverUsersIsWiderThanOverWindows(t *testing.T) {
	row := unequalUsers(1)
	got := Summarize([]Row{row}, 0.95)[0].Interval
	requireNear(t, got, 2.776*math.Sqrt(0.025/5))
	if again := Summarize([]Row{row, unequalUsers(2)}, 0.95)[0].Interval; again != got {
		t.Errorf("an equal run changes the interval from %v to %v", got, again)
	}
	row.Users = nil
	requireNear(t, Summarize([]Row{row}, 0.95)[0].Interval, 1.96*math.Sqrt(0.8*0.2/500))
}

func TestRunsThatDifferWidenTheInterval(t *testing.T) {
	alike := func(run, right int) Row { return rowOfUsers(run, slices.Repeat([][2]int{{right, 100 - right}}, 5)...) }
	requireNear(t, Summarize([]Row{alike(1, 70), alike(2, 90)}, 0.95)[0].Interval, 2.776*0.1)
	requireNear(t, Summarize([]Row{alike(1, 80)}, 0.95)[0].Interval, 1.96*math.Sqrt(0.8*0.2/500))
}

func TestFiguresSayWhatTheirIntervalsAre(t *testing.T) {
	few, some := [2]int{8, 2}, [2]int{80, 20}
	old, otherFold := unequalUsers(2), rowOfUsers(1, [2]int{7, 3})
	old.Users, otherFold.Fold = nil, "2"
	for want, rows := range map[string][]Row{
		"Under holdout, ± is half a 95% interval from resampling users": {unequalUsers(1)},
		"80.0 ±? ±? marks too few users":                                {rowOfUsers(1, some, some, some, some)},
		"80.0 ±? ":                                                      {rowOfUsers(1, some, few, few, few, few)},
		"80.0 ±3.5* * marks":                                            {unequalUsers(1), old},
		"over the folds":                                                {unequalUsers(1), otherFold},
	} {
		if got := figureOf(rows...); !strings.Contains(got, want) {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestMergedClassesAreMergedForEachUser(t *testing.T) {
	merged := MergeClasses([]Row{unequalUsers(1)}, map[string]string{"run": "walk"})
	if got := figureOf(merged...); !merged[0].usersAddUp() || !strings.HasPrefix(got, "100.0 ±0.5 Under") {
		t.Errorf("got %q of %v", got, merged[0].Users)
	}
}

func TestUsersMustAddUp(t *testing.T) {
	text := string(written(t, unequalUsers(1)))
	for _, wrong := range []string{"[0,0,59]", "[0,0,61]", "[0,2,60]", "[-1,0,60]"} {
		if _, err := parse("f", []byte(strings.Replace(text, "[0,0,60]", wrong, 1))); err == nil {
			t.Errorf("%s was read", wrong)
		}
	}
}

// Each study has eight users of unequal size, whose own accuracies are uniform from 0.6 to 1.
func TestIntervalOverUsersCoversTheTruth(t *testing.T) {
	const studies = 400
	draws, covered := random.Seed(1).Stream(), map[bool]int{}
	for range studies {
		users := make([][2]int, 8)
		for i := range users {
			accuracy := 0.6 + 0.4*draws.Float64()
			for range 50 + draws.IntN(200) {
				users[i][map[bool]int{false: 1}[draws.Float64() < accuracy]]++
			}
		}
		for _, byUser := range []bool{true, false} {
			row := rowOfUsers(1, users...)
			if !byUser {
				row.Users = nil
			}
			if s := Summarize([]Row{row}, 0.95)[0]; math.Abs(s.Accuracy-0.8) <= s.Interval {
				covered[byUser]++
			}
		}
	}
	t.Logf("of %d studies, users cover %d and windows %d", studies, covered[true], covered[false])
	if covered[true] < studies*92/100 || covered[true] > studies*98/100 || covered[false] > studies*60/100 {
		t.Fail()
	}
}
