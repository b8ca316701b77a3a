package readers

import (
	"math"
	"slices"
	"sort"

	"daghar/internal/dsp"
	"daghar/internal/gauge"
	"daghar/internal/source"
)

// A run is a part of a stream whose times rise with no gap.
type run struct {
	file   *source.File
	times  []float64 // seconds, on the clock that all sensors share
	values dsp.Signal
	rows   []int
	rate   float64
	beyond float64 // seconds past its last stamp that its last sample stands for
}

func (r run) start() float64 { return r.times[0] }
func (r run) end() float64   { return r.times[len(r.times)-1] + r.beyond }

// medianStep needs two samples, which a run has.
func (r run) medianStep() float64 {
	steps := make([]float64, len(r.times)-1)
	for i := range steps {
		steps[i] = r.times[i+1] - r.times[i]
	}
	return gauge.Median(steps)
}

// on gives the run's values on a grid, and the row of the first sample at or after each time, or else the last row.
func (r run) on(grid []float64, rate float64) (dsp.Signal, []int) {
	const same = 1e-6 // seconds
	first := sort.SearchFloat64s(r.times, grid[0]-same)
	end := min(first+len(grid), len(r.times))
	if slices.EqualFunc(r.times[first:end], grid, func(a, b float64) bool { return math.Abs(a-b) <= same }) {
		return r.values.Part(first, end), r.rows[first:end]
	}
	return dsp.Regrid(r.values, r.times, r.rate, grid, rate), rowsAt(grid, r.times, r.rows)
}

// A stretch is a time during which all sensors ran.
type stretch struct {
	start  float64
	signal dsp.Signal // the channels of each sensor in turn
	lead   run        // of the first sensor
	rows   []int      // of the first sensor, for each sample
}

var loneRow = Note{Unit: "row", Reason: "alone between two gaps"}

// runs cuts a stream where its clock does not rise by up to gap seconds, and where a row had a missing value.
func (s *session) runs(st *stream, origin int64, gap float64) (runs []run) {
	times, holes, from := st.seconds(origin), st.holes, 0
	for i := 1; i <= len(times); i++ {
		for len(holes) > 0 && holes[0] < st.rows[i-1] {
			holes = holes[1:]
		}
		if i < len(times) {
			if step := times[i] - times[i-1]; step > 0 && step <= gap && (len(holes) == 0 || holes[0] > st.rows[i]) {
				continue
			}
		}
		r := run{file: st.file, times: times[from:i], rows: st.rows[from:i]}
		for _, column := range st.values {
			r.values = append(r.values, column[from:i])
		}
		if from = i; len(r.times) > 1 {
			runs = append(runs, r)
		} else {
			s.leaveOut(loneRow, 1, st.file, st.line(r.rows[0]))
		}
	}
	return runs
}

// align resamples the sensors from their true stamps onto one grid wherever all of them run. Each sensor's runs are
// in the order of time.
func (s *session) align(sensors [][]run, rate float64, found func(stretch) error) error {
	next, used := make([]int, len(sensors)), make([]int, len(sensors))
	current := make([]run, len(sensors))
	for advance := 0; ; next[advance]++ {
		for i, runs := range sensors {
			if next[i] == len(runs) {
				s.countUnaligned(sensors, used)
				return nil
			}
			current[i] = runs[next[i]]
		}
		start := current[0].start()
		for i, r := range current {
			if start = max(start, r.start()); r.end() < current[advance].end() {
				advance = i
			}
		}
		end := current[advance].end()
		if end <= start {
			continue
		}
		grid := dsp.Grid(start, rate, dsp.Floor(end-start, rate)+1)
		st := stretch{start: start, lead: current[0]}
		for i, r := range current {
			signal, rows := r.on(grid, rate)
			if st.signal = append(st.signal, signal...); i == 0 {
				st.rows = rows
			}
			used[i] += sort.Search(len(r.times), func(k int) bool { return r.times[k] > end }) -
				sort.SearchFloat64s(r.times, start)
		}
		if err := found(st); err != nil {
			return err
		}
	}
}

func (s *session) countUnaligned(sensors [][]run, used []int) {
	for i, runs := range sensors {
		total := 0
		for _, r := range runs {
			total += len(r.times)
		}
		if total > 0 {
			s.leaveOut(oneSensorRan, total-used[i], runs[0].file, 0)
		}
	}
}

// rowsAt gives, for each time of a grid, the row of the first sample at or after it, or else the last row.
func rowsAt(grid, times []float64, rows []int) []int {
	const slack = 1e-10 // seconds: less than a stamp can tell, more than rounding makes
	out, i := make([]int, len(grid)), 0
	for k, at := range grid {
		for i < len(times)-1 && times[i] < at-slack {
			i++
		}
		out[k] = rows[i]
	}
	return out
}
