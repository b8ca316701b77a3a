package timeline

import (
	"fmt"

	"daghar/internal/ingest/stream"
	"daghar/internal/numeric/dsp"
)

// spans gives the activities of a chunk.
func (t *timeline) spans(g grid) ([]Span, error) {
	if t.Intervals != nil {
		return t.spansOfIntervals(g)
	}
	return t.spansOfRows(g), nil
}

// spansOfRows gives each sample the label of the first stream's nearest row.
func (t *timeline) spansOfRows(g grid) (spans []Span) {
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
		span := Span{activity, float64(from) / g.rate, float64(to) / g.rate}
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
func (t *timeline) spansOfIntervals(g grid) (spans []Span, err error) {
	origin, start, seconds := t.origin, g.time(0), float64(g.n)/g.rate
	if t.Intervals.FromStart {
		origin = 0
	}
	var before stream.Interval
	for _, in := range t.Intervals.After(origin, start) {
		from, to := max(stream.Seconds(in.Start, origin)-start, 0), min(stream.Seconds(in.End, origin)-start, seconds)
		if from >= seconds {
			break
		} else if to <= from || in.Activity == "" {
			continue
		}
		if spans != nil && in.Start < before.End && in.Activity != before.Activity {
			return nil, fmt.Errorf("%s:%d: overlaps the interval on line %d, which has another activity; correct one, "+
				"or tell them apart with `user` or `trial` under `labels`", in.File, in.Line, before.Line)
		}
		if spans = append(spans, Span{in.Activity, from, to}); len(spans) == 1 || in.End > before.End {
			before = in
		}
	}
	return spans, nil
}
