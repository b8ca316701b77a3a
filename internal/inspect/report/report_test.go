package report

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"daghar/internal/learning/results"
	"daghar/internal/run/work"
	"daghar/internal/views/manifest"
	"daghar/internal/views/view"
)

func expect[T comparable](t *testing.T, what string, got []T, want ...T) {
	t.Helper()
	if !slices.Equal(got, want) {
		t.Errorf("%s: got %v, want %v", what, got, want)
	}
}

// madeUp returns a dataset of 1 s windows, with a window of "sit" for each slice of samples.
func madeUp(name, channels string, steps int, windows ...[]float32) *dataset {
	d := &dataset{counts: map[[2]string]int{}, users: map[string]map[string]bool{"train": {}}}
	d.Entry = manifest.Entry{
		Dataset: name, Channels: strings.Fields(channels), Steps: steps, Rate: float64(steps), Classes: []string{"sit"},
	}
	for i, samples := range windows {
		d.add("train", view.Row{User: "ann", Window: i}, samples)
	}
	return d
}

// wave returns one second of offset + amplitude*cos(2π hertz t).
func wave(steps int, offset, amplitude, hertz float64) (x []float32) {
	for k := range steps {
		x = append(x, float32(offset+amplitude*math.Cos(2*math.Pi*hertz*float64(k)/float64(steps))))
	}
	return x
}

// writePart writes a view file of one channel. Each row is "user,class".
func writePart(t *testing.T, out, path string, rows ...string) {
	t.Helper()
	lines := []string{"accel-x-0,accel-x-1,activity code,serial,csv,index,window,user,standard activity code"}
	for i, row := range rows {
		lines = append(lines, fmt.Sprintf("%d,1,act,1,a.csv,0,%d,%s", i, i, row))
	}
	path = filepath.Join(out, path+".csv")
	if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
		t.Fatal(err)
	}
	if err := os.WriteFile(path, []byte(strings.Join(lines, "\n")+"\n"), 0o666); err != nil {
		t.Fatal(err)
	}
}

func TestPageCountsWindowsAndUsers(t *testing.T) {
	out := t.TempDir()
	for _, folder := range []string{"baseline_view", "standardized_view"} {
		writePart(t, out, folder+"/A/train", "10,2", "9,2", "9,0")
		writePart(t, out, folder+"/A/test", "<b>,2")
	}
	page, err := Render(t.Context(), work.NewPool(2), Options{Out: out})
	if err != nil {
		t.Fatal(err)
	}
	for _, want := range []string{
		"4 windows of 1 dataset, in the baseline and standardized views.",
		"<tr><th>sit</th><td>1</td><td>0</td></tr>\n<tr><th>walk</th><td>2</td><td>1</td></tr>",
		"<tr><th>Windows</th><td>3</td><td>1</td></tr>\n<tr><th>Users</th><td>2</td><td>1</td></tr>",
		"<b>train</b>: 9 and 10. <b>test</b>: &lt;b&gt;.",
		"Between activities: 4 windows",
	} {
		if !strings.Contains(string(page), want) {
			t.Errorf("the page lacks %q", want)
		}
	}
}

func TestDatasetWithNoWindowIsAnError(t *testing.T) {
	out := t.TempDir()
	writePart(t, out, "baseline_view/A/train")
	if _, err := Render(t.Context(), work.NewPool(1), Options{Out: out}); err == nil || !strings.Contains(err.Error(), "no window") {
		t.Errorf("got %v", err)
	}
}

func TestSampleDoesNotDependOnTheOrderOfRows(t *testing.T) {
	const n = 2*maxWindows + 500
	forward, backward := madeUp("A", "accel-x", 1), madeUp("A", "accel-x", 1)
	for i := range n {
		forward.add("train", view.Row{Window: i}, nil)
		backward.add("train", view.Row{Window: n - 1 - i}, nil)
	}
	forward.keepSample()
	backward.keepSample()
	expect(t, "counted and kept", []int{forward.counts[[2]string{"train", "sit"}], len(forward.windows)}, n, maxWindows)
	if !slices.EqualFunc(forward.windows, backward.windows, func(a, b window) bool { return a.Key == b.Key }) {
		t.Error("the samples differ")
	}
}

