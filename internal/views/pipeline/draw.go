package pipeline

import (
	"cmp"
	"errors"
	"fmt"
	"iter"

	"daghar/internal/ingest/note"
	"daghar/internal/numeric/random"
)

// A Draw is a selection whose parts list no windows. It is made from counts, and then tells of each window where it goes.
type Draw struct {
	Selection
	split   split
	series  map[Trial]*series // by user, serial and activity
	partOf  map[string]int    // by member
	placers []placer          // by part
	sizes   []int             // by part

	last       *Trial // of the window before, with its series and its part
	lastSeries *series
	lastPart   int
}

// A series is the windows of one user, serial and activity, which are numbered together.
type series struct {
	key           random.Key // from which each window's is made
	class         int
	tally         int // the latest
	count, placed int
}

func seriesName(t *Trial) Trial { return Trial{User: t.User, Serial: t.Serial, Activity: t.Activity} }

// tallies count the windows of each trial, in the order in which the trials appear. A tally's windows are numbered in a row.
type tallies struct {
	firsts []Window // the first window of each
	counts []int
	total  int
}

// Draw is Select for windows that do not fit in memory. It goes through them once, in place of those of the index, and keeps a
// count for each trial.
func (r *Recipe) Draw(index *Index, windows iter.Seq[Window]) (*Draw, error) {
	if err := cmp.Or(r.check(), required(index != nil, "the index"), required(windows != nil, "windows")); err != nil {
		return nil, err
	}
	d := &Draw{split: r.split, series: map[Trial]*series{}}
	t, err := d.count(windows)
	if err != nil {
		return nil, err
	}
	lost := r.labels.settle(&index.Report, t.firsts)
	if t.total == 0 {
		return nil, fmt.Errorf("%s: no window was found%s; check `reader`, `relabel` and `slice` in the recipe", r.name, because(lost))
	}
	classes, unused := r.labels.assign(t.firsts)
	lost = append(lost, r.labels.noteUnused(unused, index.Doubts, t.firsts), lookAlikes(t.firsts))

	if d.Parts, d.partOf, err = r.split.divide(t, classes); err != nil {
		return nil, fmt.Errorf("%s: %w", r.name, err)
	}
	dropped := note.Of(note.Unbalanced, t.total)
	for _, part := range d.byPartAndClass(t) {
		size, place := r.balance.apply(part, r.split.seed)
		d.sizes, d.placers, dropped.Count = append(d.sizes, size), append(d.placers, place), dropped.Count-size
	}
	if r.reader.Layout != nil && 2*dropped.Count > t.total {
		dropped.Kind, dropped.Amount = note.MostlyUnbalanced, float64(100*dropped.Count/t.total)
	}
	var all note.Report
	all.Add(append(lost, sharedUsers(d.Parts), dropped)...)
	d.Classes, d.Notes = classes, all.Notes
	return d, nil
}

func (d *Draw) count(windows iter.Seq[Window]) (t tallies, err error) {
	var last *Trial
	var s *series
	for w := range windows {
		if w.Trial == nil {
			return t, errors.New("a window has no Trial; get the windows from Cut")
		}
		if w.Trial != last {
			if last, s = w.Trial, d.series[seriesName(w.Trial)]; s == nil {
				s = &series{key: random.Seed(uint64(d.split.seed)).Text("balance").Text(w.User).Text(w.Serial).Text(w.Activity)}
				d.series[seriesName(w.Trial)] = s
			}
			if s.count == 0 || *t.firsts[s.tally].Trial != *w.Trial {
				trial := *w.Trial
				s.tally, t.firsts, t.counts = len(t.counts), append(t.firsts, Window{Trial: &trial, Number: s.count}), append(t.counts, 0)
			}
		}
		s.count++
		t.counts[s.tally]++
		t.total++
	}
	return t, nil
}

// byPartAndClass gives each part's classes as they first appear, and each series its class.
func (d *Draw) byPartAndClass(t tallies) [][]classWindows {
	parts, at := make([][]classWindows, len(d.Parts)), map[[2]int]int{}
	for i, w := range t.firsts {
		s, part := d.series[seriesName(w.Trial)], d.partOf[d.split.member(w)]
		s.class = w.Class
		if _, known := at[[2]int{part, w.Class}]; !known {
			at[[2]int{part, w.Class}], parts[part] = len(parts[part]), append(parts[part], classWindows{code: w.Class})
		}
		class := &parts[part][at[[2]int{part, w.Class}]]
		class.ranges, class.count = append(class.ranges, numberRange{s.key, w.Number, t.counts[i]}), class.count+t.counts[i]
	}
	return parts
}

// Len is the number of windows that a part keeps.
func (d *Draw) Len(part int) int {
	if d == nil || part < 0 || part >= len(d.sizes) {
		return 0
	}
	return d.sizes[part]
}

// Place takes each of the windows that were counted, in their order. It sets the window's Number and Class, and gives its part
// and its row in that part's file. The row is -1 if the balance leaves the window out, or if it was not counted.
func (d *Draw) Place(w *Window) (part, row int) {
	if d == nil || w == nil || w.Trial == nil {
		return 0, -1
	}
	if w.Trial != d.last {
		part, known := d.partOf[d.split.member(*w)]
		if d.last, d.lastSeries, d.lastPart = w.Trial, d.series[seriesName(w.Trial)], part; !known {
			d.lastSeries = nil
		}
	}
	s := d.lastSeries
	if s == nil || s.placed == s.count {
		return 0, -1
	}
	w.Number, w.Class = s.placed, s.class
	s.placed++
	if row = d.placers[d.lastPart](w.Class, s.key.Int(int64(w.Number))); row >= d.sizes[d.lastPart] {
		return 0, -1
	}
	return d.lastPart, row
}
