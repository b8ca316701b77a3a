package predict

import (
	"encoding/csv"
	"io"
	"math"
	"strconv"
)

// Rows writes CSV with a row for each window or, if it joins them, for each bout: adjacent windows of one activity.
type Rows struct {
	out     *csv.Writer
	classes []string
	join    bool

	file         int
	source, user string
	bout         Window // its confidence is the sum over its windows
	windows      int    // in the bout
}

// NewRows makes an output that writes to w.
func NewRows(w io.Writer, classes []string, bouts bool) *Rows {
	return &Rows{out: csv.NewWriter(w), classes: classes, join: bouts}
}

// Add writes the rows that the piece completes.
func (r *Rows) Add(p Piece) error {
	for _, w := range p.Windows {
		if r.file == 0 {
			r.write("csv", "user", "start", "end", "activity", "confidence")
		}
		same := p.File == r.file && p.Recording.User == r.user && w.Class == r.bout.Class && math.Abs(w.Start-r.bout.End) < 1e-4
		if !same {
			r.endBout()
			r.file, r.source, r.user, r.bout = p.File, p.Recording.Source, p.Recording.User, Window{Start: w.Start, Class: w.Class}
		}
		r.bout.End, r.bout.Confidence, r.windows = w.End, r.bout.Confidence+w.Confidence, r.windows+1
		if !r.join {
			r.endBout()
			r.bout.Class = -1
		}
	}
	r.out.Flush()
	return r.out.Error()
}

// End writes the last bout.
func (r *Rows) End() error {
	r.endBout()
	r.out.Flush()
	return r.out.Error()
}

func (r *Rows) endBout() {
	if r.windows > 0 {
		r.write(r.source, r.user, decimal(r.bout.Start), decimal(r.bout.End), r.classes[r.bout.Class],
			strconv.FormatFloat(r.bout.Confidence/float64(r.windows), 'f', 3, 64))
	}
	r.windows = 0
}

func (r *Rows) write(cells ...string) {
	_ = r.out.Write(cells) // Error reports it after the next flush
}

// decimal writes up to three decimals.
func decimal(x float64) string { return strconv.FormatFloat(math.Round(1000*x)/1000, 'f', -1, 64) }
