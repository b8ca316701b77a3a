package predict

import (
	"math"
	"slices"

	"daghar/internal/ingest/record"
)

// maxBins bounds the memory of a strip, and the size of its drawing.
const maxBins = 1200

// A strip sums up one user's recordings in one file, in bins of equal length. The bins grow as the time does.
type strip struct {
	source     string
	zero       record.Moment // at the first row of the file
	start, end float64
	width      float64 // of a bin, in seconds
	bins       []bin
	classes    int
	recordings int // so far
}

type bin struct {
	low, high float64 // of the acceleration's magnitude, in g; low is above high if there is no sample
	recording int     // the number of the last one with a sample in the bin
	notWorn   float32 // seconds
	// The seconds of each class, by the model and by the files. The last stands for the labels that are none of the model's.
	predicted, labelled []float32
}

func newStrip(p Piece, classes int) *strip {
	return &strip{source: p.Source, zero: p.clockAt(0), start: p.Start, width: 0.05, classes: classes}
}

// add takes a piece. The function gives the class of a label.
func (t *strip) add(p Piece, classOf func(label string) int) {
	t.reach(p.Start + p.Seconds())
	if p.Offset == 0 {
		t.recordings++
	}
	t.addSignal(p)
	for _, w := range p.Windows {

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

// markNotWorn takes back what the model said of a time in which the device was not worn.
func (t *strip) markNotWorn(start, end float64) {
	t.reach(end)
	for i := t.binAt(start); i <= t.binAt(end); i++ {
		b, from := &t.bins[i], t.start+float64(i)*t.width
		shared := max(min(end, from+t.width)-max(start, from), 0)
		b.notWorn += float32(shared)
		for class := range b.predicted {
			b.predicted[class] *= float32(1 - shared/t.width)
		}
	}
}

// total adds up some seconds of each bin.
func (t *strip) total(seconds func(bin) float32) (sum float64) {
	for _, b := range t.bins {
		sum += float64(seconds(b))
	}
	return sum
}

func (t *strip) binAt(seconds float64) int {
	return max(min(int((seconds-t.start)/t.width), len(t.bins)-1), 0)
}

// reach makes bins up to a time.
func (t *strip) reach(end float64) {
	for t.end = max(t.end, end); (t.end-t.start)/t.width > maxBins; t.width *= 2 {
		var joined []bin
		for pair := range slices.Chunk(t.bins, 2) {
			if joined = append(joined, pair[0]); len(pair) == 2 {
				joined[len(joined)-1].add(pair[1])
			}
		}
		t.bins = joined
	}
	for n := t.classes + 1; float64(len(t.bins))*t.width < t.end-t.start || t.bins == nil; {
		t.bins = append(t.bins, bin{low: math.Inf(1), predicted: make([]float32, n), labelled: make([]float32, n)})
	}
}

func (b *bin) add(other bin) {
	b.low, b.high = min(b.low, other.low), max(b.high, other.high)
	b.recording, b.notWorn = max(b.recording, other.recording), b.notWorn+other.notWorn
	for class := range b.predicted {
		b.predicted[class] += other.predicted[class]
		b.labelled[class] += other.labelled[class]
	}
}

func (t *strip) addSignal(p Piece) {
	var axes [][]float64
	toG := 1.0
	for _, c := range p.Channels {
		if c.Sensor == record.Accelerometer && len(axes) < 3 {
			if axes = append(axes, c.Values); c.Unit == record.MetersPerSecondSquared {
				toG = 1 / 9.80665
			}
		}
	}
	for i := range p.Len() {
		squares := 0.0
		for _, values := range axes {
			squares += values[i] * values[i]
		}
		b, size := &t.bins[t.binAt(p.Start+float64(i)/p.Rate)], toG*math.Sqrt(squares)
		b.low, b.high, b.recording = min(b.low, size), max(b.high, size), t.recordings
	}
}
