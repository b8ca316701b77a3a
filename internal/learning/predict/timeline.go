package predict

import (
	"math"
	"slices"
	"time"

	"daghar/readers"
)

// maxBins bounds the memory of a timeline, and the size of its drawing.
const maxBins = 1200

// A timeline sums up one user's recordings in one file, in bins of equal length. The bins grow as the time does.
type timeline struct {
	source     string
	zero       time.Time
	start, end float64
	width      float64 // of a bin, in seconds
	bins       []bin
	seconds    []float64 // by class
}

type bin struct {
	low, high float64 // of the acceleration's magnitude, in g; low is above high if there is no sample
	// The seconds of each class, by the model and by the files. The last stands for the labels that are none of the model's.
	predicted, labelled []float32
}

func newTimeline(p Piece, classes int) *timeline {
	return &timeline{source: p.Recording.Source, zero: p.Zero, start: p.Start, width: 0.05, seconds: make([]float64, classes)}
}

// add takes a piece. The function gives the class of a label.
func (t *timeline) add(p Piece, classOf func(label string) int) {
	t.reach(p.Start + p.Recording.Seconds())
	t.addSignal(p)
	for _, w := range p.Windows {
		t.seconds[w.Class] += w.End - w.Start
		for i := t.binAt(w.Start); i <= t.binAt(w.End); i++ {
			from := t.start + float64(i)*t.width
			if shared := float32(min(w.End, from+t.width) - max(w.Start, from)); shared > 1e-6 {
				if t.bins[i].predicted[w.Class] += shared; w.Label != "" {
					t.bins[i].labelled[classOf(w.Label)] += shared
				}
			}
		}
	}
}

func (t *timeline) binAt(seconds float64) int {
	return max(min(int((seconds-t.start)/t.width), len(t.bins)-1), 0)
}

// reach makes bins up to a time.
func (t *timeline) reach(end float64) {
	for t.end = max(t.end, end); (t.end-t.start)/t.width > maxBins; t.width *= 2 {
		var joined []bin
		for pair := range slices.Chunk(t.bins, 2) {
			if joined = append(joined, pair[0]); len(pair) == 2 {
				joined[len(joined)-1].add(pair[1])
			}
		}
		t.bins = joined
	}
	for n := len(t.seconds) + 1; float64(len(t.bins))*t.width < t.end-t.start || t.bins == nil; {
		t.bins = append(t.bins, bin{math.Inf(1), 0, make([]float32, n), make([]float32, n)})
	}
}

func (b *bin) add(other bin) {
	b.low, b.high = min(b.low, other.low), max(b.high, other.high)
	for class := range b.predicted {
		b.predicted[class] += other.predicted[class]
		b.labelled[class] += other.labelled[class]
	}
}

func (t *timeline) addSignal(p Piece) {
	var axes [][]float64
	toG := 1.0
	for _, c := range p.Recording.Channels {
		if c.Sensor == readers.Accelerometer && len(axes) < 3 {
			if axes = append(axes, c.Values); c.Unit == readers.MetersPerSecondSquared {
				toG = 1 / 9.80665
			}
		}
	}
	for i := range p.Recording.Len() {
		squares := 0.0
		for _, values := range axes {
			squares += values[i] * values[i]
		}
		b, size := &t.bins[t.binAt(p.Start+float64(i)/p.Recording.Rate)], toG*math.Sqrt(squares)
		b.low, b.high = min(b.low, size), max(b.high, size)
	}
}
