package predict

import (
	"context"
	"math"
	"slices"
	"strconv"

	"daghar/internal/ingest/note"
	"daghar/internal/ingest/record"
	"daghar/internal/views/pipeline"
	"daghar/internal/views/view"
)

// Rows writes a row for each window or, if it joins them, for each bout: adjacent windows of one activity.
type Rows struct {
	table      *Table
	classes    []string
	join       bool
	lacksClock *note.Note // of the first file whose dates came too late for a column

	file, source, user string
	bout               Window        // its confidence is the sum over its windows
	clock              record.Moment // at the start of the bout
	windows            int           // in the bout
}

// NewRows makes an output that writes to a table.
func NewRows(table *Table, classes []string, bouts bool) *Rows {
	return &Rows{table: table, classes: classes, join: bouts}
}

func (r *Rows) begin(hasDates bool) {
	columns := []string{"csv", "user", "start", "end", "activity", "confidence"}
	if hasDates {
		columns = append(columns, view.ClockColumn)
	}
	r.table.begin(columns...)
}

// Add writes the rows that the piece completes.
func (r *Rows) Add(p Piece) error {
	const sameTime = 1e-4 // seconds
	for _, w := range p.Windows {
		r.begin(p.HasDates)
		goesOn := r.join && p.Place.File == r.file && p.User == r.user && w.Class == r.bout.Class &&
			math.Abs(w.Start-r.bout.End) < sameTime
		if !goesOn || r.windows == 0 {
			r.endBout()
			r.file, r.source, r.user = p.Place.File, p.Source, p.User
			r.bout, r.clock = Window{Start: w.Start, Class: w.Class}, p.clockAt(w.Start)
		}
		r.bout.End, r.bout.Confidence, r.windows = w.End, r.bout.Confidence+w.Confidence, r.windows+1
	}
	if !r.join {
		r.endBout()
	}
	if p.Windows != nil && p.Place.Clock.Dated && r.lacksClock == nil && !slices.Contains(r.table.columns, view.ClockColumn) {
		r.lacksClock = new(note.Of(note.LateDates, 1).At(p.Place.File, 0))
	}
	return r.table.out.Flush()
}

// EndTrial does nothing, as a bout may go on in the next trial of a file.
func (r *Rows) EndTrial(Trial) error { return nil }

// End writes the last bout.
func (r *Rows) End(_ context.Context, outcome *pipeline.Outcome) error {
	r.begin(false)
	r.endBout()
	if r.lacksClock != nil {
		outcome.Notes = append(outcome.Notes, *r.lacksClock)
	}
	return r.table.out.Flush()
}

func (r *Rows) endBout() {
	if r.windows > 0 {
		confidence := cell{strconv.FormatFloat(r.bout.Confidence/float64(r.windows), 'f', 3, 64), true}
		r.table.add(text(r.source), text(r.user), number(r.bout.Start), number(r.bout.End), text(r.classes[r.bout.Class]),
			confidence, text(r.clock.String()))
	}
	r.windows = 0
}
