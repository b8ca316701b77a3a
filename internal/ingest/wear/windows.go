package wear

import (
	"math"
	"slices"

	"daghar/internal/ingest/measure"
	"daghar/internal/numeric/dsp"
)

const (
	windowSeconds  = 10
	stillDeviation = 0.013 // g, on every axis
	nonWearSeconds = 3600  // Doherty et al. 2017
)

// A window sums an accelerometer's samples over windowSeconds. The sums are of differences from the first, to keep their digits.
type window struct {
	start                 float64 // seconds from the stream's first sample, as are the other times
	n, firstRow, lastRow  int
	first, last           float64
	longest               float64 // of the steps between samples
	base, sums, squareSum [3]float64
}

func (w *window) add(seconds float64, row int, v [3]float64) {
	if w.n == 0 {
		w.firstRow, w.first, w.last, w.base = row, seconds, seconds, v
	}
	if step := seconds - w.last; step > 0 {
		if w.last = seconds; step > w.longest {
			w.longest = step
		}
	}
	w.n, w.lastRow = w.n+1, row
	for k := range v {
		d := v[k] - w.base[k]
		w.sums[k] += d
		w.squareSum[k] += float64(d * d)
	}
}

func (w *window) step() float64 { return (w.last - w.first) / float64(max(w.n-1, 1)) }

// isComplete reports whether the samples fill the window, whatever their rate.
func (w *window) isComplete() bool {
	const slack = 0.5 // seconds
	return w.n >= 5 && w.last-w.first+w.step() >= windowSeconds-slack && w.longest <= max(slack, 2*w.step())
}

// mean gives that of each axis in g, and reports whether all are still.
func (w *window) mean(oneG float64) (mean [3]float64, isStill bool) {
	n := float64(w.n)
	for k, sum := range w.sums {
		variance := (w.squareSum[k] - sum*sum/n) / max(n-1, 1)
		if mean[k] = (w.base[k] + sum/n) / oneG; !(math.Sqrt(max(variance, 0))/oneG < stillDeviation) {
			return mean, false
		}
	}
	return mean, true
}

// A Stretch is a run of still windows.
type Stretch struct {
	FirstRow, LastRow int     // data rows of the file
	Seconds           float64 // with the sleep in and around it

	start       float64 // of the still time
	first, last float64 // the times of its samples
}

// A Scanner finds the still windows of one accelerometer, whose samples it is given in parts.
type Scanner struct {
	oneG            float64
	gravity, sleeps bool

	origin  float64 // the time of the first sample
	current window
	setBack bool // the clock was, at some time

	run     Stretch
	inRun   bool
	moved   float64 // the end of the last window with movement
	nonWear []Stretch
	poses   [][3]float64 // the means of the complete still windows, in g
}

// NewScanner starts on an accelerometer. If its device sleeps, a gap is still time. The result is nil for an unknown unit.
func NewScanner(unit string, gravity, sleeps bool) *Scanner {
	if oneG := map[string]float64{"g": 1, "mg": 1000, "m/s2": measure.G}[unit]; oneG > 0 {
		return &Scanner{oneG: oneG, gravity: gravity, sleeps: sleeps}
	}
	return nil
}

// Add takes the next samples of x, y and z with their data rows. If times is nil, the rows follow one another at the rate.
func (s *Scanner) Add(x dsp.Signal, rows []int, times []float64, rate float64) {
	const disorder = 1 // seconds by which a stamp may be early, before the clock counts as set back
	for i, row := range rows {
		seconds, v := float64(row)/rate, [3]float64{x[0][i], x[1][i], x[2][i]}
		if times != nil {
			seconds = times[i]
		}
		if sum := seconds + v[0] + v[1] + v[2]; math.IsNaN(sum) || math.IsInf(sum, 0) || s.gravity && v == [3]float64{} {
			continue
		}
		if s.current.n == 0 {
			s.origin = seconds
		}
		if seconds -= s.origin; seconds >= s.current.start+windowSeconds || seconds < s.current.start-disorder {
			s.moveOn(float64(math.Floor(seconds/windowSeconds) * windowSeconds))
		}
		s.current.add(seconds, row, v)
	}
}

// moveOn closes the current window, and opens the one at a later or an earlier start.
func (s *Scanner) moveOn(start float64) {
	end := s.current.start + windowSeconds
	s.closeWindow(end)
	if start < end || start > end && !s.sleeps {
		s.endRun(end)
		s.moved, s.setBack = start, s.setBack || start < end
	}
	s.current = window{start: start}
}

func (s *Scanner) closeWindow(end float64) {
	w := &s.current
	mean, isStill := w.mean(s.oneG)
	if !isStill {
		s.endRun(w.start)
		s.moved = end
		return
	}
	if !s.inRun {
		s.run, s.inRun = Stretch{FirstRow: w.firstRow, start: s.moved, first: w.first}, true
	}
	s.run.LastRow, s.run.last = w.lastRow, w.last
	if w.isComplete() && max(math.Abs(mean[0]), math.Abs(mean[1]), math.Abs(mean[2])) < 2 {
		s.poses = append(s.poses, mean)
	}
}

func (s *Scanner) endRun(end float64) {
	const rounding = 0.001 // seconds
	if s.run.Seconds = end - s.run.start; s.inRun && s.run.Seconds >= nonWearSeconds-rounding {
		s.nonWear = append(s.nonWear, s.run)
	}
	s.inRun = false
}

// ended gives the scanner as it would be if no sample followed.
func (s *Scanner) ended() *Scanner {
	other := *s
	other.nonWear, other.poses = slices.Clip(s.nonWear), slices.Clip(s.poses)
	if end := s.current.last + s.current.step(); s.current.n > 0 {
		other.closeWindow(end)
		other.endRun(end)
	}
	return &other
}

// NonWear gives the stretches so far in which the device lay still for an hour or more.
func (s *Scanner) NonWear() []Stretch { return s.ended().nonWear }