func TestAStoreGivesBackSamplesFromItsFileAndFromMemory(t *testing.T) {
	var s sampleStore
	defer s.file.Close()
	var places []place
	for i := range 100 {
		places = append(places, s.put(wave(1000, float64(i), 1, 3)))
	}
	for i, p := range places {
		expect(t, "samples", s.get(p), wave(1000, float64(i), 1, 3)...)
	}
	if s.err != nil || s.file.Size() == 0 || len(s.pending) == 0 {
		t.Errorf("got %v, with %d bytes in the file and %d in memory", s.err, s.file.Size(), len(s.pending))
	}
}

func TestTypicalWindowHasTheMedianRange(t *testing.T) {
	d := madeUp("A", "accel-x", 2, []float32{0, 9}, []float32{50, 51}, []float32{7, 4})
	expect(t, "samples", d.samples(d.typicalWindow("sit")), 7, 4)
}

func TestMeanSpectrumShowsAmplitudes(t *testing.T) {
	d := madeUp("A", "accel-x", 16, wave(16, 9.81, 1, 3), wave(16, 9.81, 3, 3))
	points := d.meanSpectrum(d.Channels)
	for hertz, want := range []float64{9.81, 0, 0, 2, 0, 0, 0, 0, 0} {
		if p := points[hertz]; p.X != float64(hertz) || math.Abs(p.Y-want) > 1e-5 {
			t.Errorf("got %v, want %v at %d Hz", p, want, hertz)
		}
	}
}

func TestSpectraOfOneSignalAgreeAcrossRates(t *testing.T) {
	slow := madeUp("slow", "accel-x", 8, wave(8, 1, 4, 2))
	fast := madeUp("fast", "gyro-x accel-x", 32, slices.Concat(wave(32, 5, 0, 0), wave(32, 1, 4, 2)))
	x := interleave([]*dataset{fast, slow}, 10).spectra()
	near := func(a float32, b float64) bool { return math.Abs(float64(a)-b) < 1e-5 }
	if x.Rows != 2 || !slices.EqualFunc(x.Data, []float64{1, 0, 2, 0, 0, 1, 0, 2, 0, 0}, near) {
		t.Errorf("got %d rows: %v", x.Rows, x.Data)
	}
}

func TestInterleaveSkipsADatasetWithNoSharedChannel(t *testing.T) {
	s := interleave([]*dataset{
		madeUp("A", "accel-x gyro-x", 1, nil, nil, nil, nil), madeUp("B", "mag-x", 1, nil), madeUp("C", "gyro-x", 1, nil),
	}, 4)
	expect(t, "datasets", datasetNames(s.datasets), "A", "C")
	expect(t, "channels", s.channels, "gyro-x")
	expect(t, "dataset of each window", s.datasetOf, 0, 1, 0, 0)
}

func TestHeatmapShadesByTheLargestValue(t *testing.T) {
	h := newHeatmap("", "%.1f", []string{"row"}, []string{"a", "b", "c", "d"}, [][]float64{{4, 1, -1, math.NaN()}})
	expect(t, "cells", h.Rows[0].Cells,
		heatCell{"4.0", 4, "1.00", true}, heatCell{"1.0", 1, "0.25", false}, heatCell{"-1.0", -1, "0.00", false},
		heatCell{"–", 0, "0", false})
}

func TestConfusionIsOfTheBestModelInPercent(t *testing.T) {
	summary := func(model string, accuracy float64, counts ...[]int) results.Summary {
		return results.Summary{
			Cell:     results.Cell{View: "baseline", Domain: "time", Protocol: "holdout", Model: model, Dataset: "A"},
			Accuracy: accuracy, Confusion: results.Confusion{Classes: []string{"sit", "walk"}, Counts: counts},
		}
	}
	all := confusions([]results.Summary{
		summary("knn", 0.5, []int{2, 2}, []int{1, 1}), summary("rf", 5.0/6, []int{3, 1}, []int{0, 2}),
	})
	var texts []string
	for _, h := range all {
		texts = append(texts, h.Caption)
		for _, row := range h.Rows {
			texts = append(texts, row.Name+" "+row.Cells[0].Text+" "+row.Cells[1].Text)
		}
	}
	expect(t, "texts", texts, "A, baseline view, holdout: rf, time; macro F1 0.83", "sit 75 25", "walk 0 100")
}

func TestTextsForThePage(t *testing.T) {
	expect(t, "texts", []string{
		string(breakable("RealWorld_<a>")), asYAML(nil), asYAML([]byte(`{"name": "A", "split": {"seed": 1}}`)),
	}, "Real<wbr>World_<wbr>&lt;a&gt;", "", "name: A\nsplit: {seed: 1}\n")
}
