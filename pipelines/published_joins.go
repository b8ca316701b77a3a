package pipelines

// This file repeats how the DAGHAR paper's generator joins recordings in groups, for the resampler and the windows.
// That needs the whole dataset in memory.

import (
	"context"
	"slices"
	"strings"

	"daghar/internal/files/strictyaml"
	"daghar/internal/names"
	"daghar/internal/numeric/dsp"
	"daghar/internal/run/work"
	"daghar/readers"
)

// joined reads all tracks, and gives them in groups.
func (f feed) joined(ctx context.Context, job Job, j *join) (feed, error) {
	var all batch
	done := 0
	err := work.Ordered(ctx, job.Workers, f.tasks, f.collect, func(b batch) error {
		all.tracks, all.report.Files = append(all.tracks, b.tracks...), append(all.report.Files, b.report.Files...)
		(*tally)(&all.report.Notes).add(b.report.Notes...)
		done++
		job.Progress(float64(done) / float64(f.tasks))
		return nil
	})
	if err != nil {
		return feed{}, err
	}
	groups, err := j.group(all.tracks)
	all.tracks = nil
	return feed{1 + len(groups), func(i int, emit func(track) error) (readers.Report, error) {
		if i == 0 {
			return all.report, nil
		}
		group := groups[i-1]
		groups[i-1] = nil
		return readers.Report{}, emit(joinTracks(group))
	}}, err
}

func joinable(a, b *readers.Recording, place string) error {
	alike := func(c, d readers.Channel) bool { return c.Name == d.Name && c.Unit == d.Unit && c.Gravity == d.Gravity }
	if a.Rate != b.Rate || !slices.EqualFunc(a.Channels, b.Channels, alike) {
		return stepFault(place, b, "cannot be joined to %s, whose rate or channels differ (%v and %v Hz); "+
			"do not join them", a.Source, b.Rate, a.Rate)
	}
	return nil
}

// A join puts recordings with equal keys end to end, and sorts the groups by their keys.
type join struct {
	by      []string
	compare func(a, b string) int
	place   string
}

func readJoin(v strictyaml.Value) *join {
	if !v.Present() {
		return nil
	}
	m := v.Map("by", "order")
	j := &join{compare: names.Compare, place: m.Place()}
	if m.Get("order").OneOf("number", "number", "text") == "text" {
		j.compare = strings.Compare
	}
	by := m.Need("by", "[user, activity]")
	for _, key := range by.List("a list such as [user, activity]") {
		j.by = append(j.by, key.OneOf("", "user", "activity", "serial"))
	}
	if by.IsList() && (!slices.Contains(j.by, "user") || !slices.Contains(j.by, "activity")) {
		by.Faultf("a window must have one user and one activity; list both")
	}
	return j
}

func (j *join) order(a, b track) int {
	key := func(r *readers.Recording, name string) string {
		switch name {
		case "user":
			return r.User
		case "serial":
			return r.Serial
		default:
			return r.Spans[0].Activity
		}
	}
	for _, name := range j.by {
		if c := j.compare(key(a.source.Recording, name), key(b.source.Recording, name)); c != 0 {
			return c
		}
	}
	return 0
}

// group sorts the tracks into groups.
func (j *join) group(tracks []track) (groups [][]track, err error) {
	for _, t := range tracks {
		if r := t.source.Recording; len(r.Spans) != 1 || r.Spans[0].Start != 0 || dsp.Ceil(r.Spans[0].End, r.Rate) != r.Len() {
			return nil, stepFault(j.place, r, "only recordings of one activity can be joined; remove `join`")
		}
	}
	slices.SortStableFunc(tracks, j.order)
	for i, t := range tracks {
		if i == 0 || j.order(tracks[i-1], t) != 0 {
			groups = append(groups, nil)
		} else if err := joinable(tracks[i-1].source.Recording, t.source.Recording, j.place); err != nil {
			return nil, err
		}
		groups[len(groups)-1] = append(groups[len(groups)-1], t)
	}
	return groups, nil
}

func joinTracks(group []track) track {
	if len(group) == 1 {
		return group[0]
	}
	out := track{source: whole(concatenate(group, func(t track) *readers.Recording { return t.source.Recording }))}
	origin := readers.Origin{Rate: out.source.Rate, First: out.source.Origin.First}
	for _, t := range group {
		for i := range t.source.Len() {
			origin.Rows = append(origin.Rows, t.source.Origin.Row(float64(i)/origin.Rate))
		}
	}
	out.source.Origin = origin
	out.source.Spans = []readers.Span{{Activity: out.source.Spans[0].Activity, End: out.source.Seconds()}}
	for i := range group[0].views {
		r := concatenate(group, func(t track) *readers.Recording { return t.views[i] })
		r.Origin, r.Spans = origin, out.source.Spans
		out.views = append(out.views, r)
	}
	return out
}

func concatenate(group []track, pick func(track) *readers.Recording) *readers.Recording {
	out, pieces := copyOf(pick(group[0])), make([][]float64, len(group))
	for c := range out.Channels {
		for i, t := range group {
			pieces[i] = pick(t).Channels[c].Values
		}
		out.Channels[c].Values = slices.Concat(pieces...)
	}
	return out
}
