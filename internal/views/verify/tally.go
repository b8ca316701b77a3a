package verify

import (
	"fmt"
	"maps"
	"math"
	"slices"
)

// A tally sums up pairs of rows of two files. Of equal findings it keeps that of the first row, in whatever order they come.
type tally struct {
	a, b     *side
	channels []string
	starts   [][2]int // of each channel, in the samples of a and of b
	pairs    int

	largest            float64 // difference
	row, channel, step int     // where it is

	theirs, ours map[string]string // the other file's name for each user
	warning      string
	warnedRow    int
}

func newTally(a, b *side, channels []string) *tally {
	t := &tally{a: a, b: b, channels: channels, theirs: map[string]string{}, ours: map[string]string{}}
	for _, c := range channels {
		t.starts = append(t.starts, [2]int{slices.Index(a.Channels, c) * a.Steps, slices.Index(b.Channels, c) * b.Steps})
	}
	return t
}

func (t *tally) clone() *tally {
	c := *t
	c.theirs, c.ours = maps.Clone(t.theirs), maps.Clone(t.ours)
	return &c
}

func (t *tally) add(x, y window) {
	t.pairs++
	for channel, start := range t.starts {
		here, there := x.samples[start[0]:][:t.a.Steps], y.samples[start[1]:]
		for step, v := range here {
			if gap := math.Abs(float64(v) - float64(there[step])); gap > t.largest || x.number < t.row && gap == t.largest {
				t.largest, t.row, t.channel, t.step = gap, x.number, channel, step
			}
		}
	}
	if t.warning == "" || x.number < t.warnedRow {
		if text := t.describeUnlike(x, y); text != "" {
			t.warning, t.warnedRow = fmt.Sprintf("%s, row %d: %s", t.a.path, x.number, text), x.number
		}
	}
}

// describeUnlike checks what pairing leaves out. Rows that were paired in order may name their users differently, but must
// group them alike.
func (t *tally) describeUnlike(x, y window) string {
	if _, seen := t.theirs[x.User]; !seen {
		t.theirs[x.User] = y.User
	}
	if _, seen := t.ours[y.User]; !seen {
		t.ours[y.User] = x.User
	}
	if t.theirs[x.User] != y.User || t.ours[y.User] != x.User {
		return fmt.Sprintf("the windows are divided among users otherwise than in %s; check both `user` columns", t.b.path)
	}
	if t.a.HasPosition && t.b.HasPosition && x.Position != y.Position {
		return fmt.Sprintf("has the position %q, and %s has %q; check both recipes", x.Position, t.b.path, y.Position)
	}
	if t.a.HasClock && t.b.HasClock && x.Clock != y.Clock {
		return fmt.Sprintf("has the clock %q, and %s has %q; check the time and its zone in both recipes", x.Clock, t.b.path, y.Clock)
	}
	return ""
}

// place says where the largest difference is.
func (t *tally) place() string {
	return fmt.Sprintf("%s, row %d, %s-%d", t.a.path, t.row, t.channels[t.channel], t.step)
}
