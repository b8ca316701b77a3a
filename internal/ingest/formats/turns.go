package formats

import (
	"cmp"
	"math"
	"slices"

	"daghar/internal/ingest/note"
	"daghar/internal/ingest/stream"
	"daghar/internal/numeric/dsp"
)

// turnRows is how many rows show whether sensors take turns, and how many are divided at once.
const turnRows = 1 << 16

// separate gives a stream for each sensor if they report in different rows, and else the stream itself. Sensors that repeat
// their last value do so, and those whose cells are often all empty.
func (s *session) separate(whole *stream.Stream, repeats bool) (streams []*stream.Stream) {
	if !repeats && (len(whole.Sensors) == 1 || !oftenBlank(whole)) {
		return []*stream.Stream{whole}
	}
	latest := make([][]float64, len(whole.Sensors)) // a sensor that repeats itself gives zeros until it first reports
	idle, start := 0, cmp.Or(whole.Start, new(whole.Peek(turnRows).FirstStamp()))
	s.report.Ledger(whole.File).LeaveRest(note.NoNewValue)
	source := s.newSource(func() (more bool, err error) {
		c := whole.Take(turnRows)
		if c.Len() == 0 {
			s.report.Add(note.Of(note.NoNewValue, idle).At(whole.File, 0))
			return false, whole.Err()
		}
		k := 0
		for _, values := range whole.BySensor(c) {
			own, reported := c, rowsReported(values, latest[k], repeats)
			own.Values, idle = values, idle+c.Len()-len(reported)
			streams[k].Add(own.Pick(reported))
			k++
		}
		return true, nil
	})
	for k, sensor := range whole.Sensors {
		streams, latest[k] = append(streams, source.NewStream(whole.File, whole.Line, sensor)), make([]float64, len(sensor.Channels))
		streams[k].Start = start
	}
	return streams
}

func oftenBlank(s *stream.Stream) bool {
	top := s.Peek(turnRows)
	if !top.Incomplete {
		return false
	}
	for _, values := range s.BySensor(top) {
		if 4*len(rowsReported(values, nil, false)) < 3*top.Len() {
			return true
		}
	}
	return false
}

// rowsReported lists the rows in which a sensor has any value or, if it repeats itself, a new one. It updates the latest values.
func rowsReported(values dsp.Signal, latest []float64, repeats bool) (rows []int) {
	for i := range values.Len() {
		changed := !repeats
		for c := 0; repeats && c < len(values); c++ {
			changed, latest[c] = changed || values[c][i] != latest[c], values[c][i]
		}
		if changed && slices.ContainsFunc(values, func(column []float64) bool { return !math.IsNaN(column[i]) }) {
			rows = append(rows, i)
		}
	}
	return rows
}
