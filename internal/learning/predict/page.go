package predict

import (
	"context"
	_ "embed"
	"fmt"
	"html/template"
	"io"
	"maps"
	"math"
	"path/filepath"
	"slices"
	"strings"

	"daghar/internal/ingest/note"
	"daghar/internal/names"
	"daghar/internal/numeric/vector"
	"daghar/internal/version"
	"daghar/internal/views/pipeline"
)

//go:embed page.html
var pageTemplate string

// A Page writes HTML with a timeline for each file and user. It holds only the timelines of one file.
type Page struct {
	out       io.Writer
	parts     *template.Template
	classes   Classes
	file      string
	timelines map[string]*strip // by user
	indices   map[string]int    // of the labels so far, as a bin counts them
}

// NewPage starts a page.
func NewPage(w io.Writer, classes Classes) (*Page, error) {
	parts, err := template.New("page").Parse(pageTemplate)
	if err != nil {
		return nil, err
	}
	p := &Page{out: w, parts: parts, classes: classes, timelines: map[string]*strip{}, indices: map[string]int{}}
	return p, parts.ExecuteTemplate(w, "top", struct{ Version, Classes string }{version.Program, names.And(classes.Names)})
}

// Add draws the timelines of the file before, if the piece starts another.
func (p *Page) Add(piece Piece) (err error) {
	if piece.Place.File != p.file {
		p.file, err = piece.Place.File, p.drawFile()
	}
	user := piece.User
	if p.timelines[user] == nil {
		p.timelines[user] = newStrip(piece, len(p.classes.Names))
	}
	p.timelines[user].add(piece, func(label string) int {
		if _, known := p.indices[label]; !known {
			if p.indices[label] = p.classes.index(label); p.indices[label] < 0 {
				p.indices[label] = len(p.classes.Names)
			}
		}
		return p.indices[label]
	})
	return err
}

// EndTrial marks the time in which the device was not worn.
func (p *Page) EndTrial(t Trial) error {
	if own := p.timelines[t.User]; own != nil && t.File == p.file {
		for _, period := range t.NotWorn {
			own.markNotWorn(t.Start+period.Start, t.Start+period.End)
		}
	}
	return nil
}

// End draws the last file's timelines, and lists the warnings.
func (p *Page) End(_ context.Context, outcome *pipeline.Outcome) error {
	if err := p.drawFile(); err != nil {
		return err
	}
	var warnings []string
	for _, n := range note.Sum(note.AtLeast(note.Notice, outcome.Notes)) {
		if n.File != "" {
			n.File = filepath.Base(n.File) // a page may be passed on, so it names no folder of this machine
		}
		warnings = append(warnings, n.InWords().Sentence())
	}
	return p.parts.ExecuteTemplate(p.out, "end", warnings)
}

func (p *Page) drawFile() error {
	for _, user := range slices.SortedFunc(maps.Keys(p.timelines), names.Compare) {
		if err := p.parts.ExecuteTemplate(p.out, "figure", p.figureOf(user, p.timelines[user])); err != nil {
			return err
		}
	}
	clear(p.timelines)
	return nil
}

// A figure is a drawing whose x counts bins. Its signal's y runs down from 0 to 100.
type figure struct {
	Source, User, From  string
	Width, Top          string // in bins, and in g
	Signal              string // a path
	Predicted, Labelled []band
	Ticks               []tick
	Totals              []band
}

type band struct {
	X, Width    int
	Color, Text string
}

type tick struct{ Percent, Text string }

// colorOf cycles through Okabe and Ito's colours, which people with any common colour blindness tell apart.
func colorOf(class int) string {
	return []string{"#0072b2", "#56b4e9", "#009e73", "#e69f00", "#cc79a7", "#d55e00", "#f0e442", "#333333"}[class%8]
}

func (p *Page) figureOf(user string, t *strip) figure {
	f := figure{Source: t.source, User: user, Width: decimal((t.end - t.start) / t.width), Ticks: t.ticks()}
	f.From = t.zero.String()
	f.Signal, f.Top = t.outline()
	f.Predicted = p.bands(t, func(b bin) []float32 { return b.predicted })
	f.Labelled = p.bands(t, func(b bin) []float32 { return b.labelled })
	for class := range t.classes {
		seconds := t.total(func(b bin) float32 { return b.predicted[class] })
		if seconds > leastShown || slices.ContainsFunc(t.bins, func(b bin) bool { return b.labelled[class] > 0 }) {
			f.Totals = append(f.Totals, band{Color: colorOf(class), Text: p.classes.Names[class] + " " + timeText(seconds)})
		}
	}
	if seconds := t.total(func(b bin) float32 { return b.notWorn }); seconds > 0 {
		f.Totals = append(f.Totals, band{Color: "#fff", Text: "not worn " + timeText(seconds)})
	}
	return f
}

// leastShown is the seconds up to which a total is only what rounding has left.
const leastShown = 0.01

// bands joins the adjacent bins that one class fills most.
func (p *Page) bands(t *strip, seconds func(bin) []float32) (all []band) {
	before := -1
	for i, b := range t.bins {
		class := vector.ArgMax(seconds(b))
		switch {
		case seconds(b)[class] <= b.notWorn || class == len(p.classes.Names):
			class = -1
		case class == before:
			all[len(all)-1].Width++
		default:
			all = append(all, band{i, 1, colorOf(class), p.classes.Names[class]})
		}
		before = class
	}
	return all
}

// outline gives a path around the range of the signal in each bin, and the value at the drawing's top.
func (t *strip) outline() (path, top string) {
	most := 1.0
	for _, b := range t.bins {
		most = max(most, math.Ceil(b.high))
	}
	var text strings.Builder

	var run []int
	draw := func() {
		for k := range 2 * len(run) {
			i, command := run[min(k, 2*len(run)-1-k)], " "
			y := t.bins[i].high
			if k == 0 {
				command = "M"
			} else if k >= len(run) {
				y = t.bins[i].low
			}
			fmt.Fprintf(&text, "%s%d.5 %.0f", command, i, 100-100*y/most)
		}
		run = nil
	}
	for i, b := range t.bins {
		if b.low > b.high {
			continue
		}
		if last := len(run) - 1; last >= 0 && i > run[last]+1 && b.recording != t.bins[run[last]].recording {
			draw()
		}
		run = append(run, i)
	}
	draw()
	return text.String(), fmt.Sprintf("%.3g", most)
}

// ticks gives up to six round times.
func (t *strip) ticks() (all []tick) {
	length, step := t.end-t.start, 0.0
	for _, step = range []float64{1, 2, 5, 10, 20, 60, 120, 300, 600, 1200, 3600, 7200, 4 * 3600, 6 * 3600, 12 * 3600, 24 * 3600} {
		if length < 6*step {
			break
		}
	}
	for length >= 6*step {
		step *= 2
	}
	for k := math.Ceil(t.start / step); k*step < t.start+0.92*length; k++ {
		all = append(all, tick{decimal(100 * (k*step - t.start) / length), inUnitOf(k*step, step)})
	}
	return all
}

func timeText(seconds float64) string { return inUnitOf(seconds, seconds/2) }

// inUnitOf writes a time in the largest unit that another time fills.
func inUnitOf(seconds, other float64) string {
	switch {
	case other >= 3600:
		return decimal(math.Round(seconds/360)/10) + " h"
	case other >= 60:
		return decimal(math.Round(seconds/6)/10) + " min"
	}
	return decimal(math.Round(seconds)) + " s"
}
