package report

import (
	"context"
	"fmt"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg/draw"

	"daghar/internal/learning/features"
	"daghar/internal/names"
	"daghar/internal/numeric/matrix"
	"daghar/internal/run/work"
)

// These limit the windows that go into a t-SNE and into the MMD, to bound their time.
const maxTSNEWindows, maxMMDWindows = 4000, 24_000

// A mixedSample holds windows of several datasets, taken from each in turn.
type mixedSample struct {
	datasets  []*dataset
	classes   []string
	channels  []string // that all datasets have
	windows   []window
	datasetOf []int
	classOf   []int
}

// interleave takes about limit windows from the datasets in turn. It skips a dataset that shares no channel with earlier
// ones.
func interleave(datasets []*dataset, limit int) (s mixedSample) {
	s.channels = datasets[0].Channels
	for _, d := range datasets {
		if shared := slices.DeleteFunc(slices.Clone(s.channels),
			func(c string) bool { return !slices.Contains(d.Channels, c) }); len(shared) > 0 {
			s.datasets, s.channels = append(s.datasets, d), shared
		}
	}
	s.classes = classesOf(s.datasets...)
	for turn := 0; turn < maxWindows && len(s.windows) < limit; turn++ {
		for i, d := range s.datasets {
			if turn < len(d.windows) {
				w := d.windows[turn]
				s.windows, s.datasetOf = append(s.windows, w), append(s.datasetOf, i)
				s.classOf = append(s.classOf, slices.Index(s.classes, w.class))
			}
		}
	}
	return s
}

// spectra returns each window's amplitude spectrum, cut to the bins that all datasets have. It divides by the window's
// length, so that datasets of different sampling rates are comparable.
func (s mixedSample) spectra() matrix.Matrix {
	bins := s.datasets[0].Steps
	var transforms []*features.Spectrum
	for _, d := range s.datasets {
		bins, transforms = min(bins, d.Steps/2+1), append(transforms, features.NewSpectrum(d.Steps))
	}
	x := matrix.New(len(s.windows), len(s.channels)*bins)
	for i, w := range s.windows {
		d := s.datasets[s.datasetOf[i]]
		samples := d.samples(w)
		for c, name := range s.channels {
			transforms[s.datasetOf[i]].Magnitudes(x.Row(i)[c*bins:][:bins], d.channel(samples, name))
		}
		for k := range x.Row(i) {
			x.Row(i)[k] = min(x.Row(i)[k]/float32(d.Steps), 1e9)
		}
	}
	return x
}

// drawTSNE computes one t-SNE of a view, and plots it coloured by activity and by dataset.
func drawTSNE(ctx context.Context, datasets []*dataset) ([]figure, error) {
	s := interleave(datasets, maxTSNEWindows)
	points, err := tsne(ctx, s.spectra(), 42)
	if err != nil {
		return nil, err
	}
	caption := func(by string) string {
		return fmt.Sprintf("The %s view by %s: %s", datasets[0].View, by, names.Count(len(points), "window"))
	}
	return []figure{
		scatter(caption("activity"), points, s.classOf, s.classes),
		scatter(caption("dataset"), points, s.datasetOf, datasetNames(s.datasets)),
	}, nil
}

func scatter(caption string, points []point2D, groupOf []int, groups []string) figure {
	p, dots := newPlot("t-SNE 1 (no unit)", "t-SNE 2 (no unit)"), &plotter.Scatter{}
	p.X.Tick.Marker, p.Y.Tick.Marker = plot.ConstantTicks{}, plot.ConstantTicks{}
	for _, point := range points {
		dots.XYs = append(dots.XYs, plotter.XY(point))
	}
	dots.GlyphStyleFunc = func(i int) draw.GlyphStyle {
		style := draw.GlyphStyle{Color: colorOf(groupOf[i]), Radius: 1.1, Shape: glyphOf(groupOf[i])}
		if len(points) < 1500 {
			style.Radius = 1.8
		}
		return style
	}
	p.Add(dots)
	return figure{caption, asPNG(p, 250, "t-SNE. "+caption), legendOf(groups, false)}
}

// mmdTables returns the MMD between datasets and between activities. It uses the datasets with the first one's window
// length.
func mmdTables(ctx context.Context, pool *work.Pool, datasets []*dataset) (maps []heatmap, err error) {
	s := interleave(slices.DeleteFunc(slices.Clone(datasets), func(d *dataset) bool { return d.Steps != datasets[0].Steps }),
		maxMMDWindows)
	steps := datasets[0].Steps
	x := matrix.New(len(s.windows), len(s.channels)*steps)
	for i, w := range s.windows {
		d := s.datasets[s.datasetOf[i]]
		samples := d.samples(w)
		for c, name := range s.channels {
			copy(x.Row(i)[c*steps:], d.channel(samples, name))
		}
	}
	for _, by := range []struct {
		what    string
		groupOf []int
		groups  []string
	}{{"datasets", s.datasetOf, datasetNames(s.datasets)}, {"activities", s.classOf, s.classes}} {
		values, err := mmd(ctx, pool, x, by.groupOf, len(by.groups))
		if err != nil {
			return nil, err
		}
		caption := fmt.Sprintf("Between %s: %s", by.what, names.Count(x.Rows, "window"))
		maps = append(maps, newHeatmap(caption, "%.3f", by.groups, by.groups, values))
	}
	return maps, nil
}
