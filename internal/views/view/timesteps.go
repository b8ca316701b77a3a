package view

import (
	"fmt"
	"io"
	"slices"
	"strconv"

	"daghar/internal/files/delimited"
	"daghar/internal/numeric/dsp"
	"daghar/readers"
)

// A TimeSteps writes the time-step table as CSV: one row for each instant of each recording.
type TimeSteps struct {
	w          io.Writer
	channels   []string
	recordings int
	text       []byte
}

// NewTimeSteps starts a table. Its header is written with the first recording.
func NewTimeSteps(w io.Writer) *TimeSteps { return &TimeSteps{w: w} }

// Recordings is the number written so far.
func (t *TimeSteps) Recordings() int { return t.recordings }

// Write adds the rows of a recording, which must have the channels of those before it.
func (t *TimeSteps) Write(r *readers.Recording) error {
	var channels []string
	for _, c := range r.Channels {
		channels = append(channels, c.Name)
	}
	if t.recordings == 0 {
		header := []string{"recording", UserColumn, SerialColumn, ActivityColumn, SourceColumn, IndexColumn, "time"}
		t.channels, t.text = channels, delimited.AppendRow(t.text, append(header, channels...)...)
	} else if !slices.Equal(channels, t.channels) {
		return fmt.Errorf("%s: has the channels %v, and the recordings before it %v; one table cannot hold both, "+
			"so list the shared ones under `channels` and give --view", r.Source, channels, t.channels)
	}
	if r.Offset == 0 {
		t.recordings++
	}
	for from := 0; from < r.Len(); {
		activity, to := activityAt(r, from)
		prefix := delimited.AppendRow(nil, strconv.Itoa(t.recordings-1), r.User, r.Serial, activity, r.Source, "")
		for i := from; i < to; i++ {
			t.appendRow(prefix[:len(prefix)-1], r, i)
			if len(t.text) >= 64<<10 || i == r.Len()-1 {
				if _, err := t.w.Write(t.text); err != nil {
					return err
				}
				t.text = t.text[:0]
			}
		}
		from = to
	}
	return nil
}

func (t *TimeSteps) appendRow(prefix []byte, r *readers.Recording, i int) {
	seconds := float64(i) / r.Rate
	t.text = strconv.AppendInt(append(t.text, prefix...), int64(r.Origin.Row(seconds)), 10)
	t.text = strconv.AppendFloat(append(t.text, ','), float64(r.Offset+i)/r.Rate, 'f', -1, 64)
	for _, c := range r.Channels {
		t.text = strconv.AppendFloat(append(t.text, ','), c.Values[i], 'g', -1, 64)
	}
	t.text = append(t.text, '\n')
}

// activityAt gives the activity of a sample, which is empty outside the spans, and the sample at which that may end.
func activityAt(r *readers.Recording, i int) (activity string, until int) {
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
