package formats

import (
	"cmp"
	"errors"
	"path"
	"slices"

	"daghar/internal/files/source"
	"daghar/internal/ingest/layout"
	"daghar/internal/ingest/note"
	"daghar/internal/ingest/stream"
	"daghar/internal/names"
)

// A fileSet is the files of a layout that were recorded together: one table, one for each sensor, or an app's export.
type fileSet struct {
	layout.Names
	file    *source.File // that stands for it
	ownName string       // its trial, if nothing else gives one; may be empty
	inputs  func(*session) ([]input, error)
	// read yields its trials, if it is no set of tables.
	read func(*session, fileSet, intervals) error
}

// batchesOf makes a batch of each set that is wanted.
func (l *listing) batchesOf(sets []fileSet, files []labelFile) (batches []Batch) {
	labels, spec := l.intervalsOf(files, sets), l.Layout
	for _, set := range sets {
		if lacking := l.Layout.Complete(&set.Names, set.file.Path); lacking != "" {
			l.report.Add(note.Of(note.WordlessFile, 1).About(lacking, "").At(set.file.String(), 0))
			continue
		}
		if activity := cmp.Or(set.Activity, l.Layout.Activity.Value); activity != "" && !l.Wants(activity) {
			l.leaveOut(note.UnwantedFile, 1, set.file)
			continue
		}
		batches = append(batches, batch(func(s *session) error {
			s.Layout = spec
			return s.readOrSkip(set, labels)
		}))
	}
	return batches
}

// readOrSkip tells the faults of a set's files from those of what uses its trials.
func (s *session) readOrSkip(set fileSet, labels intervals) error {
	var foreign error
	use := s.use
	s.use = func(t *stream.Trial) error {
		err := use(t)
		if _, isOverlap := errors.AsType[stream.OverlapError](err); err != nil && !isOverlap && t.Err() == nil {
			foreign = err
		}
		return err
	}
	s.expectWindowsOf(set.User, set.file)
	if set.read == nil {
		set.read = (*session).readFileSet
	}
	err := set.read(s, set, labels)
	if foreign != nil {
		return foreign
	}
	return s.skipFault(note.UnreadableFile, set.file, err)
}

// expectWindowsOf warns of a user, unless a window is cut from any of their files.
func (s *session) expectWindowsOf(user string, f *source.File) {
	if user != "" {
		s.report.Doubt(note.UserKey(user), note.Of(note.WindowlessUser, 1).About(user, "").At(f.String(), 0))
	}
}

// readFileSet yields a trial for each user and trial of the set's first table.
func (s *session) readFileSet(set fileSet, labels intervals) error {
	tables, err := s.openFileSet(set)
	if err != nil || tables == nil {
		return err
	}
	lead := tables[0]
	for lead.rows < 2 && lead.ReadMore() {
		continue
	}
	if lead.rows < 2 && lead.Err() == nil {
		s.leaveOut(note.TooFewRows, 1, set.file)
		defer s.report.LeaveRest(note.TooFewRows)
	}
	for i := 0; lead.rows >= 2 && lead.group(i) != nil; i++ {
		if t := s.trialOf(set, lead.groups[i], tables, labels); t != nil {
			if err := s.yield(t); err != nil {
				return err
			}
		}
	}
	for _, table := range tables {
		if err := table.readAll(); err != nil {
			return err
		}
		for _, g := range table.groups {
			if lead.rows >= 2 && !g.isTaken {
				s.leaveOutGroup(note.UnpairedRow, g)
			}
		}
	}
	return nil
}

