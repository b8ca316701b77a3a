package predict

import (
	"cmp"
	"slices"
	"time"

	"daghar/internal/ingest/timeline"
	"daghar/internal/ingest/wear"
)

// This file finds the non-wear that no single file shows, as when a device starts a new file at midnight.

// longestChangeOfFile is the most time between two files across which a device still counts as lying still. It is one of the
// windows in which stillness is measured.
const longestChangeOfFile = 10 * time.Second

// A stillTime is some time in which a file shows its device at rest.
type stillTime struct {
	user string
	span // by the date; its state is notWorn if its file alone shows that, and else stillEnd
}

// stillTimes gives those of a trial with dates.
func stillTimes(t Trial, file int) (all []stillTime) {
	add := func(state int32, periods []timeline.Period) {
		for _, p := range periods {
			start, end := t.Clock.Stamp+nanoseconds(p.Start), t.Clock.Stamp+nanoseconds(p.End)
			all = append(all, stillTime{t.User, span{start: start, end: end, state: state, file: int32(file)}})
		}
	}
	add(notWorn, t.NotWorn)
	add(stillEnd, t.StillEnds)
	return all
}

// unwornEnds gives the still ends of files that are part of an hour or more in which one user's files show nothing but rest.
func unwornEnds(all []stillTime) (ends []stillTime) {
	slices.SortFunc(all, func(a, b stillTime) int { return cmp.Or(cmp.Compare(a.user, b.user), cmp.Compare(a.start, b.start)) })
	for from, to := 0, 0; from < len(all); from = to {
		end := all[from].end
		for ; to < len(all) && all[to].user == all[from].user && all[to].start <= end+int64(longestChangeOfFile); to++ {
			end = max(end, all[to].end)
		}
		for _, one := range all[from:to] {
			if one.state == stillEnd && time.Duration(end-all[from].start).Round(time.Millisecond).Seconds() >= wear.NonWearSeconds {
				ends = append(ends, one)
			}
		}
	}
	return ends
}
