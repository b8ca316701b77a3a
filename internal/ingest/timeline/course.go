package timeline

import (
	"cmp"
	"math"
	"slices"
	"sort"

	"daghar/internal/ingest/measure"
	"daghar/internal/ingest/note"
	"daghar/internal/ingest/record"
	"daghar/internal/ingest/stream"
)

// A course is the time that a stream's rows cover, whether they are kept or not.
type course struct {
	begun   bool
	origin  int64   // the stamp of the trial's first row
	top     stretch // of the first section
	passes  []pass
	repeats []stretch // of the trial's Repeats
	ignored int64     // the last stamp so far, if rows give the time
}

// A pass is a stretch in which the clock runs on, perhaps with gaps.
type pass struct {
	stretch
	number int // how often the clock has been set back before it
}

// longestAbsence is the longest gap that a file still covers. After a longer one, its clock has more likely been set.
const longestAbsence = 30 * 86400e9

// followClock extends the course by a section's own rows.
func (r *repairer) followClock(s *section) {
	step := nanoseconds(1 / r.rate)
	stride := 1
	if s.Stamps == nil || s.isRegular {
		stride = max(s.own-1, 1) // the first and the last row tell all
	}
	c := &r.course
	for i := 0; i < s.own; i += stride {
		if s.Stamps != nil && s.Stamps[i] == stream.NoStamp {
			continue
		}
		row, stamp := s.Row(i), r.stampOf(s.Chunk, i)
		if !c.begun {
			r.beginCourse(s, i)
			c.passes = []pass{{stretch: stretch{s.Row(0), row, c.origin, stamp}}}
		}
		last := &c.passes[len(c.passes)-1]
		switch {
		case isBefore(stamp, last.end-step, r.gap) && !r.neverGoesBack():
			c.passes = append(c.passes, pass{stretch{row, row, stamp, stamp + step}, last.number + 1})
		case isBefore(last.end, stamp, longestAbsence) && (i == 0 || stride == 1):
			c.passes = append(c.passes, pass{stretch{row, row, stamp, stamp + step}, last.number})
		default:
			last.lastRow, last.end = row, max(last.end, stamp+step)
		}
	}
	r.followRepeats(s)
}

// beginCourse finds the time of the first row, given the first row that has a sound stamp. The rows before that one are taken to
// be as far apart as those after it.
func (r *repairer) beginCourse(s *section, first int) {
	const rowsForRate, longestLead = 1000, 86400e9
	c := &r.course
	c.begun, c.top = true, r.stretchOf(s.Part(first, s.own))
	switch {
	case s.Stamps == nil:
		c.origin = 0
	case r.in.Start != nil && *r.in.Start <= s.Stamps[first] && !isBefore(*r.in.Start, s.Stamps[first], longestLead):
		c.origin = *r.in.Start
	case first == 0:
		c.origin = s.Stamps[0]
	default:
		times := slices.DeleteFunc(s.Part(first, min(first+rowsForRate, s.Len())).Times(s.Stamps[first]), math.IsNaN)
		c.origin = s.Stamps[first] - nanoseconds(float64(first)/cmp.Or(measure.Rate(times), r.rate))
	}
	r.latest = c.origin
}

// followRepeats finds the times of the rows that an earlier trial holds too.
func (r *repairer) followRepeats(s *section) {
	for _, rows := range r.trial.Repeats {
		from := sort.Search(s.own, func(i int) bool { return s.Row(i) >= rows[0] })
		to := sort.Search(s.own, func(i int) bool { return s.Row(i) > rows[1] })
		if from < to {
			r.course.repeats = append(r.course.repeats, r.stretchOf(s.Part(from, to)))
		}
	}
}

// passOf tells how often the clock has been set back before a data row.
func (c *course) passOf(row int) int {
	later := sort.Search(len(c.passes), func(i int) bool { return c.passes[i].firstRow > row })
	if later == 0 {
		return 0
	}
	return c.passes[later-1].number
}

// ignoreClock notes the odd stamps of rows that count as evenly spaced. It removes the stamps if even their jumps do not count.
func (r *repairer) ignoreClock(s *section) {
	if !r.course.begun {
		r.course.ignored = stream.NoStamp
	}
	for i := 0; i < s.own && s.Stamps != nil; i++ {
		before, stamp := r.course.ignored, s.Stamps[i]
		if stamp == stream.NoStamp {
			continue
		}
		r.course.ignored = stamp
		if before == stream.NoStamp || stamp > before && !isBefore(before, stamp, r.gap) {
			continue
		}
		row := s.Part(i, i+1)
		if r.trial.Timing == stream.Counted {
			row.Stamps = nil
		}
		if stamp <= before && !isBefore(stamp, before, r.gap) {
			r.keep(note.IgnoredStamp, row, 0)
		} else if r.trial.Timing == stream.Counted {
			r.keep(note.IgnoredJump, row, math.Abs(stream.Seconds(stamp, before)))
		}
	}
	if r.trial.Timing == stream.Counted {
		s.Stamps = nil
	}
}

// A Coverage is the time that a trial's files cover, whatever became of their rows.
type Coverage struct {
	File, User string
	Stamp      int64        // of the trial's first row, as the origins of its recordings have it
	Clock      record.Clock // of that row
	Covered    []Period
	NotWorn    []Period // whether it was left out or not
	StillEnds  []Period // at the trial's start and end, which are too short for non-wear unless another file continues them
	Repeated   []Period // which an earlier trial of the user holds too
}

// A Period is a time within a trial.
type Period struct {
	Pass       int     // how often the clock has been set back before it
	Start, End float64 // seconds from the trial's first row
}

// coverage is known once all streams have been read.
func (t *timeline) coverage() Coverage {
	lead := t.cursors[0]
	all := Coverage{File: lead.in.File, User: t.User, Stamp: t.origin, Clock: t.clock()}
	periodOf := func(c *cursor, s stretch) Period {
		r := s.since(c.zero)
		return Period{c.course.passOf(s.firstRow), r.Start, r.End}
	}
	for _, s := range lead.course.repeats {
		all.Repeated = append(all.Repeated, periodOf(lead, s))
	}
	for _, c := range t.cursors {
		for _, s := range c.watch.notWorn {
			all.NotWorn = append(all.NotWorn, periodOf(c, s))
		}
		for _, s := range c.watch.stillEnds {
			all.StillEnds = append(all.StillEnds, periodOf(c, s))
		}
		for i := 0; i < len(c.course.passes) && !c.in.IsHeld(); i++ {
			all.Covered = append(all.Covered, periodOf(c, c.course.passes[i].stretch))
		}
	}
	return all
}
