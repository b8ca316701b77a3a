package readers

import (
	"cmp"
	"math"
	"path"

	"daghar/internal/ingest/layout"
	"daghar/internal/ingest/measure"
)

// An emitter turns the blocks of a series into recordings.
type emitter struct {
	*session
	take take
	series
	rate   float64
	labels intervals

	started bool
	origin  int64 // the first stamp, from which times count
	sweep   sweep
}

func (e *emitter) emitBlock(b block) error {
	if len(b.mended[0].rows) == 0 {
		return nil
	}
	if e.Observe != nil {
		e.trace(b)
	} else if !e.started {
		e.warnIfOdd(b)
	}
	if !e.started {
		e.started, e.origin = true, b.mended[0].stamps[0]
	}
	edges := (&stream{stamps: []int64{b.from, b.to}}).seconds(e.origin)
	if e.sweep = (sweep{from: edges[0], to: edges[1], begun: e.sweep.passed}); b.from == math.MinInt64 {
		e.sweep.from = math.Inf(-1)
	}
	var sensors []layout.Sensor
	for _, st := range b.mended {
		sensors = append(sensors, st.sensors...)
	}
	for _, runs := range e.runsByEpoch(b) {
		if err := e.align(runs, e.rate, &e.sweep, func(st stretch) error { return e.emitStretch(st, sensors) }); err != nil {
			return err
		}
	}
	return nil
}

// runsByEpoch gives the runs of each stream, for each time that the clocks were set. It gives none if they disagree.
func (e *emitter) runsByEpoch(b block) (all [][][]run) {
	gap, lead := e.Layout.Gap, b.mended[0]
	if lead.sensors[0].Clock == nil {
		gap = 1.5 / e.rate
	}
	for i, st := range b.mended {
		runs := e.runs(st, e.origin, gap)
		for k := 0; k < len(runs) && !st.isHeld(); k++ {
			runs[k].rate = measure.Rate(runs[k].times)
			runs[k].beyond = 0.5 / runs[k].rate
		}
		own := epochs(runs, gap)
		if i == 0 {
			all = make([][][]run, len(own))
		}
		if len(own) != len(all) && (!st.isHeld() || runs == nil) {
			loss := unevenJumps
			if min(len(own), len(all)) == 0 {
				loss = oneSensorRan
			}
			from, to := lead.own(lead.rows)
			e.leaveOut(loss, to-from, lead.file, 0)
			return nil
		}
		for k := range all {
			all[k] = append(all[k], own[min(k, len(own)-1)])
		}
	}
	return all
}

func (e *emitter) emitStretch(st stretch, sensors []layout.Sensor) (err error) {
	name := layout.Unzipped(st.lead.of.file.Path)[0]
	r := &Recording{
		User: e.user, Serial: e.trial, Source: path.Join(path.Base(path.Dir(name)), path.Base(name)), Rate: e.rate,
		Origin: Origin{Rate: e.rate, First: st.rows[0], Rows: st.rows}, Offset: st.offset, Continues: st.continues,
	}
	for _, s := range sensors {
		for i := range s.Columns {
			r.Channels = append(r.Channels, Channel{s.Channel(i), Sensor(s.Kind), Unit(s.Unit), s.Gravity, st.signal[len(r.Channels)]})
		}
	}
	switch {
	case e.Layout.Labels != nil:
		r.Spans, err = e.labels.spans(r, e.origin, st.start)
	case e.Layout.Activity.Column.Given():
		r.Spans = spansOf(e.lead.passages, st, r)
	default:
		r.labelled(cmp.Or(e.take.Activity, e.Layout.Activity.Value))
	}
	if r.Spans = e.respelled(r.Spans); e.take.finish != nil {
		e.take.finish(r)
	}
	if err != nil {
		return err
	}
	return e.emit(r)
}
