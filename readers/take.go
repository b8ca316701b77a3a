package readers

import (
	"cmp"
	"slices"

	"daghar/internal/files/delimited"
	"daghar/internal/files/source"
	"daghar/internal/ingest/layout"
)

// A take is the files that were recorded together: one table, one for each sensor, or an app's export.
type take struct {
	layout.Names
	file    *source.File // that stands for it
	ownName string       // its trial, if nothing else gives one; may be empty
	inputs  func(*session) ([]input, error)
	finish  func(*Recording) // may be nil
}

// A series is the samples of a take that belong to one user and trial.
type series struct {
	user, trial string
	lead        *portion
	tracks      []track // in the order of the sensors
}

var (
	tooFewRows  = Note{Unit: "span", Reason: "too short for a window"}
	ownerless   = Note{Unit: "row", Reason: "with no user", Remedy: "fill in their user"}
	unpaired    = Note{Unit: "row", Reason: "for which the other sensor's file has nothing", Remedy: "add its rows, or remove these"}
	unevenJumps = Note{
		Unit: "row", Reason: "whose sensors' clocks jump back a different number of times",
		Remedy: "they cannot be paired, so give each trial its own files or a `trial` column",
	}
)

// batchesOf surveys the takes, and makes a batch of each that is wanted.
func (l *listing) batchesOf(takes []take, labels intervals) (batches []batch, err error) {
	takes = slices.DeleteFunc(takes, func(t take) bool {
		activity := cmp.Or(t.Activity, l.Layout.Activity.Value)
		if activity == "" || l.wants(activity) {
			return false
		}
		l.leaveOut(unwantedFile, 1, t.file, 0)
		return true
	})
	rate, err := l.survey(takes)
	for _, t := range takes {
		batches = append(batches, func(s *session) error { return s.readTake(t, rate, labels) })
	}
	return batches, err
}

func (s *session) readTake(t take, rate float64, labels intervals) error {
	l := &loader{session: s}
	defer l.shelf.close()
	all, err := l.loadSeries(t)
	for i := 0; i < len(all) && err == nil; i++ {
		e := &emitter{session: s, take: t, series: all[i], rate: rate, labels: labels}
		err = s.inBlocks(all[i].tracks, e.emitBlock)
	}
	return err
}

// loadSeries reads a take and divides it.
func (l *loader) loadSeries(t take) (all []series, err error) {
	inputs, err := t.inputs(l.session)
	// Files that all name the activity may start their clocks anew with each, so they are paired by it.
	l.byActivity = len(inputs) > 1 && l.Layout.Activity.Column.Given() && !slices.ContainsFunc(inputs[1:], l.lacksActivity)
	loads := make([]*load, len(inputs))
	for i := 0; i < len(inputs) && err == nil; i++ {
		loads[i], err = l.load(inputs[i], i == 0)
	}
	if err != nil || len(loads) == 0 {
		return nil, err
	}
	if loads[0].rows < 2 {
		l.leaveOut(tooFewRows, 1, t.file, 0)
		return nil, nil
	}
	for _, lead := range loads[0].portions {
		if one, ok := l.seriesOf(t, lead, loads); ok {
			all = append(all, one)
		}
	}
	for _, ld := range loads[1:] {
		for _, p := range ld.portions {
			if loads[0].index[p.key()] == nil {
				l.leaveOutPortion(unpaired, p)
			}
		}
	}
	return all, nil
}

// lacksActivity leaves the faults of the file to its reading.
func (s *session) lacksActivity(in input) bool {
	found, c := false, s.Layout.Activity.Column
	_ = s.scan(in.file, delimited.Layout{}, func(t *delimited.Table) error {
		found = c.Name != "" && has(t, c)
		return errEnough
	})
	return !found
}

// seriesOf fills in what the path or the recipe says. It leaves out a series that lacks a user or a sensor.
func (s *session) seriesOf(t take, lead *portion, loads []*load) (one series, ok bool) {
	one.lead, one.user = lead, cmp.Or(lead.user, t.User, s.Layout.User.Value)
	if one.trial = cmp.Or(lead.trial, t.Trial, s.Layout.Trial.Value, t.ownName, "1"); one.user == "" {
		s.leaveOutPortion(ownerless, lead)
		return one, false
	}
	for _, ld := range loads {
		p := ld.index[lead.key()]
		if p == nil {
			s.leaveOutPortion(unpaired, lead)
			return one, false
		}
		for _, tape := range p.tapes {
			one.tracks = append(one.tracks, track{tape, ld.repeats})
		}
	}
	return one, true
}

func (s *session) leaveOutPortion(loss Note, p *portion) {
	form := p.tapes[0].form
	s.leaveOut(loss, p.tapes[0].len, form.file, form.line(p.passages[0].first))
}
