package readers

import (
	"cmp"
	"path"
	"slices"
	"sort"

	"daghar/internal/dsp"
	"daghar/internal/gauge"
	"daghar/internal/layout"
	"daghar/internal/names"
	"daghar/internal/source"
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
	label
	raw     []*stream // in the order of the sensors
	streams []*stream // the same, mended
	sensors []layout.Sensor
	lead    *load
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
	all, err := s.loadSeries(t, 0)
	for _, one := range all {
		if s.Observe != nil {
			s.traceSeries(t, one, rate)
		} else {
			s.warnIfOdd(one)
		}
		err = cmp.Or(err, s.emitSeries(t, one, rate, labels))
	}
	return err
}

// loadSeries reads a take and divides it. The limit is that of load.
func (s *session) loadSeries(t take, limit int) (all []series, err error) {
	inputs, err := t.inputs(s)
	loads := make([]*load, len(inputs))
	for i := 0; i < len(inputs) && err == nil; i++ {
		loads[i], err = s.load(inputs[i], i == 0, limit)
	}
	if err != nil || len(loads) == 0 {
		return nil, err
	}
	if loads[0].rows < 2 {
		s.leaveOut(tooFewRows, 1, t.file, 0)
		return nil, nil
	}
	// Files that both name the activity may start their clocks anew with each, so they are paired by it.
	byActivity := len(loads) > 1 && !slices.ContainsFunc(loads, func(ld *load) bool { return !ld.hasActivity })
	index := map[label]int{}
	for i, ld := range loads {
		owners, rows := ld.owners(byActivity)
		for k, owner := range owners {
			key := label{owner.user, plainName(owner.trial), names.Fold(owner.activity)}
			if i == 0 {
				index[key], all = len(all), append(all, series{label: owner, lead: ld})
			}
			if at, found := index[key]; found {
				s.extend(&all[at], ld, rows[k])
			} else {
				s.leaveOut(unpaired, len(rows[k]), ld.file, ld.streams[0].line(rows[k][0]))
			}
		}
	}
	return s.named(t, all, inputs), nil
}

// owners gives the rows of each user and trial, as they first appear.
func (ld *load) owners(byActivity bool) (owners []label, rows [][]int) {
	index := map[label]int{}
	for i, p := range ld.passages {
		if !byActivity {
			p.activity = ""
		}
		key, end := label{p.user, plainName(p.trial), names.Fold(p.activity)}, ld.rows
		if i+1 < len(ld.passages) {
			end = ld.passages[i+1].first
		}
		if _, known := index[key]; !known {
			index[key], owners, rows = len(owners), append(owners, p.label), append(rows, nil)
		}
		list := slices.Grow(rows[index[key]], end-p.first)
		for row := p.first; row < end; row++ {
			list = append(list, row)
		}
		rows[index[key]] = list
	}
	return owners, rows
}

func (s *session) extend(one *series, ld *load, rows []int) {
	one.sensors = append(one.sensors, ld.sensors...)
	for _, whole := range ld.streams {
		for _, st := range s.apart(whole.pick(rows), ld.held) {
			one.raw, one.streams = append(one.raw, st), append(one.streams, s.mend(st))
		}
	}
}

// named fills in what the path or the recipe says, and leaves out the series that lack a user or a sensor.
func (s *session) named(t take, all []series, inputs []input) (sound []series) {
	sensors := 0
	for _, in := range inputs {
		sensors += len(in.sensors)
	}
	for _, one := range all {
		one.user = cmp.Or(one.user, t.User, s.Layout.User.Value)
		one.trial = cmp.Or(one.trial, t.Trial, s.Layout.Trial.Value, t.ownName, "1")
		switch st := one.streams[0]; {
		case len(st.rows) == 0:
		case one.user == "":
			s.leaveOut(ownerless, len(st.rows), st.file, st.line(st.rows[0]))
		case len(one.sensors) < sensors:
			s.leaveOut(unpaired, len(st.rows), st.file, st.line(st.rows[0]))
		default:
			sound = append(sound, one)
		}
	}
	return sound
}

