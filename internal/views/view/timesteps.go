package view

import (
	"fmt"
	"io"
	"slices"

	"daghar/internal/files/delimited"
	"daghar/internal/ingest/note"
	"daghar/internal/ingest/record"
	"daghar/internal/numeric/dsp"
)

// A TimeSteps writes the time-step table as CSV: one row for each instant of each recording.
type TimeSteps struct {
	Notes []note.Note // of the recordings whose clock is empty

	w          *delimited.Writer
	hasClock   bool
	channels   []string
	recordings int
}

// NewTimeSteps starts a table. Its header is written with the first recording.
func NewTimeSteps(w io.Writer, hasClock bool) *TimeSteps {
	return &TimeSteps{w: delimited.NewWriter(w), hasClock: hasClock}
}

// Recordings is the number written so far.
func (t *TimeSteps) Recordings() int { return t.recordings }

// Write adds the rows of a recording, which must have the channels of those before it.
func (t *TimeSteps) Write(r record.Piece) error {
	var channels []string
	for _, c := range r.Channels {
		channels = append(channels, c.Name)
	}
	if t.recordings == 0 {
		t.channels = channels
		t.writeHeader()
	} else if !slices.Equal(channels, t.channels) {
		return fmt.Errorf("%s: has the channels %v, and the recordings before it %v; one table cannot hold both, "+
			"so list the shared ones under `channels` and give --view", r.Source, channels, t.channels)
	}
	if r.Offset == 0 {
		t.recordings++
	}
	if r.Offset == 0 && t.hasClock && !r.Place.Clock.Dated {
		t.Notes = append(t.Notes, note.Of(note.Undated, 1).At(r.Place.File, 0))
	}
	for from := 0; from < r.Len(); {
		activity, to := activityAt(r.Recording, from)
		var prefix delimited.Rows
		prefix.Int(t.recordings - 1)
		prefix.Text(r.User, r.Serial, activity, r.Source)
		for i := from; i < to; i++ {
			t.w.Rows = append(t.w.Rows, prefix...)
			t.endRow(r, i)
		}
		from = to
	}
	return t.w.Flush()
}

func (t *TimeSteps) writeHeader() {
	t.w.Text("recording", UserColumn, SerialColumn, ActivityColumn, SourceColumn, IndexColumn, "time")
	t.w.Text(t.channels...)
	if t.hasClock {
		t.w.Text(ClockColumn)
	}
	t.w.EndRow()
}

// endRow writes the cells that differ from one sample to the next.
func (t *TimeSteps) endRow(r record.Piece, i int) {
	seconds := float64(r.Offset+i) / r.Rate
	t.w.Int(r.Origin.Row(float64(i) / r.Rate))
	t.w.Float(seconds, 'f', -1)
	for _, c := range r.Channels {
		t.w.Float(c.Values[i], 'g', -1)
	}
	if t.hasClock {
		t.w.Text(r.Place.Clock.After(seconds).Moment().String())
	}
	t.w.EndRow()
}

// activityAt gives the activity of a sample, which is empty outside the spans, and the sample at which that may end.
func activityAt(r *record.Recording, i int) (activity string, until int) {
	until = r.Len()
	for _, span := range r.Spans {
		switch start, end := dsp.Ceil(span.Start, r.Rate), dsp.Ceil(span.End, r.Rate); {
		case start <= i && i < end:
			return span.Activity, min(end, r.Len())
		case start > i:
			until = min(until, start)
		}
	}
	return "", until
}
