package readers

import (
	"math"
	"slices"
	"sort"

	"daghar/internal/ingest/measure"
	"daghar/internal/numeric/dsp"
)

// A run is a part of a stream whose times rise with no gap.
type run struct {
	of     *stream
	times  []float64 // seconds, on the clock that all sensors share
	values dsp.Signal
	rows   []int
	rate   float64
	beyond float64 // seconds past its last stamp that its last sample stands for
}

func (r run) start() float64 {
	if r.of.isHeld() {
		return -r.beyond
	}
	return r.times[0]
}

func (r run) end() float64 { return r.times[len(r.times)-1] + r.beyond }

// medianStep needs two samples, which a run has.
func (r run) medianStep() float64 {
	steps := make([]float64, len(r.times)-1)
	for i := range steps {
		steps[i] = r.times[i+1] - r.times[i]
	}
	return measure.Median(steps)
}

// on gives the run's values on a grid, and the row of the first sample at or after each time, or else the last row.
func (r run) on(grid []float64, rate float64) (dsp.Signal, []int) {
	const same = 1e-6 // seconds
	if r.of.isHeld() {
		return r.heldOn(grid), nil
	}
	first := sort.SearchFloat64s(r.times, grid[0]-same)
	end := min(first+len(grid), len(r.times))
	if slices.EqualFunc(r.times[first:end], grid, func(a, b float64) bool { return math.Abs(a-b) <= same }) {
		return r.values.Part(first, end), r.rows[first:end]
	}
	return dsp.Regrid(r.values, r.times, r.rate, grid, rate), rowsAt(grid, r.times, r.rows)
}

// heldOn takes, at each whole multiple of the sensor's period, its last sample or else its first.
func (r run) heldOn(grid []float64) (signal dsp.Signal) {
	period, samples, i := r.of.sensors[0].Hold, make([]int, len(grid)), 0
	for k, at := range grid {
		for tick := float64(dsp.Floor(at, 1/period)) * period; i+1 < len(r.times) && r.times[i+1] <= tick; {
			i++
		}
		samples[k] = i
	}
	for _, column := range r.values {
		values := make([]float64, len(grid))
		for k, i := range samples {
			values[k] = column[i]
		}
		signal = append(signal, values)
	}
	return signal
}

// A stretch is a time during which all sensors ran.
type stretch struct {
	start     float64
	signal    dsp.Signal // the channels of each sensor in turn
	lead      run        // of the first sensor
	rows      []int      // of the first sensor, for each sample
	offset    int        // samples that earlier blocks have given
	continues bool       // in the next block
}

var loneRow = Note{Unit: "row", Reason: "alone between two gaps"}

// runs cuts a stream where its clock does not rise by up to gap seconds, and where a row had a missing value.
func (s *session) runs(st *stream, origin int64, gap float64) (runs []run) {
	times, holes, from := st.seconds(origin), st.holes, 0
	if st.isHeld() && len(times) > 0 {
		return []run{{of: st, times: times, values: st.values, rows: st.rows, beyond: math.Inf(1)}}
	}
	for i := 1; i <= len(times); i++ {
		for len(holes) > 0 && holes[0] < st.rows[i-1] {
			holes = holes[1:]
		}
		if i < len(times) {
			if step := times[i] - times[i-1]; step > 0 && step <= gap && (len(holes) == 0 || holes[0] > st.rows[i]) {
				continue
			}
		}
		r := run{of: st, times: times[from:i], rows: st.rows[from:i]}
		for _, column := range st.values {
			r.values = append(r.values, column[from:i])
		}
		if from = i; len(r.times) > 1 {
			runs = append(runs, r)
		} else {
			s.leaveOutRows(loneRow, st, r.rows)
		}
	}
	return runs
}

// A sweep is the time that a block of samples answers for.
type sweep struct {
	from, to      float64
	begun, passed []float64 // the starts of the stretches that run on from the block before, and into the next
}

func wholeTime() *sweep { return &sweep{from: math.Inf(-1), to: math.Inf(1)} }

// clip gives a stretch with no samples yet, and the part of its grid that lies in the sweep.
func (w *sweep) clip(start, end, rate float64) (st stretch, grid []float64) {
	if end <= start || end < w.from || start >= w.to {
		return st, nil
	}
	if start < w.from {
		if len(w.begun) > 0 {
			start, w.begun = w.begun[0], w.begun[1:]
		}
		st.offset = dsp.Ceil(w.from-start, rate)
	}
	n := dsp.Floor(end-start, rate) + 1
	if end >= w.to {
		own := dsp.Ceil(w.to-start, rate)
		w.passed, st.continues, n = append(w.passed, start), own < n, min(n, own)
	}
	grid = make([]float64, max(n-st.offset, 0))
	for k := range grid {
		grid[k] = start + float64(st.offset+k)/rate
	}
	return st, grid
}

// align resamples the sensors from their true stamps onto one grid wherever all of them run. Each sensor's runs are
// in the order of time.
func (s *session) align(sensors [][]run, rate float64, w *sweep, found func(stretch) error) error {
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
		st, grid := w.clip(start, end, rate)
		if len(grid) == 0 {
			continue
		}
		st.start, st.lead = grid[0], current[0]
		for i, r := range current {
			signal, rows := r.on(grid, rate)
			if st.signal = append(st.signal, signal...); i == 0 {
				st.rows = rows
			}
			last := sort.Search(len(r.times), func(k int) bool { return r.times[k] > end })
			from, to := r.of.own(r.rows[sort.SearchFloat64s(r.times, start):last])
			used[i] += to - from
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
			from, to := r.of.own(r.rows)
			total += to - from
		}
		if total > 0 {
			s.leaveOut(oneSensorRan, total-used[i], runs[0].of.file, 0)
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
