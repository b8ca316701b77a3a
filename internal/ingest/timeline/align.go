package timeline

import (
	"cmp"
	"math"
	"slices"

	"daghar/internal/ingest/record"
	"daghar/internal/ingest/stream"
	"daghar/internal/numeric/dsp"
	"daghar/internal/run/work"
)

// align makes a recording of each time during which all streams have a run.
func (t *timeline) align(emit func(record.Piece) error) error {
	for _, c := range t.cursors {
		if !c.nextRun() {
			return nil
		}
	}
	for {
		moving := slices.DeleteFunc(slices.Clone(t.cursors), func(c *cursor) bool { return c.in.IsHeld() })
		byResets := func(a, b *cursor) int { return cmp.Compare(a.resets, b.resets) }
		behind := slices.MinFunc(moving, byResets)
		if behind.resets == slices.MaxFunc(moving, byResets).resets {
			t.rewindHeld(behind.resets)
			if err := t.emitShared(emit); err != nil {
				return err
			}
			behind = t.firstToEnd()
		}
		if !behind.nextRun() {
			return nil
		}
	}
}

func (t *timeline) firstToEnd() *cursor {
	return slices.MinFunc(t.cursors, func(a, b *cursor) int { return cmp.Compare(a.end(), b.end()) })
}

// rewindHeld starts the held streams again when the other clocks have been set back.
func (t *timeline) rewindHeld(resets int) {
	for i, c := range t.cursors {
		if c.in.IsHeld() && c.resets != resets {
			c.passBy(c.rows.Len())
			again := t.newCursor(c.rewind.Copy(), c.ledger, watch{})
			again.origin, again.zero = c.origin, c.zero
			again.nextRun()
			t.cursors[i], again.resets, again.used = again, resets, c.used
		}
	}
}

// A grid is the times of a chunk of a recording.
type grid struct {
	start, rate float64 // of the whole recording
	offset, n   int
}

func (g grid) time(k int) float64 { return g.start + float64(g.offset+k)/g.rate }

// emitShared emits the time that the cursors' runs share, if there is any.
func (t *timeline) emitShared(emit func(record.Piece) error) error {
	chunks := work.NewSequence(t.Pool, emit)
	err := t.addChunks(chunks)
	return cmp.Or(chunks.Wait(), err)
}

func (t *timeline) addChunks(chunks *work.Sequence[record.Piece]) error {
	g := grid{start: math.Inf(-1), rate: t.gridRate}
	for _, c := range t.cursors {
		g.start = max(g.start, c.start)
	}
	for ; ; g.offset += g.n {
		reach, continues := math.Inf(1), true
		for _, c := range t.cursors {
			reach = min(reach, c.load(g.time(1), max(t.ChunkSize, gridTestRows)))
		}
		end := t.firstToEnd().end()
		if end <= g.start {
			return nil
		}
		last := g.time(t.ChunkSize + 1)
		g.n = min(max(dsp.Floor(min(reach, last)-g.start, g.rate)-g.offset, 1), t.ChunkSize)
		if left := dsp.Floor(min(end, last)-g.start, g.rate) + 1 - g.offset; left <= g.n {
			g.n, continues = left, false
		} else {
			end = g.time(g.n)
		}
		if g.offset == 0 {
			t.place = t.placeAt(g.start)
		}
		resample, err := t.chunk(g, continues)
		if err = cmp.Or(t.Err(), err); err != nil {
			return err
		}
		for _, c := range t.cursors {
			c.use(g.time(0), end)
		}
		if !continues {
			return chunks.End(resample)
		} else if err := chunks.Add(resample); err != nil {
			return err
		}
	}
}

// placeAt gives the place of the recording that starts at a time, once the cursors have loaded their rows near it.
func (t *timeline) placeAt(start float64) record.Place {
	lead := t.cursors[0]
	first := min(lead.search(start-sameTime), lead.rows.Len()-1)
	if t.Timing.ByRow() && lead.rows.Stamps != nil {
		start = stream.Seconds(lead.rows.Stamps[first], lead.zero)
	}
	return record.Place{File: lead.in.File, Start: start, Pass: lead.course.passOf(lead.rows.Row(first))}
}

// chunk labels a grid, and gives the task of reading all streams on it. The task needs nothing more of the timeline.
func (t *timeline) chunk(g grid, continues bool) (resample func() (record.Piece, error), err error) {
	r := &record.Recording{
		User: t.User, Serial: t.Serial, Position: t.Position, Source: t.Source, Rate: g.rate,
		Origin: record.Origin{Rate: g.rate, Stamp: t.origin, Start: g.start}, Offset: g.offset, Continues: continues,
	}
	place := t.place
	place.Clock = t.clock().After(place.Start)
	t.measureSlowness(g)
	readings := make([]func() stream.Chunk, len(t.cursors))
	for i, c := range t.cursors {
		readings[i] = c.resample(g)
	}
	r.Spans, err = t.spans(g)
	streams := t.Streams
	return func() (record.Piece, error) {
		for i, read := range readings {
			rows := read()
			if i == 0 {
				r.Origin.First, r.Origin.Rows = rows.First, rows.Rows
			}
			for sensor, values := range streams[i].BySensor(rows) {
				addSensor(r, sensor, values)
			}
		}
		return record.Piece{Recording: r, Place: place}, nil
	}, err
}

// addSensor gives a recording the channels of a sensor. Those of gravity are added to the first sensor's instead.
func addSensor(r *record.Recording, s stream.Sensor, values dsp.Signal) {
	if s.Kind != stream.Gravity {
		for c, name := range s.Channels {
			r.Channels = append(r.Channels, record.Channel{
				Name: name, Sensor: record.Sensor(s.Kind), Unit: record.Unit(s.Unit), Gravity: s.Gravity, Values: values[c],
			})
		}
		return
	}
	for c, sum := range dsp.NewSignal(len(values), values.Len()) {
		for i := range sum {
			sum[i] = r.Channels[c].Values[i] + values[c][i]
		}
		r.Channels[c].Values, r.Channels[c].Gravity = sum, true
	}
}
