package pipelines

import (
	"math"
	"slices"

	"daghar/internal/numeric/dsp"
	"daghar/readers"
)

// A block is a recording or, of a long one, a stretch with margins in which the steps settle. Its spans may start
// before it does, and its Offset is that of its first sample.
type block struct {
	*readers.Recording
	from, to float64 // the seconds that it answers for
}

func whole(r *readers.Recording) block { return block{r, 0, math.Inf(1)} }

// before is the time from the start of the whole recording to that of the block.
func (b block) before() float64 { return float64(b.Offset) / b.Rate }

// A stitcher makes overlapping blocks of the pieces that a reader gives.
type stitcher struct {
	margin float64   // seconds
	rates  []float64 // that the steps give
	emit   func(block) error
	held   block
}

// stitcher is made for all of the recipe's views, so that a view is the same whether it is built alone or not.
func (r *Recipe) stitcher(emit func(block) error) *stitcher {
	s := &stitcher{emit: emit}
	for _, v := range r.views {
		s.margin, s.rates = max(s.margin, v.settles+r.slice.seconds+r.slice.trim), append(s.rates, v.rates...)
	}
	if r.isJoined() {
		s.margin = math.MaxInt32
	}
	return s
}

func (s *stitcher) add(r *readers.Recording) error {
	if h := s.held; h.Recording != nil && r.Offset == h.Offset+h.Len() {
		s.held.Recording = extend(h.Recording, r)
	} else {
		if err := s.flush(); err != nil {
			return err
		}
		s.held = whole(r)
	}
	if !r.Continues {
		return s.flush()
	}
	// A block starts at a time that has a sample at every rate, so that its grids are those of the whole.
	period, margin := commonPeriod(append(s.rates, r.Rate)), s.margin+100/r.Rate
	b := s.held
	b.to = math.Floor((b.Seconds()-margin)/period) * period
	cut := math.Floor((b.to-margin)/period) * period
	if cut <= b.from {
		return nil
	}
	s.held = block{between(b.Recording, cut, math.Inf(1)), b.to - cut, math.Inf(1)}
	return s.emit(b)
}

// flush emits what is held, as the end of its recording.
func (s *stitcher) flush() error {
	b := s.held
	if s.held = (block{}); b.Recording == nil {
		return nil
	}
	return s.emit(b)
}

// commonPeriod gives the fewest whole seconds that hold a whole number of samples at each rate, or come nearest to it.
func commonPeriod(rates []float64) (best float64) {
	least := math.Inf(1)
	for period := 1.0; period <= 1000 && least > 1e-9; period++ {
		miss := 0.0
		for _, rate := range rates {
			miss = max(miss, math.Abs(math.Remainder(period*rate, 1)))
		}
		if miss < least {
			best, least = period, miss
		}
	}
	return best
}

// extend gives a recording with its next piece at the end.
func extend(r, next *readers.Recording) *readers.Recording {
	out, shift := copyOf(r), r.Seconds()
	for c := range out.Channels {
		out.Channels[c].Values = slices.Concat(r.Channels[c].Values, next.Channels[c].Values)
	}
	out.Origin.Rows, out.Spans, out.Continues = slices.Concat(r.Origin.Rows, next.Origin.Rows), slices.Clone(r.Spans), next.Continues
	for _, span := range next.Spans {
		span.Start, span.End = span.Start+shift, span.End+shift
		if last := len(out.Spans) - 1; last >= 0 && out.Spans[last].Activity == span.Activity && out.Spans[last].End > span.Start-1e-7 {
			out.Spans[last].End = span.End
		} else {
			out.Spans = append(out.Spans, span)
		}
	}
	return out
}

// between gives the samples from one time up to another, with the spans that reach past the first.
func between(r *readers.Recording, from, to float64) *readers.Recording {
	sample := func(seconds, rate float64) int { return int(math.Round(seconds * rate)) }
	out, first, end := copyOf(r), sample(from, r.Rate), sample(min(to, r.Seconds()), r.Rate)
	for c := range out.Channels {
		out.Channels[c].Values = r.Channels[c].Values[first:end]
	}
	if out.Origin.First = r.Origin.Row(from); r.Origin.Rows != nil {
		out.Origin.Rows = r.Origin.Rows[dsp.Floor(from, r.Origin.Rate):]
	}
	out.Offset, out.Continues, out.Spans = r.Offset+first, !math.IsInf(to, 1), nil
	for _, span := range r.Spans {
		if span.End > from && span.Start < to {
			out.Spans = append(out.Spans, readers.Span{Activity: span.Activity, Start: span.Start - from, End: span.End - from})
		}
	}
	return out
}

// own gives what a block answers for of the recording that its steps made, as a piece with no margins.
func (b block) own(finished *readers.Recording) *readers.Recording {
	if b.Offset == 0 && math.IsInf(b.to, 1) {
		return finished
	}
	out := between(finished, b.from, b.to)
	out.Offset = int(math.Round((b.before() + b.from) * out.Rate))
	for i, span := range out.Spans {
		out.Spans[i].Start, out.Spans[i].End = max(span.Start, 0), min(span.End, out.Seconds())
	}
	return out
}

// readBlocks reads a batch, and emits its recordings as blocks.
func (r *Recipe) readBlocks(dataset *readers.Dataset, batch int, emit func(block) error) (readers.Report, error) {
	s := r.stitcher(emit)
	report, err := dataset.ReadBatch(batch, s.add)
	if err == nil {
		err = s.flush()
	}
	return report, err
}
