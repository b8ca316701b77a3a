package stream

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"sort"
)

// Labels give the activity of each row. They grow as their file is read.
type Labels struct {
	firstRows  []int
	activities []string
}

// Labelled gives all rows one activity.
func Labelled(activity string) *Labels { return &Labels{[]int{0}, []string{activity}} }

// Add gives an activity to the rows from one on. Rows must come in order.
func (l *Labels) Add(row int, activity string) {
	if n := len(l.activities); n == 0 || l.activities[n-1] != activity {
		l.firstRows, l.activities = append(l.firstRows, row), append(l.activities, activity)
	}
}

// At gives the activity of a row, which is "" for none, and the rows from from up to to that share its label.
func (l *Labels) At(row int) (activity string, from, to int) {
	next, to := sort.SearchInts(l.firstRows, row+1), math.MaxInt
	if next < len(l.firstRows) {
		to = l.firstRows[next]
	}
	if next == 0 {
		return "", 0, to
	}
	return l.activities[next-1], l.firstRows[next-1], to
}

// An Interval is a stretch of time with one activity.
type Interval struct {
	Activity   string
	Start, End int64 // nanoseconds
	File       string
	Line       int

	Spelled bool // its file gives dates, and not bare numbers
	Zoned   bool // those state an offset or UTC, so Start and End count UTC
	Offset  *int // the seconds east of UTC that its start states; nil if it states none
}

// Key names the doubt that an interval labels no recording.
func (in Interval) Key() string { return fmt.Sprintf("label %d %s", in.Line, in.File) }

// An OverlapError is two intervals that give a time different activities.
type OverlapError struct{ Earlier, Later Interval }

func (e OverlapError) Error() string {
	return fmt.Sprintf("%s:%d: overlaps the interval on line %d, which has another activity; correct one, "+
		"or tell them apart with `user` or `trial` under `labels`", e.Later.File, e.Later.Line, e.Earlier.Line)
}

// Forever is the end of an interval that nothing ends.
const Forever = math.MaxInt64

// Intervals are the labelled stretches of a trial. The zero value has none.
type Intervals struct {
	FromStart bool // their times count from the trial's first row, and not on the streams' clock
	Shifted   bool // the recipe has moved them to the streams' time zone
	list      []Interval
	latestEnd []int64 // of the list up to each interval
}

// NewIntervals sorts a list by its starts, and keeps it.
func NewIntervals(list []Interval, fromStart bool) *Intervals {
	slices.SortStableFunc(list, func(a, b Interval) int { return cmp.Compare(a.Start, b.Start) })
	all, latest := &Intervals{FromStart: fromStart, list: list, latestEnd: make([]int64, len(list))}, int64(math.MinInt64)
	for i, in := range list {
		latest = max(latest, in.End)
		all.latestEnd[i] = latest
	}
	return all
}

// All gives the intervals in the order of their starts.
func (all *Intervals) All() []Interval { return all.list }

// After is All without the leading intervals that end by some seconds after an origin.
func (all *Intervals) After(origin int64, seconds float64) []Interval {
	return all.list[sort.Search(len(all.list), func(i int) bool { return Seconds(all.latestEnd[i], origin) > seconds }):]
}
