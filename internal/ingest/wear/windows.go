// Package wear looks at the times when an accelerometer lay still. They calibrate it to gravity, and long ones show that
// nobody wore it. The timeline feeds it rows whose stamps it has repaired.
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
	// NonWearSeconds is the still time from which a device counts as not worn, as in Doherty et al. 2017.
	NonWearSeconds = 3600
)

// A window sums an accelerometer's samples over windowSeconds. The sums are of differences from the first, to keep their digits.
type window struct {
	start                 float64 // seconds from the stream's first sample, as are the other times
	n, firstRow, lastRow  int
	first, last           float64
	longest               float64 // of the steps between samples
	hasFilled             bool    // some sample was not measured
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

// A Stretch is a run of still windows. Its times are on the clock that the scanner was given.
type Stretch struct {
	FirstRow, LastRow int     // data rows of the file
	Rows              int     // how many it has
	First, Last       float64 // the times of those two rows
	Start, End        float64 // of the still time, with the sleep in and around it
}

// A Scanner finds the still windows of one accelerometer, whose samples it is given in parts.
type Scanner struct {
	oneG            float64
	gravity, sleeps bool

	origin  float64 // the time of the first sample
	current window

	run     Stretch
	inRun   bool
	earlier []Stretch // the parts of the run before the clock was set back
	moved   float64   // the end of the last window with movement
	nonWear []Stretch
	atStart *Stretch     // the run that starts with the first sample, once it has ended
	poses   [][3]float64 // the means of the complete still windows, in g
}

// NewScanner starts on an accelerometer. If its device sleeps, a gap is still time. The result is nil for an unknown unit.
func NewScanner(unit string, gravity, sleeps bool) *Scanner {
	if oneG := map[string]float64{"g": 1, "mg": 1000, "m/s2": measure.G}[unit]; oneG > 0 {
		return &Scanner{oneG: oneG, gravity: gravity, sleeps: sleeps}
	}
	return nil
}

// Add takes the next samples of x, y and z with their data rows and their times. Filled marks the rows that the device filled
// in, and may be nil. Those rows count as still time, but not towards a calibration.
func (s *Scanner) Add(x dsp.Signal, rows []int, times []float64, filled []bool) {
	const disorder = 0.05 // seconds by which a stamp may be early, before the clock counts as set back
	for i, row := range rows {
		seconds, v := times[i], [3]float64{x[0][i], x[1][i], x[2][i]}
		if sum := seconds + v[0] + v[1] + v[2]; math.IsNaN(sum) || math.IsInf(sum, 0) || s.gravity && v == [3]float64{} {
			continue
		}
		if s.current.n == 0 {
			s.origin = seconds
		}
		if seconds -= s.origin; seconds < s.current.last-disorder {
			s.setBack(seconds)
		} else if seconds >= s.current.start+windowSeconds {
			s.moveOn(windowOf(seconds))
		}
		s.current.add(seconds, row, v)
		if filled != nil && filled[i] {
			s.current.hasFilled = true
		}
	}
}

// moveOn closes the current window, and opens the one at a later start.
func (s *Scanner) moveOn(start float64) {
	end := s.current.start + windowSeconds
	s.closeWindow(end)
	if start > end && !s.sleeps {
		s.endRun(end)
		s.moved = start
	}
	s.current = window{start: start}
}

func windowOf(seconds float64) (start float64) {
	return float64(math.Floor(seconds/windowSeconds) * windowSeconds)
}

// setBack closes the current window, and opens the one at an earlier time. The device may well lie still throughout, so its run
// goes on in a new part.
func (s *Scanner) setBack(seconds float64) {
	end := s.current.last + s.current.step()
	s.closeWindow(end)
	s.endPart(end)
	s.current, s.moved = window{start: windowOf(seconds)}, seconds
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
		s.run, s.inRun = Stretch{FirstRow: w.firstRow, Start: s.origin + s.moved, First: s.origin + w.first}, true
	}
	s.run.LastRow, s.run.Last = w.lastRow, s.origin+w.last
	s.run.Rows += w.n
	if w.isComplete() && !w.hasFilled && max(math.Abs(mean[0]), math.Abs(mean[1]), math.Abs(mean[2])) < 2 {
		s.poses = append(s.poses, mean)
	}
}

func (s *Scanner) endPart(end float64) {
	if s.inRun {
		s.run.End = s.origin + end
		s.earlier, s.inRun = append(s.earlier, s.run), false
	}
}

func (s *Scanner) endRun(end float64) {
	const rounding = 0.001 // seconds
	s.endPart(end)
	seconds := 0.0
	for _, part := range s.earlier {
		seconds += part.End - part.Start
	}
	if seconds >= NonWearSeconds-rounding {
		s.nonWear = append(s.nonWear, s.earlier...)
	} else if s.earlier != nil && s.earlier[0].Start == s.origin && s.atStart == nil {
		s.atStart = new(s.earlier[0])
	}
	s.earlier = nil
}

// ended gives the scanner as it would be if no sample followed.
func (s *Scanner) ended() *Scanner {
	other := *s
	other.nonWear, other.earlier, other.poses = slices.Clip(s.nonWear), slices.Clip(s.earlier), slices.Clip(s.poses)
	if end := s.current.last + s.current.step(); s.current.n > 0 {
		other.closeWindow(end)
		other.endRun(end)
	}
	return &other
}

// NonWear gives the stretches so far in which the device lay still for an hour or more.
func (s *Scanner) NonWear() []Stretch { return s.ended().nonWear }

// StillEnds gives the shorter stretches in which the device lay still from the first sample on, or up to the last one so far.
// Another file may show that they go on.
func (s *Scanner) StillEnds() (ends []Stretch) {
	all := s.ended()
	if all.atStart != nil {
		ends = append(ends, *all.atStart)
	}
	isLast := all.run.Rows > 0 && all.run.LastRow == s.current.lastRow
	if isLast && all.run.Start != s.origin && len(all.nonWear) == len(s.nonWear) {
		ends = append(ends, all.run)
	}
	return ends
}
