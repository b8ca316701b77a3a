// Package wear looks at the times when an accelerometer lay still. They calibrate it to gravity, and long ones show that
// nobody wore it.
package wear

import (
	"daghar/internal/ingest/stream"
)

const chunkRows = 1 << 15

// Options say what Apply does.
type Options struct{ Calibrate, SkipNonWear bool }

// An accelerometer is one of a trial's, after a pass over its samples.
type accelerometer struct {
	*Scanner
	in         *stream.Stream
	name       string
	column     int   // of x in the stream
	firstStamp int64 // from which its times count
}

// Apply reads a copy of each accelerometer, and has the trial's streams change their rows as they are taken.
func Apply(t *stream.Trial, o Options, report *stream.Report) {
	if o == (Options{}) {
		return
	}
	var all []accelerometer
	for _, s := range t.Streams {
		all = append(all, scan(t, s)...)
	}
	if t.Err() != nil {
		return
	}
	if o.SkipNonWear {
		skipNonWear(t, all, report)
	}
	if !o.Calibrate {
		return
	}
	for _, a := range all {
		c, refusal := a.calibrate()
		if refusal != "" {
			report.Count(stream.Note{
				Unit: "recording", Reason: "not calibrated, as " + refusal, Remedy: "the values stay as they are", Kept: true,
			}, 1, a.in.File, 0)
			continue
		}
		c.File, c.User, c.Sensor = a.in.File, t.User, a.name
		report.Calibrations = append(report.Calibrations, c)
		a.in.Change(corrector(c, a.column, a.oneG))
	}
}

// scan passes once over a stream, if it has accelerometers.
func scan(t *stream.Trial, s *stream.Stream) (all []accelerometer) {
	column := 0
	for _, sensor := range s.Sensors {
		if scanner := NewScanner(sensor.Unit, sensor.Gravity, t.Sleeps); sensor.Kind == stream.Accel && scanner != nil {
			all = append(all, accelerometer{Scanner: scanner, in: s, name: sensor.Name, column: column})
		}
		column += len(sensor.Channels)
	}
	if all == nil {
		return nil
	}
	var rows []int
	var times []float64 // nil if rows give the time
	rest := s.Copy()
	origin := rest.Peek(chunkRows).FirstStamp()
	for c := rest.Take(chunkRows); c.Len() > 0; c = rest.Take(chunkRows) {
		if rows = c.AppendRows(rows[:0]); !t.Timing.ByRow() {
			times = c.AppendTimes(times[:0], origin)
		}
		for _, a := range all {
			a.Add(c.Values[a.column:], rows, times, t.Rate)
		}
	}
	for i, a := range all {
		all[i].Scanner, all[i].firstStamp = a.ended(), origin
	}
	return all
}
