package readers

// This file holds what the readers do only to repeat the generator of the DAGHAR paper, faults included.

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"daghar/internal/ingest/trace"
	"daghar/internal/numeric/dsp"
)

var (
	incompleteFile     = Note{Unit: "file", Reason: trace.MissingValue, Remedy: "the default profile keeps its other rows"}
	incompleteInterval = Note{Unit: "span", Reason: trace.MissingValue, Remedy: "the default profile keeps its other rows"}
	outsideIntervals   = Note{Unit: "row", Reason: "outside any labelled span"}
)

// lacksValue reports whether a value of the sheets is missing between two rows, and if so counts one loss.
func (s *session) lacksValue(loss Note, from, to int, sheets ...sheet) bool {
	for _, sh := range sheets {
		rows := sh.incompleteRows(to)
		if i, _ := slices.BinarySearch(rows, from); i < len(rows) {
			s.leaveOut(loss, 1, sh.file, sh.line(rows[i]))
			return true
		}
	}
	return false
}

// emitPublishedFile emits a whole file in single precision, or nothing if it lacks a value.
func (s *session) emitPublishedFile(r *Recording, sh sheet) error {
	if r.Len() == 0 || s.lacksValue(incompleteFile, 0, r.Len(), sh) {
		return nil
	}
	roundToSingle(r)
	return s.emit(r.part(0, r.Len()))
}

func roundToSingle(r *Recording) {
	for _, c := range r.Channels {
		for i, v := range c.Values {
			c.Values[i] = float64(float32(v))
		}
	}
}

// emitPublishedIntervals emits each interval of a UCI experiment alone. It starts a row late and ends two rows late.
func (s *session) emitPublishedIntervals(r *Recording, intervals []interval, sheets ...sheet) error {
	covered := make([]bool, r.Len())
	for _, in := range intervals {
		from, to := in.first, min(in.last+2, r.Len())
		for row := from; row < to; row++ {
			covered[row] = true
		}
		if from == to || s.lacksValue(incompleteInterval, from, to, sheets...) {
			continue
		}
		if err := s.emit(r.part(from, to).labelled(in.activity)); err != nil {
			return err
		}
	}
	s.leaveOut(outsideIntervals, len(slices.DeleteFunc(covered, func(c bool) bool { return c })), sheets[0].file, 0)
	return nil
}

// publishedPositions gives the RealWorld positions that the generator filters as one signal with the given one.
func publishedPositions(position string) []string {
	if together := []string{"thigh", "upperarm", "waist"}; slices.Contains(together, position) {
		return together
	}
	return []string{position}
}

// emitPublishedPosition emits a RealWorld file. One of another position has no span: it only feeds the joined filter.
func (s *session) emitPublishedPosition(r *Recording, sheets ...sheet) error {
	if s.lacksValue(incompleteFile, 0, r.Len(), sheets...) {
		return nil
	}
	if r.Serial = "1"; r.Position != s.Position {
		r.Spans = nil
	}
	return s.emit(r)
}

// readPublishedWISDM emits every activity of the last of the pairs.
func readPublishedWISDM(s *session, pairs []pair) error {
	p := pairs[len(pairs)-1]
	accel, gyro, err := readWISDMPair(s, p)
	if err != nil {
		return err
	}
	var latest *Recording
	for activity := range strings.SplitSeq(wisdmActivities, "") {
		switch a, g := accel[activity], gyro[activity]; {
		case a != nil && g != nil:
			if latest, err = splineApart(s, p, a, g); err != nil {
				return err
			}
		case latest == nil && len(pairs) > 1: // the activity read before is the last of the user before
			before := &session{Options: s.Options, emit: func(r *Recording) error { latest = r; return nil }}
			before.Wanted, before.Observe = nil, nil
			if err := readPublishedWISDM(before, pairs[:len(pairs)-1]); err != nil {
				return err
			}
		}
		if !s.wantsBoth(activity, accel[activity], gyro[activity]) && !s.wants(activity) || latest == nil {
			continue
		}
		// An activity that the user lacks gets the samples of the one before it.
		r := *latest
		r.User, r.Source = p.accel.parts[0], p.accel.source
		if err := s.emit(r.labelled(activity)); err != nil {
			return err
		}
	}
	return nil
}

// splineApart brings each sensor to 20 Hz from its own first stamp, with no low-pass, and cuts the longer.
// It gives nil if a sensor has no duration.
func splineApart(s *session, p pair, accel, gyro *stream) (*Recording, error) {
	const step = 1.0 / wisdmRate
	streams, times, n := []*stream{accel, gyro}, make([][]float64, 2), math.MaxInt
	for i, st := range streams {
		streams[i], times[i] = s.mendClock(st, step)
		end := times[i][len(times[i])-1]
		if end > 3600+float64(len(times[i])) {
			return nil, fmt.Errorf("%s:%d: this activity's %d rows span %.3g s, which is too much to interpolate; "+
				"correct the stamps, or use the default profile", st.file, st.line(st.rows[0]), len(times[i]), end)
		}
		n = min(n, int(math.Ceil(end/step)))
	}
	if n == 0 {
		s.leaveOut(loneRow, 1, accel.file, accel.line(accel.rows[0]))
		return nil, nil
	}
	grid := make([]float64, n)
	for k := range grid {
		grid[k] = float64(k) * step
	}
	r := wisdmRecording(p, dsp.Interpolate(streams[0].values, times[0], grid),
		dsp.Interpolate(streams[1].values, times[1], grid), rowsAt(grid, times[0], streams[0].rows))
	roundToSingle(r)
	return r, nil
}

// mendClock gives a stream's times from its first stamp. After each step back, all later times grow by the time
// before it and one step. Rows that still do not advance, on which the generator fails, are left out.
func (s *session) mendClock(st *stream, step float64) (*stream, []float64) {
	raw, shift := st.seconds(st.stamps[0]), 0.0
	times := make([]float64, 0, len(raw))
	kept := s.filter(st, staleStamp, func(i int) bool {
		if i > 0 && raw[i] < raw[i-1] {
			shift += raw[i-1] + shift + step
		}
		advances := i == 0 || raw[i]+shift > times[len(times)-1]
		if advances {
			times = append(times, raw[i]+shift)
		}
		return advances
	})
	return kept, times
}
