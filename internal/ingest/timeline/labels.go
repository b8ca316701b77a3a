package timeline

import (
	"fmt"
	"strconv"

	"daghar/internal/ingest/note"
	"daghar/internal/ingest/record"
	"daghar/internal/ingest/stream"
	"daghar/internal/numeric/dsp"
)

// spans gives the activities of a chunk.
func (t *timeline) spans(g grid) ([]record.Span, error) {
	if t.Intervals != nil {
		return t.spansOfIntervals(g)
	}
	return t.spansOfRows(g), nil
}

// spansOfRows gives each sample the label of the first stream's nearest row.
func (t *timeline) spansOfRows(g grid) (spans []record.Span) {
	c, from := t.cursors[0], 0
	end := min(c.search(g.time(g.n))+1, c.rows.Len())
	for i := max(c.search(g.time(0))-1, 0); i < end; {
		activity, firstRow, endRow := t.Labels.At(c.rows.Row(i))
		if c.rows.Rows == nil {
			i = min(endRow-c.rows.First, end)
		}
		for i < end && firstRow <= c.rows.Row(i) && c.rows.Row(i) < endRow {
			i++
		}
		to := g.n
		if i < end {
			to = min(max(dsp.Ceil((c.time(i-1)+c.time(i))/2-g.start, g.rate)-g.offset, 0), g.n)
		}
		span := record.Span{Activity: activity, Start: float64(from) / g.rate, End: float64(to) / g.rate}
		switch last := len(spans) - 1; {
		case activity == "" || to == from:
		case last >= 0 && spans[last].Activity == activity && spans[last].End == span.Start:
			spans[last].End = span.End
		default:
			spans = append(spans, span)
		}
		from = to
	}
	return spans
}

// spansOfIntervals gives what lies of the trial's intervals in a chunk.
func (t *timeline) spansOfIntervals(g grid) (spans []record.Span, err error) {
	origin, start, seconds := t.origin, g.time(0), float64(g.n)/g.rate
	if t.Intervals.FromStart {
		origin = 0
	}
	t.first, t.last = min(t.first, start), max(t.last, start+seconds)
	var before stream.Interval
	for _, in := range t.intervals().After(origin, start) {
		from, to := max(stream.Seconds(in.Start, origin)-start, 0), min(stream.Seconds(in.End, origin)-start, seconds)
		if from >= seconds {
			break
		} else if to <= from || in.Activity == "" {
			continue
		}
		if spans != nil && in.Start < before.End && in.Activity != before.Activity {
			return nil, stream.OverlapError{Earlier: before, Later: in}
		}
		if key := in.Key(); !t.matched[key] {
			t.matched[key] = true
			t.Report.Clear(key)
		}
		if spans = append(spans, record.Span{Activity: in.Activity, Start: from, End: to}); len(spans) == 1 || in.End > before.End {
			before = in
		}
	}
	return spans, nil
}

// suggestZone warns of a trial that no interval labels, if some would with another time zone.
func (t *timeline) suggestZone() {
	if t.Intervals == nil || t.Intervals.FromStart || len(t.matched) > 0 || t.first > t.last {
		return
	}
	best, most := 0, 0.0
	for hours := -14; hours <= 14; hours++ {
		from, to, labelled := t.first-3600*float64(hours), t.last-3600*float64(hours), 0.0
		for _, in := range t.intervals().After(t.origin, from) {
			if stream.Seconds(in.Start, t.origin) >= to {
				break
			}
			labelled += max(min(stream.Seconds(in.End, t.origin), to)-max(stream.Seconds(in.Start, t.origin), from), 0)
		}
		if labelled > most {
			best, most = hours, labelled
		}
	}
	if 4*most > t.last-t.first {
		t.note(note.Of(note.ShiftedLabels, 1).About(fmt.Sprintf("%+d", best), strconv.Itoa(t.shiftFor(best))).At(t.Streams[0].File, 0))
	}
}

// shiftFor gives the recipe's `shift` that moves the labels by some hours. A shift takes the place of the conversion of zones.
func (t *timeline) shiftFor(hours int) int {
	converted := t.intervals().All()[0].Start - t.Intervals.All()[0].Start
	return 3600*hours + int(converted/1e9)
}
