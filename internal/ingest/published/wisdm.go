package published

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"daghar/internal/ingest/formats"
	"daghar/internal/ingest/note"
	"daghar/internal/ingest/stream"
	"daghar/internal/ingest/timeline"
	"daghar/internal/numeric/dsp"
)

// A splined is a WISDM trial whose sensors have been brought to one rate.
type splined struct {
	*stream.Trial
	rows []stream.Chunk
}

// wrapWISDM gives every user every activity. One that a user lacks gets the samples of the activity read before it.
func wrapWISDM(users []formats.Batch) (wrapped []formats.Batch) {
	for i := range users {
		wrapped = append(wrapped, func(o formats.Options, report *note.Report, use func(*stream.Trial) error) error {
			own, last, err := readUser(users[i], o, report)
			if err != nil || last.Trial == nil {
				return err
			}
			var latest splined
			for k := i - 1; k >= 0 && own["A"].Trial == nil && latest.Trial == nil && err == nil; k-- {
				_, latest, err = readUser(users[k], formats.Options{}, &note.Report{})
			}
			for activity := range strings.SplitSeq(formats.WISDMActivities, "") {
				if own[activity].Trial != nil {
					latest = own[activity]
				}
				if err == nil && latest.Trial != nil && o.Wants(activity) {
					t := *last.Trial
					t.Labels, t.Streams = stream.Labelled(activity), []*stream.Stream{
						latest.Streams[0].With(latest.rows[0]), latest.Streams[1].With(latest.rows[1]),
					}
					err = use(&t)
				}
			}
			return err
		})
	}
	return wrapped
}

// readUser gives each activity of a user, and the last. It reads the unwanted ones too, as they may stand in for others.
func readUser(read formats.Batch, o formats.Options, report *note.Report) (own map[string]splined, last splined, err error) {
	own = map[string]splined{}
	err = read(formats.Options{}, report, func(t *stream.Trial) error {
		activity, _, _ := t.Labels.At(0)
		if !o.Wants(activity) {
			formats.LeaveOut(report, note.UnwantedRow, t.Streams[0].Copy())
			formats.LeaveOut(report, note.UnwantedRow, t.Streams[1].Copy())
		} else if o.Observe != nil {
			o.Observe(t)
		}
		rows, err := splineApart(t, o.Wants(activity), report)
		if rows != nil {
			last = splined{t, rows}
			own[activity] = last
		}
		return err
	})
	return own, last, err
}

// splineApart brings each sensor to the trial's rate from its own first stamp, with no low-pass, and cuts the longer.
// It gives nil if a sensor has no duration.
func splineApart(t *stream.Trial, isWanted bool, report *note.Report) ([]stream.Chunk, error) {
	rows, err := takeAll(t)
	if err != nil {
		return nil, err
	}
	step, times, n := 1/t.Rate, make([][]float64, len(rows)), math.MaxInt
	for i, s := range t.Streams {
		end := 0.0
		if rows[i], times[i] = mendClock(s, rows[i], step, report); times[i] != nil {
			end = times[i][len(times[i])-1]
		}
		if end > 3600+float64(len(times[i])) {
			return nil, fmt.Errorf("%s:%d: this activity's %d rows span %.3g s, which is too much to interpolate; "+
				"correct the stamps, or use the default profile", s.File, s.Line(rows[i].First), len(times[i]), end)
		}
		n = min(n, int(math.Ceil(end/step)))
	}
	if n < 2 {
		report.Add(note.Of(note.LoneRow, 1).At(t.Streams[0].File, t.Streams[0].Line(rows[0].First)))
		for i, s := range t.Streams {
			s.With(rows[i]).LeaveOut(note.LoneRow, report)
		}
		return nil, nil
	}
	grid, stamps := make([]float64, n), make([]int64, n)
	for k := range grid {
		grid[k], stamps[k] = float64(k)*step, int64(k)*int64(1e9/t.Rate)
	}
	for i, c := range rows {
		if s := t.Streams[i]; isWanted {
			reached, _ := slices.BinarySearch(times[i], float64(n)*step)
			for from, to := range c.Part(0, reached).RowRanges {
				report.Ledger(s.File).Use(from, to)
			}
			s.With(c.Part(reached, c.Len())).LeaveOut(note.OneSensorRan, report)
		}
		rows[i] = stream.Chunk{Stamps: stamps, Values: dsp.Interpolate(c.Values, times[i], grid),
			Rows: timeline.RowsAt(grid, times[i], c)}
		roundToSingle(rows[i])
	}
	return rows, nil
}

// mendClock gives a stream's complete rows, and their times from the first. After each step back, all later times grow by the
// time before it and one step. Rows that still do not advance, on which the generator fails, are left out.
func mendClock(s *stream.Stream, c stream.Chunk, step float64, report *note.Report) (_ stream.Chunk, times []float64) {
	lose := func(kind note.Kind, i int) {
		report.Add(note.Of(kind, 1).At(s.File, s.Line(c.Row(i))))
		report.Ledger(s.File).Lose(kind, c.Row(i), c.Row(i)+1)
	}
	kept, shift, before := make([]int, 0, c.Len()), 0.0, 0.0
	for i, stamp := range c.Stamps {
		if c.Lacks(i) {
			lose(note.BridgedValue, i)
			continue
		} else if len(kept) == 0 {
			kept, times = append(kept, i), append(make([]float64, 0, c.Len()), 0)
			continue
		}
		seconds := stream.Seconds(stamp, c.Stamps[kept[0]])
		if seconds < before {
			shift += before + shift + step
			jump := note.Of(note.IgnoredJump, 1).At(s.File, s.Line(c.Row(i)))
			jump.Amount = before - seconds
			report.Add(jump)
		}
		if before = seconds; seconds+shift > times[len(times)-1] {
			kept, times = append(kept, i), append(times, seconds+shift)
		} else {
			lose(note.StaleStamp, i)
		}
	}
	if len(kept) < c.Len() {
		c = c.Pick(kept)
	}
	return c, times
}
