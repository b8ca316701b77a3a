// Package features turns windows into rows of numbers for models to learn from.
package features

import (
	"context"
	"fmt"
	"math"
	"strconv"
	"strings"

	"daghar/internal/names"
	"daghar/internal/numeric/matrix"
	"daghar/internal/run/work"
)

// A Shape describes the layout of a window: Steps samples of the first channel, then of the second, and so on.
type Shape struct {
	Channels []string
	Steps    int
	Rate     float64
}

// A Set is a named way to compute features from a window. The command line calls it a domain.
type Set struct {
	Name string
	// IsSignal is true if the features keep the layout of channels and steps, which most nets need.
	IsSignal bool
	// prepare returns the extractor for windows of a shape. The extractor need not be safe for concurrent use.
	prepare func(Shape) (extractor, error)
}

type extractor func(out *row, channels [][]float64)

func featureSets() []Set {
	return []Set{
		{"time", true, prepareTime},
		{"frequency", true, prepareFrequency},
		{"invariant", false, prepareInvariant},
		{"kwapisz", false, prepareKwapisz},
		{"kim", false, prepareKim},
		{"harth", false, prepareHARTH},
		{"reallife", false, prepareRealLife},
		{"siirtola", false, prepareSiirtola},
	}
}

// Names lists the sets.
func Names() (all []string) {
	for _, s := range featureSets() {
		all = append(all, s.Name)
	}
	return all
}

// Named finds a set.
func Named(name string) (Set, error) {
	if i := names.Index(Names(), name); i >= 0 {
		return featureSets()[i], nil
	}
	return Set{}, fmt.Errorf("there is no domain or feature set %q; %s", name, names.Hint(name, Names()))
}

// A row collects the features of one window and, if collectNames is set, their names.
type row struct {
	values       []float32
	names        []string
	collectNames bool
}

// add appends the feature "prefix-name". An undefined or infinite value, such as the skew of a constant, becomes 0.
func (r *row) add(prefix, name string, value float64) {
	if r.collectNames {
		r.names = append(r.names, prefix+"-"+name)
	}
	if !(math.Abs(value) <= math.MaxFloat32) {
		value = 0
	}
	r.values = append(r.values, float32(value))
}

// addSeries appends the features "prefix-name0", "prefix-name1" and so on, counting from first.
func (r *row) addSeries(prefix, name string, first int, values []float64) {
	for i, v := range values {
		if r.collectNames {
			r.add(prefix, name+strconv.Itoa(first+i), v)
		} else {
			r.add("", "", v)
		}
	}
}

// Columns names the features of windows of a shape, or says why the set does not suit them.
func (s Set) Columns(shape Shape) ([]string, error) {
	extract, err := s.prepare(shape)
	if err != nil {
		return nil, fmt.Errorf("the %s features %w", s.Name, err)
	}
	out := row{collectNames: true}
	extract(&out, shape.newWindow())
	return out.names, nil
}

func (s Shape) newWindow() [][]float64 {
	channels := make([][]float64, len(s.Channels))
	for c := range channels {
		channels[c] = make([]float64, s.Steps)
	}
	return channels
}

// Extract gives a row of features for each window.
func (s Set) Extract(ctx context.Context, pool *work.Pool, shape Shape, windows matrix.Matrix) (matrix.Matrix, error) {
	columns, err := s.Columns(shape)
	if err != nil || s.Name == "time" {
		return windows, err
	}
	x := matrix.New(windows.Rows, len(columns))
	return x, work.Ranges(ctx, pool, x.Rows, 256, func(from, to int) {
		extract := s.Extractor(shape)
		for i := from; i < to; i++ {
			extract(x.Row(i)[:0], windows.Row(i))
		}
	})
}

// Extractor gives a function for one goroutine, which appends a window's features to dst. Columns must have passed the shape.
func (s Set) Extractor(shape Shape) func(dst, window []float32) []float32 {
	if s.Name == "time" {
		return func(dst, window []float32) []float32 { return append(dst, window...) }
	}
	extract, _ := s.prepare(shape)
	channels := shape.newWindow()
	return func(dst, window []float32) []float32 {
		for c, channel := range channels {
			for k, v := range window[c*shape.Steps:][:shape.Steps] {
				channel[k] = float64(v)
			}
		}
		out := row{values: dst}
		extract(&out, channels)
		return out.values
	}
}

// A sensor is three channels named NAME-x, NAME-y and NAME-z.
type sensor struct {
	name  string
	first int
}

func (s Shape) sensors() (all []sensor) {
	for c := 0; c+2 < len(s.Channels); c++ {
		if name, ok := strings.CutSuffix(s.Channels[c], "-x"); ok && s.Channels[c+1] == name+"-y" && s.Channels[c+2] == name+"-z" {
			all = append(all, sensor{name, c})
		}
	}
	return all
}

func (t sensor) axes(channels [][]float64) [][]float64 { return channels[t.first : t.first+3] }

func prepareTime(s Shape) (extractor, error) {
	return func(out *row, channels [][]float64) {
		for c, x := range channels {
			out.addSeries(s.Channels[c], "", 0, x)
		}
	}, nil
}

// prepareFrequency gives all bins, though the upper half mirrors the lower, as the DAGHAR paper does.
func prepareFrequency(s Shape) (extractor, error) {
	spectrum, magnitudes := NewSpectrum(s.Steps), make([]float64, s.Steps)
	return func(out *row, channels [][]float64) {
		for c, x := range channels {
			for k, power := range spectrum.Power(x) {
				magnitudes[k] = math.Sqrt(power)
				magnitudes[(s.Steps-k)%s.Steps] = magnitudes[k]
			}
			out.addSeries(s.Channels[c], "bin", 0, magnitudes)
		}
	}, nil
}
