package pipeline

// This file repeats how the DAGHAR paper's generator joins recordings in groups, for the resampler and the windows.
// The groups are known only when all files have been read, so the samples wait in a spill file.

import (
	"cmp"
	"context"
	"math"
	"slices"
	"strings"

	"daghar/internal/files/spill"
	"daghar/internal/files/strictyaml"
	"daghar/internal/ingest/note"
	"daghar/internal/ingest/record"
	"daghar/internal/names"
	"daghar/internal/numeric/dsp"
	"daghar/internal/run/work"
)

// needsWholeDataset reports whether a recording's result depends on the others, so that none may be skipped or cut into chunks.
// It asks all views, so that a view has the same losses whether it is built alone or not.
func (r *Recipe) needsWholeDataset() bool {
	return r.join != nil || slices.ContainsFunc(r.views, func(v view) bool { return v.joined != nil })
}

// CanShard reports whether the recipe's files can be divided between jobs.
func (r *Recipe) CanShard() bool { return r.join == nil }

// acrossRecordings wraps the tasks in the recipe's joined filters and its join, if it has any.
func (r *Recipe) acrossRecordings(ctx context.Context, job Job, f taskList, views []view) (taskList, error) {
	if !r.needsWholeDataset() {
		return f, nil
	}
	if views != nil {
		f = f.filtered(views, job.Workers.Size())
	}
	f = f.ofPosition(r.reader.Position)
	if r.join == nil {
		return f, nil
	}
	return f.joined(ctx, job, r.join)
}

// ofPosition leaves out the recordings of other positions, which only feed a joined filter.
func (f taskList) ofPosition(position string) taskList {
	return taskList{tasks: f.tasks, run: func(i int, emit func(staged) error) (*note.Report, error) {
		return f.run(i, func(t staged) error {
			if t.source.Position != "" && t.source.Position != position {
				return nil
			}
			return emit(t)
		})
	}}
}

// joined reads all recordings, and gives them in groups.
func (f taskList) joined(ctx context.Context, job Job, j *join) (taskList, error) {
	const reading = 0.6 // of the work
	var all []spilled
	report := &note.Report{}
	file, done := &spill.File{}, 0
	err := work.Ordered(ctx, job.Workers, f.tasks, f.collect, func(b batch) error {
		for _, t := range b.recordings {
			s, err := spillSamples(t, file)
			if err = cmp.Or(j.check(t.source.Recording), err); err != nil {
				return err
			}
			all = append(all, s)
		}
		report.Append(b.report)
		done++
		job.Progress(reading*float64(done)/float64(f.tasks), "")
		return nil
	})
	groups, groupErr := j.group(all)
	run := func(i int, emit func(staged) error) (*note.Report, error) {
		if i == 0 {
			return report, nil
		}
		group := make([]staged, len(groups[i-1]))
		for k, s := range groups[i-1] {
			var err error
			if group[k], err = s.load(file); err != nil {
				return &note.Report{}, err
			}
		}
		return &note.Report{}, emit(joinGroup(group))
	}
	return taskList{tasks: 1 + len(groups), done: reading, spill: file, run: run}, cmp.Or(err, groupErr)
}

func joinable(a, b *record.Recording, place string) error {
	alike := func(c, d record.Channel) bool { return c.Name == d.Name && c.Unit == d.Unit && c.Gravity == d.Gravity }
	if a.Rate != b.Rate || !slices.EqualFunc(a.Channels, b.Channels, alike) {
		return stepFault(place, b, "cannot be joined to %s, whose rate or channels differ (%v and %v Hz); "+
			"do not join them", a.Source, b.Rate, a.Rate)
	}
	return nil
}

// A join puts recordings with equal keys end to end, and sorts the groups by their keys.
type join struct {
	by     []string
	asText bool // digits sort as other letters do
	place  string
}

func readJoin(v strictyaml.Value) *join {
	if !v.Present() {
		return nil
	}
	m := v.Map("by", "order")
	j := &join{asText: m.Get("order").OneOf("number", "number", "text") == "text", place: m.Place()}
	by := m.Need("by", "[user, activity]")
	for _, key := range by.List("a list such as [user, activity]") {
		j.by = append(j.by, key.OneOf("", "user", "activity", "serial"))
	}
	if by.IsList() && (!slices.Contains(j.by, "user") || !slices.Contains(j.by, "activity")) {
		by.Faultf("a window must have one user and one activity; list both")
	}
	return j
}

func (j *join) order(a, b spilled) int {
	key := func(r *record.Recording, name string) string {
		switch name {
		case "user":
			return r.User
		case "serial":
			return r.Serial
		default:
			return r.Spans[0].Activity
		}
	}
	compare := names.Compare
	if j.asText {
		compare = strings.Compare
	}
	for _, name := range j.by {
		if c := compare(key(a.source.Recording, name), key(b.source.Recording, name)); c != 0 {
			return c
		}
	}
	return 0
}

func (j *join) check(r *record.Recording) error {
	if len(r.Spans) != 1 || r.Spans[0].Start != 0 || dsp.Ceil(r.Spans[0].End, r.Rate) != r.Len() {
		return stepFault(j.place, r, "only recordings of one activity can be joined; remove `join`")
	}
	return nil
}

// group sorts the recordings into groups.
func (j *join) group(recordings []spilled) (groups [][]spilled, err error) {
	slices.SortStableFunc(recordings, j.order)
	for i, t := range recordings {
		if i == 0 || j.order(recordings[i-1], t) != 0 {
			groups = append(groups, nil)
		} else if err := joinable(recordings[i-1].source.Recording, t.source.Recording, j.place); err != nil {
			return nil, err
		}
		groups[len(groups)-1] = append(groups[len(groups)-1], t)
	}
	return groups, nil
}

func joinGroup(group []staged) staged {
	if len(group) == 1 {
		return group[0]
	}
	joinEach := func(pick func(staged) *record.Recording) *record.Recording {
		recordings := make([]*record.Recording, len(group))
		for i, s := range group {
			recordings[i] = pick(s)
		}
		return concatenate(recordings)
	}
	source := joinEach(func(s staged) *record.Recording { return s.source.Recording })
	origin := record.Origin{Rate: source.Rate, First: source.Origin.First}
	for _, s := range group {
		for i := range s.source.Len() {
			origin.Rows = append(origin.Rows, s.source.Origin.Row(float64(i)/origin.Rate))
		}
	}
	source.Origin, source.Spans = origin, []record.Span{{Activity: source.Spans[0].Activity, End: source.Seconds()}}
	out := staged{source: chunk{source, group[0].source.place, 0, math.Inf(1)}}
	for i := range group[0].views {
		r := joinEach(func(s staged) *record.Recording { return s.views[i] })
		r.Origin, r.Spans = origin, source.Spans
		out.views = append(out.views, r)
	}
	return out
}