func (s *session) emitSeries(t take, one series, rate float64, labels intervals) error {
	gap, first := s.Layout.Gap, one.streams[0]
	if one.sensors[0].Clock == nil {
		gap = 1.5 / rate
	}
	sensors := make([][][]run, len(one.streams))
	for i, st := range one.streams {
		runs := s.runs(st, first.stamps[0], gap)
		for k := range runs {
			runs[k].rate = gauge.Rate(runs[k].times)
			runs[k].beyond = 0.5 / runs[k].rate
		}
		if sensors[i] = epochs(runs, gap); len(sensors[i]) != len(sensors[0]) {
			loss := unevenJumps
			if min(len(sensors[i]), len(sensors[0])) == 0 {
				loss = oneSensorRan
			}
			s.leaveOut(loss, len(first.rows), first.file, 0)
			return nil
		}
	}
	for epoch := range sensors[0] {
		runs := make([][]run, len(sensors))
		for i := range sensors {
			runs[i] = sensors[i][epoch]
		}
		if err := s.align(runs, rate, func(st stretch) error { return s.emitStretch(t, one, st, rate, labels) }); err != nil {
			return err
		}
	}
	return nil
}

func (s *session) emitStretch(t take, one series, st stretch, rate float64, labels intervals) (err error) {
	name := layout.Unzipped(one.lead.file.Path)[0]
	r := &Recording{
		User: one.user, Serial: one.trial, Source: path.Join(path.Base(path.Dir(name)), path.Base(name)), Rate: rate,
		Origin: Origin{Rate: rate, First: st.rows[0], Rows: st.rows},
	}
	for i, sensor := range one.sensors {
		for _, channel := range triad(Sensor(sensor.Name), Unit(sensor.Unit), sensor.Gravity, st.signal[3*i:]) {
			channel.Sensor = Sensor(sensor.Kind)
			r.Channels = append(r.Channels, channel)
		}
	}
	switch {
	case s.Layout.Labels != nil:
		r.Spans, err = labels.spans(r, one.streams[0].stamps[0], st.start)
	case one.lead.hasActivity:
		r.Spans = spansOf(one.lead.passages, st, r)
	default:
		r.labelled(cmp.Or(t.Activity, s.Layout.Activity.Value))
	}
	if r.Spans = s.respelled(r.Spans); t.finish != nil {
		t.finish(r)
	}
	if err != nil {
		return err
	}
	return s.emit(r)
}

// spansOf gives the spans of a recording from the labels of its rows. One ends midway between two samples.
func spansOf(passages []passage, st stretch, r *Recording) (spans []Span) {
	rows, times := st.lead.rows, st.lead.times
	boundary := func(i int) float64 {
		switch i {
		case 0:
			return 0
		case len(rows):
			return r.Seconds()
		}
		return float64(min(max(dsp.Ceil((times[i-1]+times[i])/2-st.start, r.Rate), 0), r.Len())) / r.Rate
	}
	for i := sort.SearchInts(rows, st.rows[0]); i < len(rows) && boundary(i) < r.Seconds(); {
		next, end := sort.Search(len(passages), func(k int) bool { return passages[k].first > rows[i] }), len(rows)
		if next < len(passages) {
			end = sort.SearchInts(rows, passages[next].first)
		}
		spans, i = append(spans, Span{passages[next-1].activity, boundary(i), boundary(end)}), end
	}
	return spans
}

// respelled spells activities as the recipe does, or else in lower case. It joins neighbours that are then the same,
// and drops those with no name or no length.
func (s *session) respelled(spans []Span) (out []Span) {
	for _, span := range spans {
		if i := names.Index(s.Layout.Spellings, span.Activity); i >= 0 {
			span.Activity = s.Layout.Spellings[i]
		} else {
			span.Activity = names.Fold(span.Activity)
		}
		switch last := len(out) - 1; {
		case span.Activity == "" || span.End <= span.Start:
		case last >= 0 && out[last].Activity == span.Activity && out[last].End >= span.Start:
			out[last].End = max(out[last].End, span.End)
		default:
			out = append(out, span)
		}
	}
	return out
}
