package measure

import (
	"math"

	"daghar/internal/numeric/dsp"
)

// A slowRun is a sensor's means over steps of 1/slowRate, with no gap. Each mean is a time and x, y and z.
type slowRun [][4]float64

func (r slowRun) start() float64 { return r[0][0] }
func (r slowRun) end() float64   { return r[len(r)-1][0] }

// goesBack reports whether the clock is set back after the first run.
func goesBack(runs []slowRun) bool { return len(runs) > 1 && runs[1].start() < runs[0].end() }

// slowRuns averages three channels down, and cuts them where the clock jumps. It skips the rows with a missing value, and
// the runs that are too short for a piece. With no times, the rows follow one another at the rate.
func slowRuns(x dsp.Signal, times []float64, rate float64) (runs []slowRun) {
	if len(x) < 3 || times == nil && !(rate > 0) {
		return nil
	}
	n := min(len(x[0]), len(x[1]), len(x[2]))
	if times != nil {
		n = min(n, len(times))
	}
	var run slowRun
	var sum [4]float64
	var count, opened float64
	endMean := func() {
		if count > 0 && (run == nil || sum[0]/count > run.end()) {
			run = append(run, [4]float64{sum[0] / count, sum[1] / count, sum[2] / count, sum[3] / count})
		}
		sum, count = [4]float64{}, 0
	}
	endRun := func() {
		if endMean(); run != nil && run.end()-run.start() > pieceSeconds-1 {
			runs = append(runs, run)
		}
		run = nil
	}
	for i, last := 0, 0.0; i < n; i++ {
		t := float64(i) / rate
		if times != nil {
			t = times[i]
		}
		if all := t + x[0][i] + x[1][i] + x[2][i]; math.IsNaN(all) || math.IsInf(all, 0) {
			continue
		}
		if math.Abs(t-last) > longestStep {
			endRun()
		} else if t-opened > 0.999/slowRate {
			endMean()
		}
		if count == 0 {
			opened = t
		}
		sum[0], sum[1], sum[2], sum[3], count, last = sum[0]+t, sum[1]+x[0][i], sum[2]+x[1][i], sum[3]+x[2][i], count+1, t
	}
	endRun()
	return runs
}

// onGrid interpolates n samples at slowRate from a start. Beyond the run's end, its last mean holds.
func (r slowRun) onGrid(start float64, n int) dsp.Signal {
	out, k := dsp.NewSignal(3, n), 0
	for i := range n {
		t := start + float64(i)/slowRate
		for k+2 < len(r) && r[k+1][0] < t {
			k++
		}
		share := min((t-r[k][0])/(r[k+1][0]-r[k][0]), 1)
		for c := range out {
			out[c][i] = r[k][c+1] + float64(share*(r[k+1][c+1]-r[k][c+1]))
		}
	}
	return out
}
