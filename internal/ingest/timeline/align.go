package timeline

import (
	"cmp"
	"math"
	"slices"

	"daghar/internal/ingest/stream"
	"daghar/internal/numeric/dsp"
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
	g := grid{start: math.Inf(-1), rate: t.rate}
	for _, c := range t.cursors {
		g.start = max(g.start, c.start)
	}
	for continues := true; continues; g.offset += g.n {
		reach := math.Inf(1)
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
		r, err := t.chunk(g)
		if err = cmp.Or(t.Err(), err); err != nil {
			return err
		}
		for _, c := range t.cursors {
			c.use(g.time(0), end)
		}
		r.Continues = continues
		if err := emit(r); err != nil {
			return err
		}
	}
	return nil
}

// chunk reads all streams on a grid, and labels the result.
func (t *timeline) chunk(g grid) (r *Recording, err error) {
	r = &Recording{Trial: t.Trial, Rate: t.rate, Zero: t.origin, Start: g.start, Offset: g.offset}
	for i, c := range t.cursors {
		rows := c.resample(g)
		if i == 0 {
			r.First, r.Rows = rows.First, rows.Rows
		}
		for sensor, values := range c.in.BySensor(rows) {
			if sensor.Kind == stream.Gravity {
				r.addGravity(values)
			} else {
				r.Sensors, r.Values = append(r.Sensors, sensor), append(r.Values, values...)
			}
		}
	}
	r.Spans, err = t.spans(g)
	return r, err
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