func (s *session) openFileSet(set fileSet) (tables []*groupReader, err error) {
	inputs, err := set.inputs(s)
	if err != nil {
		return nil, err
	}
	// Files that all name the activity may start their clocks anew with each, so they are paired by it.
	byActivity := len(inputs) > 1 && s.Layout.Activity.Column.Name != "" && s.Layout.Activity.Files == nil &&
		!slices.ContainsFunc(inputs[1:], s.lacksActivity)
	for i, in := range inputs {
		in.dialect.Lenient, in.byActivity, in.leadFile = s.Layout.Lenient, byActivity, set.file.Path
		if in.labels = [3]layout.Column{s.Layout.User.Column, s.Layout.Trial.Column}; i == 0 && in.activityFile == nil || byActivity {
			in.labels[2] = s.Layout.Activity.Column
		}
		table, err := s.readGroups(in)
		if err != nil {
			return nil, err
		}
		tables = append(tables, table)
	}
	return tables, nil
}

// lacksActivity leaves the faults of the file to its reading.
func (s *session) lacksActivity(in input) bool {
	h, _ := s.readHeader(in.file)
	return !slices.Contains(h.names, layout.Bare(s.Layout.Activity.Column.Name))
}

// trialNamed starts a trial of a file, with what its rows, its path or else the recipe say of it.
func (s *session) trialNamed(set fileSet, rows label, f *source.File) *stream.Trial {
	spec, name := s.Layout, names.Normal(layout.Unzipped(f.Path)[0])
	return &stream.Trial{
		User: cmp.Or(rows.user, set.User, spec.User.Value), Serial: cmp.Or(rows.trial, set.Trial, spec.Trial.Value,
			names.Normal(set.ownName), "1"),
		Source: path.Join(path.Base(path.Dir(name)), path.Base(name)), Rate: s.Rate, Gap: spec.Gap, Care: spec.Care,
	}
}

// trialOf fills in what the path or the recipe says of a group. It leaves out one that lacks a user or a sensor, and gives nil.
func (s *session) trialOf(set fileSet, lead *group, tables []*groupReader, labels intervals) *stream.Trial {
	spec, t := s.Layout, s.trialNamed(set, lead.label, tables[0].file)
	if t.User == "" {
		s.leaveOutGroup(note.OwnerlessRow, lead)
		return nil
	}
	s.expectWindowsOf(lead.user, set.file)
	if slices.ContainsFunc(tables, func(table *groupReader) bool { return table.find(lead.label) == nil }) {
		s.leaveOutGroup(note.UnpairedRow, lead)
		return nil
	}
	for _, table := range tables {
		g := table.find(lead.label)
		g.isTaken = true
		for _, whole := range g.streams {
			t.Streams = append(t.Streams, s.separate(whole, table.repeats)...)
		}
		keepsStamps := func(s layout.Sensor) bool { return s.Clock != nil && s.Clock.Keep }
		t.KeepStamps = t.KeepStamps || slices.ContainsFunc(table.sensors, keepsStamps)
	}
	t.Dating, t.Restarts = &lead.dating, tables[0].restarts
	if clock := tables[0].sensors[0].Clock; clock == nil && tables[0].rowRate == 0 || clock != nil && clock.GapsOnly {
		t.Timing = stream.Even
	}
	switch {
	case spec.Labels != nil && spec.Labels.Start.Unit == layout.Row:
		t.Labels = s.labelsByRow(labels.of(t, set), tables[0])
	case spec.Labels != nil:
		t.Intervals = labels.of(t, set)
	case spec.Activity.Column.Given():
		t.Labels = &lead.activities
	default:
		t.Labels = stream.Labelled(s.spelled(cmp.Or(set.Activity, spec.Activity.Value)))
	}
	return t
}

// leaveOutGroup notes that a group's rows are left out. Those of its first stream are counted.
func (s *session) leaveOutGroup(kind note.Kind, g *group) {
	g.isTaken = true
	LeaveOut(s.report, kind, g.streams[0])
	for _, other := range g.streams[1:] {
		other.LeaveOut(kind, s.report)
	}
}

// spelled gives an activity as the recipe spells it, or else in lower case.
func (o Options) spelled(activity string) string {
	folded := names.Fold(activity)
	if o.Layout != nil {
		return cmp.Or(o.Layout.Spellings[folded], folded)
	}
	return folded
}
