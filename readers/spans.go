package readers

import (
	"sort"

	"daghar/internal/names"
	"daghar/internal/numeric/dsp"
)

// spansOf gives the spans of a recording from the labels of its rows. One ends midway between two samples.
func spansOf(passages []passage, st stretch, r *Recording) (spans []Span) {
	rows, times := st.lead.rows, st.lead.times
	boundary := func(i int) float64 {
		switch i {
		case 0:
			return 0
		case len(rows):
			return r.Seconds()
		}
		return float64(min(max(dsp.Ceil((times[i-1]+times[i])/2-st.start, r.Rate), 0), r.Len())) / r.Rate
	}
	// The recording may start nearer to the row before its first.
	for i := max(sort.SearchInts(rows, st.rows[0])-1, 0); i < len(rows) && boundary(i) < r.Seconds(); {
		next, end := sort.Search(len(passages), func(k int) bool { return passages[k].first > rows[i] }), len(rows)
		if next < len(passages) {
			end = sort.SearchInts(rows, passages[next].first)
		}
		spans, i = append(spans, Span{passages[next-1].activity, boundary(i), boundary(end)}), end
	}
	return spans
}

// respelled spells activities as the recipe does, or else in lower case. It joins neighbours that are then the same,
// and drops those with no name or no length.
func (s *session) respelled(spans []Span) (out []Span) {
	for _, span := range spans {
		if i := names.Index(s.Layout.Spellings, span.Activity); i >= 0 {
			span.Activity = s.Layout.Spellings[i]
		} else {
			span.Activity = names.Fold(span.Activity)
		}
		switch last := len(out) - 1; {
		case span.Activity == "" || span.End <= span.Start:
		case last >= 0 && out[last].Activity == span.Activity && out[last].End >= span.Start:
			out[last].End = max(out[last].End, span.End)
		default:
			out = append(out, span)
		}
	}
	return out
}
