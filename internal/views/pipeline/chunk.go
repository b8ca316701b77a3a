package pipeline

import (
	"math"
	"slices"

	"daghar/internal/ingest/layout"
	"daghar/internal/ingest/note"
	"daghar/internal/ingest/record"
	"daghar/internal/numeric/dsp"
)

// A chunk is a recording or, of a long one, a stretch with margins in which the steps settle. Its spans may start
// before it does, and its Offset is that of its first sample.
type chunk struct {
	*record.Recording
	place    record.Place // of the whole recording
	from, to float64      // the seconds that it is responsible for
}

// before is the time from the start of the whole recording to that of the chunk.
func (b chunk) before() float64 { return float64(b.Offset) / b.Rate }

// note starts a note about the samples from one time of the chunk up to another.
func (b chunk) note(kind note.Kind, count int, from, to float64) note.Note {
	start := b.place.Start + b.before()
	at := note.Range{
		FirstRow: b.Origin.Row(max(from, 0)), LastRow: b.Origin.Row(max(to-1/b.Rate, 0)), Start: start + from, End: start + to,
	}
	return note.Note{Kind: kind, File: b.place.File, User: b.User, Count: count, Ranges: []note.Range{at}}
}

// A chunker cuts the consecutive pieces that a reader gives into chunks that overlap by their margins.
type chunker struct {
	rows   int       // that a chunk is responsible for
	margin float64   // seconds
	rates  []float64 // that the steps give
	emit   func(chunk) error

	held     []*record.Recording
	heldRows int
	from     float64 // the seconds at the start of what is held that an earlier chunk was responsible for
}

// newChunker is made for all of the recipe's views, so that a view is the same whether it is built alone or not.
func (r *Recipe) newChunker(emit func(chunk) error) *chunker {
	c := &chunker{rows: r.chunkRows, emit: emit}
	for _, v := range r.views {
		c.margin, c.rates = max(c.margin, v.settles+r.slice.seconds+r.slice.trim), append(c.rates, v.rates...)
		if v.usesMean {
			c.rows = layout.DefaultBlock
		}
	}
	if r.needsWholeDataset() {
		c.margin = math.MaxInt32
	}
	return c
}

func (c *chunker) add(piece record.Piece) error {
	r := piece.Recording
	c.held, c.heldRows = append(c.held, r), c.heldRows+r.Len()
	for c.from > 0 || c.heldRows/3 > c.rows { // a recording of up to three chunks stays whole
		// A chunk starts at a time that has a sample at every rate, so that its grids are those of the whole.
		period := commonPeriod(append(c.rates, r.Rate))
		margin := math.Ceil((c.margin+100/r.Rate)/period) * period
		to := c.from + math.Ceil(max(float64(c.rows)/r.Rate, 2*margin)/period)*period
		if float64(c.heldRows) <= math.Round((to+margin)*r.Rate) {
			break
		}
		all := joinPieces(c.held)
		if err := c.emit(chunk{between(all, 0, to+margin), piece.Place, c.from, to}); err != nil {
			return err
		}
		rest := between(all, to-margin, math.Inf(1))
		c.held, c.heldRows, c.from = []*record.Recording{rest}, rest.Len(), margin
	}
	if r.Continues {
		return nil
	}
	last := chunk{joinPieces(c.held), piece.Place, c.from, math.Inf(1)}
	c.held, c.heldRows, c.from = nil, 0, 0
	return c.emit(last)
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

// joinPieces puts the consecutive pieces of a recording end to end. A span that runs on into the next piece stays one.
func joinPieces(pieces []*record.Recording) *record.Recording {
	if len(pieces) == 1 {
		return pieces[0]
	}
	out := concatenate(pieces)
	out.Spans, out.Continues = nil, pieces[len(pieces)-1].Continues
	var rows [][]int
	for _, piece := range pieces {
		shift := float64(piece.Offset-out.Offset) / out.Rate
		rows = append(rows, piece.Origin.Rows)
		for i, span := range piece.Spans {
			span.Start, span.End = span.Start+shift, span.End+shift
			last := len(out.Spans) - 1
			if i == 0 && last >= 0 && out.Spans[last].Activity == span.Activity && out.Spans[last].End > span.Start-1e-7 {
				out.Spans[last].End = span.End
			} else {
				out.Spans = append(out.Spans, span)
			}
		}
	}
	out.Origin.Rows = slices.Concat(rows...)
	return out
}

// concatenate gives the first of some recordings with the samples of all.
func concatenate(recordings []*record.Recording) *record.Recording {
	out, columns := copyOf(recordings[0]), make([][]float64, len(recordings))
	for c := range out.Channels {
		for i, r := range recordings {
			columns[i] = r.Channels[c].Values
		}
		out.Channels[c].Values = slices.Concat(columns...)
	}
	return out
}

// between gives the samples from one time up to another, with the spans that reach past the first.
func between(r *record.Recording, from, to float64) *record.Recording {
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
			out.Spans = append(out.Spans, record.Span{Activity: span.Activity, Start: span.Start - from, End: span.End - from})
		}
	}
	return out
}

// own gives what a chunk is responsible for of the recording that its steps made, as a piece with no margins.
func (b chunk) own(finished *record.Recording) *record.Recording {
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
