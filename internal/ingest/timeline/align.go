package timeline

import (
	"cmp"
	"math"
	"slices"

	"daghar/internal/ingest/stream"
	"daghar/internal/numeric/dsp"
	"daghar/internal/run/work"
)

// align makes a recording of each time during which all streams have a run.
func (t *timeline) align(emit func(*Recording) error) error {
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
			if err := t.record(emit); err != nil {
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
			again := t.newCursor(c.rewind.Copy())
			again.origin = c.origin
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

// record emits the time that the cursors' runs share, if there is any.
func (t *timeline) record(emit func(*Recording) error) error {
	chunks := work.NewSequence(t.pool, emit)
	err := t.addChunks(chunks)
	return cmp.Or(chunks.Wait(), err)
}

func (t *timeline) addChunks(chunks *work.Sequence[*Recording]) error {
	g := grid{start: math.Inf(-1), rate: t.rate}
	for _, c := range t.cursors {
		g.start = max(g.start, c.start)
	}
	for ; ; g.offset += g.n {
		reach, continues := math.Inf(1), true
		for _, c := range t.cursors {
			reach = min(reach, c.load(g.time(1), max(t.chunkSize, gridTestRows)))
		}
		end := t.firstToEnd().end()
		if end <= g.start {
			return nil
		}
		last := g.time(t.chunkSize + 1)
		g.n = min(max(dsp.Floor(min(reach, last)-g.start, g.rate)-g.offset, 1), t.chunkSize)
		if left := dsp.Floor(min(end, last)-g.start, g.rate) + 1 - g.offset; left <= g.n {
			g.n, continues = left, false
		} else {
			end = g.time(g.n)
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

// chunk labels a grid, and gives the task of reading all streams on it. The task needs nothing more of the timeline.
func (t *timeline) chunk(g grid, continues bool) (resample func() (*Recording, error), err error) {
	r := &Recording{Trial: t.Trial, Rate: t.rate, Zero: t.origin, Start: g.start, Offset: g.offset, Continues: continues}
	readings := make([]func() stream.Chunk, len(t.cursors))
	for i, c := range t.cursors {
		readings[i] = c.resample(g)
	}
	r.Spans, err = t.spans(g)
	return func() (*Recording, error) {
		for i, read := range readings {
			rows := read()
			if i == 0 {
				r.First, r.Rows = rows.First, rows.Rows
			}
			for sensor, values := range r.Trial.Streams[i].BySensor(rows) {
				if sensor.Kind == stream.Gravity {
					r.addGravity(values)
				} else {
					r.Sensors, r.Values = append(r.Sensors, sensor), append(r.Values, values...)
				}
			}
		}
		return r, nil
	}, err
}

func (r *Recording) addGravity(gravity dsp.Signal) {
	for c, sum := range dsp.NewSignal(len(gravity), gravity.Len()) {
		for i := range sum {
			sum[i] = r.Values[c][i] + gravity[c][i]
		}
		r.Values[c] = sum
	}
	r.Sensors[0].Gravity = true
}
