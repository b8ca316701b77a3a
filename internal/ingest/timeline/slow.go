package timeline

import (
	"fmt"
	"math"
	"slices"

	"daghar/internal/ingest/note"
	"daghar/internal/ingest/stream"
)

const (
	// slowShare is the share of a model's rate below which a sensor lacks movements that the model has learned from. It leaves
	// room for a clock that is a little off.
	slowShare = 0.9
	// slowSeconds is the time over which a rate is measured: a few windows, in which a lost sample weighs little.
	slowSeconds = 10
)

// A slowness is the time in which a sensor was slower than the model.
type slowness struct {
	seconds float64
	samples float64 // that it took in that time
}

// measureSlowness adds the slow stretches of a grid, once the cursors have loaded its rows.
func (t *timeline) measureSlowness(g grid) {
	stride := max(int(slowSeconds*g.rate), 1)
	for from := 0; from < g.n && t.ModelRate > 0; from += stride {
		to := min(from+stride, g.n)
		if rate := t.slowestRate(g.time(from), g.time(to)); rate < slowShare*t.ModelRate {
			seconds := float64(to-from) / g.rate
			t.slow.seconds, t.slow.samples = t.slow.seconds+seconds, t.slow.samples+rate*seconds
		}
	}
}

// slowestRate gives the samples a second of the slowest accelerometer or gyroscope between two times. It is infinite if the time
// is too short to tell.
func (t *timeline) slowestRate(start, end float64) float64 {
	const fewestSteps = 10
	rate := math.Inf(1)
	for _, c := range t.cursors {
		first, last := c.search(start), c.search(end)-1
		if last <= first || !slices.ContainsFunc(c.in.Sensors, stream.Sensor.IsMotion) {
			continue
		}
		if seconds := c.time(last) - c.time(first); seconds*t.ModelRate >= fewestSteps {
			rate = min(rate, float64(last-first)/seconds)
		}
	}
	return rate
}

func (t *timeline) noteSlowness() {
	if t.slow.seconds > 0 {
		n := note.Of(note.SlowTime, max(int(math.Round(t.slow.seconds)), 1)).About(t.Source, fmt.Sprint(t.ModelRate))
		n.Amount = t.slow.samples / t.slow.seconds
		t.note(n.At(t.Streams[0].File, 0))
	}
}
