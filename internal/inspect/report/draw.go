package report

import (
	"bytes"
	"encoding/base64"
	"fmt"
	"html"
	"html/template"
	"image/color"
	"math"
	"regexp"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgimg"
	"gonum.org/v1/plot/vg/vgsvg"
)

// A figure is a plot with its caption and legend. Those two are HTML text, so that they wrap on a narrow screen.
type figure struct {
	Caption string
	Drawing template.HTML
	Legend  []legendEntry
}

type legendEntry struct{ Name, Color, Mark string }

// colorOf cycles through Okabe and Ito's colours, which people with any common colour blindness tell apart.
func colorOf(i int) color.NRGBA {
	rgb := []uint32{0x0072B2, 0xE69F00, 0x009E73, 0xCC79A7, 0x56B4E9, 0xD55E00, 0x333333}[i%7]
	return color.NRGBA{uint8(rgb >> 16), uint8(rgb >> 8), uint8(rgb), 0xFF}
}

// legendOf returns a legend for lines or for points. There are seven colours, so later entries differ in their marks.
func legendOf(labels []string, lines bool) (legend []legendEntry) {
	for i, name := range labels {
		c, mark := colorOf(i), []string{"●", "▲", "■", "✕"}[i/7%4]
		if lines {
			mark = []string{"━", "┅"}[i/7%2]
		}
		legend = append(legend, legendEntry{name, fmt.Sprintf("#%02x%02x%02x", c.R, c.G, c.B), mark})
	}
	return legend
}

func glyphOf(i int) draw.GlyphDrawer {
	return []draw.GlyphDrawer{draw.CircleGlyph{}, draw.PyramidGlyph{}, draw.BoxGlyph{}, draw.CrossGlyph{}}[i/7%4]
}

func newPlot(xLabel, yLabel string) *plot.Plot {
	p := plot.New()
	p.X.Label.Text, p.Y.Label.Text = xLabel, yLabel
	for _, axis := range []*plot.Axis{&p.X, &p.Y} {
		grey := color.Gray{0x55}
		axis.Label.TextStyle.Font, axis.Tick.Label.Font = sans(10), sans(9)
		axis.Tick.Marker = plot.TickerFunc(plainTicks)
		axis.Color, axis.Tick.Color, axis.Tick.Length, axis.Padding = grey, grey, 4, 2
	}
	return p
}

// plainTicks returns gonum's default ticks, labelled without trailing zeros.
func plainTicks(low, high float64) []plot.Tick {
	ticks := plot.DefaultTicks{}.Ticks(low, high)
	for i, tick := range ticks {
		if tick.Label != "" {
			ticks[i].Label = fmt.Sprintf("%.6g", tick.Value)
		}
	}
	return ticks
}

// logTicks returns the ticks of a logarithmic axis that lie within its range.
func logTicks(low, high float64) []plot.Tick {
	return slices.DeleteFunc(plot.LogTicks{Prec: -1}.Ticks(low, high),
		func(t plot.Tick) bool { return t.Value > high || t.Value < low/1.01 })
}

func sans(size vg.Length) font.Font {
	return font.Font{Typeface: "Liberation", Variant: "Sans", Size: size}
}

func addLine(p *plot.Plot, i int, points plotter.XYs) {
	line := &plotter.Line{XYs: points, LineStyle: draw.LineStyle{Color: colorOf(i), Width: 1.1}}
	if i/7%2 == 1 {
		line.Dashes = []vg.Length{3, 2}
	}
	p.Add(line)
}

const figureWidth = 290 // points

var (
	svgStart = regexp.MustCompile(`(?s)^.*?<svg [^>]*?(viewBox="[^"]*")[^>]*>`)
	svgFont  = regexp.MustCompile(`font-(family|variant|weight|style):[^;"]*;?`)
)

// asSVG draws a plot that takes the page's font and its container's width.
func asSVG(p *plot.Plot, height vg.Length, description string) template.HTML {
	canvas := vgsvg.New(figureWidth, height)
	p.Draw(draw.Crop(draw.New(canvas), 0, -6, 0, -4))
	var text bytes.Buffer
	_, _ = canvas.WriteTo(&text) // writing to a buffer cannot fail
	viewBox := svgStart.FindSubmatch(text.Bytes())
	start := fmt.Sprintf(`<svg %s role="img" aria-label="%s">`, viewBox[1], html.EscapeString(description))
	return template.HTML(start + string(svgFont.ReplaceAll(text.Bytes()[len(viewBox[0]):], nil))) // the canvas escapes its texts
}

// asPNG draws a plot as an embedded image, which is smaller than SVG for thousands of points.
func asPNG(p *plot.Plot, height vg.Length, description string) template.HTML {
	canvas := vgimg.NewWith(vgimg.UseWH(figureWidth, height), vgimg.UseDPI(200))
	p.Draw(draw.Crop(draw.New(canvas), 2, -6, 2, -4))
	var image bytes.Buffer
	_, _ = vgimg.PngCanvas{Canvas: canvas}.WriteTo(&image) // writing to a buffer cannot fail
	return template.HTML(fmt.Sprintf(`<img alt="%s" src="data:image/png;base64,%s">`,
		html.EscapeString(description), base64.StdEncoding.EncodeToString(image.Bytes())))
}

// A heatmap is a table of numbers, shaded by their size.
type heatmap struct {
	Caption string
	Columns []string
	Rows    []heatRow
}

type heatRow struct {
	Name  string
	Cells []heatCell
}

type heatCell struct {
	Text  string
	Value float64
	Shade string // the opacity of its colour
	Dark  bool
}

func newHeatmap(caption, format string, rows, columns []string, values [][]float64) heatmap {
	h, largest := heatmap{Caption: caption, Columns: columns}, 1e-300
	for _, row := range values {
		for _, v := range row {
			if v > largest {
				largest = v
			}
		}
	}
	for i, name := range rows {
		h.Rows = append(h.Rows, heatRow{Name: name})
		for _, v := range values[i] {
			cell := heatCell{fmt.Sprintf(format, v), v, fmt.Sprintf("%.2f", max(v, 0)/largest), v > 0.7*largest}
			if math.IsNaN(v) {
				cell = heatCell{Text: "–", Shade: "0"}
			}
			h.Rows[i].Cells = append(h.Rows[i].Cells, cell)
		}
	}
	return h
}
