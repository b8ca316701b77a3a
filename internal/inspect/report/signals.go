package report

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"

	"daghar/internal/learning/features"
	"daghar/internal/views/pipeline"
	"daghar/internal/views/view"
)

// sensor gives the three channels of the first sensor whose name holds a word, or else nil.
func (d *dataset) sensor(word string) []string {
	i := slices.IndexFunc(d.Channels, func(name string) bool { return strings.Contains(name, word) })
	if i < 0 {
		return nil
	}
	return d.Channels[i:min(i+3, len(d.Channels))]
}

func (d *dataset) unit(channel string) string {
	return cmp.Or(strings.Replace(d.Units[slices.Index(d.Channels, channel)], "s2", "s²", 1), "the source's unit")
}

// examples plots a typical window of each activity in each view. Successive activities come from different datasets.
func examples(views map[string][]*dataset) (figures []figure) {
	last := exampleView(views)
	for turn, class := range classesOf(last...) {
		having := slices.DeleteFunc(slices.Clone(last), func(d *dataset) bool {
			return !slices.ContainsFunc(d.windows, func(w window) bool { return w.class == class })
		})
		if len(having) == 0 {
			continue
		}
		chosen := having[turn%len(having)]
		key := chosen.typicalWindow(class).Key
		for _, name := range view.Views() {
			for _, d := range views[name] {
				i := slices.IndexFunc(d.windows, func(w window) bool { return w.Key == key && w.class == class })
				if d.Dataset == chosen.Dataset && i >= 0 {
					figures = append(figures, d.drawWindow(d.windows[i]))
				}
			}
		}
	}
	return figures
}

// exampleView gives the datasets of the view in which examples are chosen: the standardized one if it is there.
func exampleView(views map[string][]*dataset) []*dataset {
	for _, name := range []string{pipeline.Standardized, pipeline.Baseline} {
		if views[name] != nil {
			return views[name]
		}
	}
	return views[pipeline.Oriented]
}

// typicalWindow gives the window of a class whose first channel has the median range.
func (d *dataset) typicalWindow(class string) window {
	of := slices.DeleteFunc(slices.Clone(d.windows), func(w window) bool { return w.class != class })
	spans := map[place]float32{}
	for _, w := range of {
		first := d.samples(w)[:d.Steps]
		spans[w.place] = slices.Max(first) - slices.Min(first)
	}
	slices.SortStableFunc(of, func(a, b window) int { return cmp.Compare(spans[a.place], spans[b.place]) })
	return of[len(of)/2]
}

func (d *dataset) drawWindow(w window) figure {
	channels := d.sensor("")
	p := newPlot("time (s)", d.unit(channels[0]))
	for i, name := range channels {
		var points plotter.XYs
		for k, v := range d.channel(d.samples(w), name) {
			points = append(points, plotter.XY{X: float64(k) / d.Rate, Y: float64(v)})
		}
		addLine(p, i, points)
	}
	p.X.Max = float64(d.Steps) / d.Rate
	caption := fmt.Sprintf("%s, %s: %s, user %s, %.4g Hz", w.class, d.View, d.Dataset, w.User, d.Rate)
	return figure{caption, asSVG(p, 125, caption), legendOf(channels, true)}
}

// spectra draws the mean amplitude of each sensor in each view, with a line for each dataset.
func spectra(views map[string][]*dataset) (figures []figure) {
	for _, sensor := range [][2]string{{"accel", "Accelerometer"}, {"gyro", "Gyroscope"}} {
		for _, name := range view.Views() {
			p, units := newPlot("frequency (Hz)", ""), []string{}
			p.Y.Scale, p.Y.Tick.Marker = plot.LogScale{}, plot.TickerFunc(logTicks)
			var key []legendEntry
			for i, d := range views[name] {
				if channels := d.sensor(sensor[0]); channels != nil {
					addLine(p, i, d.meanSpectrum(channels))
					key, units = append(key, legendOf(datasetNames(views[name]), true)[i]), append(units, d.unit(channels[0]))
				}
			}
			if slices.Sort(units); key != nil {
				p.Y.Label.Text = "amplitude (" + strings.Join(slices.Compact(units), " or ") + ")"
				p.Y.Min, p.Y.Max = math.Pow10(int(math.Floor(math.Log10(p.Y.Min)))), max(1.3*p.Y.Max, 13*p.Y.Min)
				caption := sensor[1] + ", " + name
				figures = append(figures, figure{caption, asSVG(p, 170, "Mean spectra: "+caption), key})
			}
		}
	}
	return figures
}

func datasetNames(datasets []*dataset) (all []string) {
	for _, d := range datasets {
		all = append(all, d.Dataset)
	}
	return all
}

func (d *dataset) meanSpectrum(channels []string) plotter.XYs {
	const floor = 1e-6 // a logarithmic axis cannot show 0
	spectrum, bins := features.NewSpectrum(d.Steps), make([]float32, d.Steps/2+1)
	points, terms := make(plotter.XYs, len(bins)), float64(len(d.windows)*len(channels)*d.Steps)
	for _, w := range d.windows {
		samples := d.samples(w)
		for _, name := range channels {
			spectrum.Magnitudes(bins, d.channel(samples, name))
			for k, v := range bins {
				sides := 2.0
				if k == 0 || 2*k == d.Steps { // the mean and the Nyquist bin have no mirror image
					sides = 1
				}
				points[k].Y += sides * float64(min(v, math.MaxFloat32)) / terms
			}
		}
	}
	for k := range points {
		points[k] = plotter.XY{X: float64(k) * d.Rate / float64(d.Steps), Y: max(points[k].Y, floor)}
	}
	return points
}
