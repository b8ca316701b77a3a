package measure

import (
	"math"
	"slices"

	"daghar/internal/numeric/dsp"
)

// Both sensors are averaged down to slowRate, and compared below tiltCutoff, where an accelerometer shows mostly gravity.
const (
	slowRate     = 10  // Hz
	tiltCutoff   = 0.7 // Hz
	pieceSeconds = 4
	longestStep  = 1    // seconds, forward or back, that do not end a run
	leastAccord  = 0.85 // the correlation from which a piece counts
)

// GyroFactors gives the radians a second in one unit of a gyroscope, as told by each piece of 4 s that tells it. A device
// that turns at ω sees the direction g of gravity change at g × ω, so the accelerometer, which must include gravity but may
// be in any unit, shows the true pace of a turn. The times are seconds on a shared clock. They are nil if the sensors share
// their rows, which then follow one another at the rate.
func GyroFactors(accel, gyro dsp.Signal, accelTimes, gyroTimes []float64, rate float64) []float64 {
	if accelTimes == nil || gyroTimes == nil {
		accelTimes, gyroTimes = nil, nil
	}
	var factors []float64
	as, gs := slowRuns(accel, accelTimes, rate), slowRuns(gyro, gyroTimes, rate)
	for len(as) > 0 && len(gs) > 0 {
		start, end := max(as[0].start(), gs[0].start()), min(as[0].end(), gs[0].end())
		if end-start >= pieceSeconds-2.0/slowRate {
			n := max(int((end-start)*slowRate)+1, pieceSeconds*slowRate)
			factors = appendFactors(factors, as[0].onGrid(start, n), gs[0].onGrid(start, n))
		}
		// A sensor whose clock is about to be set back waits for the other to get there.
		switch aBack, gBack := goesBack(as), goesBack(gs); {
		case aBack && gBack:
			as, gs = as[1:], gs[1:]
		case gBack, !aBack && as[0].end() < gs[0].end():
			as = as[1:]
		default:
			gs = gs[1:]
		}
	}
	return factors
}

// GyroUnit gives "rad/s", "deg/s" or "mdps" if there are two factors or more, and their median is within a factor of 4 of it.
func GyroUnit(factors []float64) (unit string, ok bool) {
	if len(factors) < 2 {
		return "", false
	}
	median := Median(slices.Clone(factors))
	for _, unit := range []string{"rad/s", "deg/s", "mdps"} {
		if ratio := median / radiansIn(unit); ratio > 0.25 && ratio < 4 {
			return unit, true
		}
	}
	return "", false
}

// radiansIn gives the radians a second in a gyroscope's unit, or 0 for any other unit.
func radiansIn(unit string) float64 {
	switch unit {
	case "rad/s":
		return 1
	case "deg/s":
		return math.Pi / 180
	case "mdps":
		return math.Pi / 180_000
	}
	return 0
}

// appendFactors fits the turn that the gyroscope tells to the one that gravity shows, piece by piece. Both are at slowRate.
func appendFactors(factors []float64, accel, gyro dsp.Signal) []float64 {
	filter, pad := dsp.LowPass(2, tiltCutoff, slowRate), dsp.Padding{Samples: slowRate}
	center(gyro) // takes out its bias
	down, turn, n := filter.ZeroPhase(accel, pad), filter.ZeroPhase(gyro, pad), accel.Len()
	for i := range n {
		size := norm(down[0][i], down[1][i], down[2][i])
		down[0][i], down[1][i], down[2][i] = down[0][i]/size, down[1][i]/size, down[2][i]/size
	}
	shown, told := dsp.NewSignal(3, n), dsp.NewSignal(3, n)
	for x := range 3 {
		y, z := (x+1)%3, (x+2)%3
		for i := range n {
			before, after := max(i-1, 0), min(i+1, n-1)
			shown[x][i] = (down[x][after] - down[x][before]) * slowRate / float64(after-before)
			told[x][i] = float64(down[y][i]*turn[z][i]) - float64(down[z][i]*turn[y][i])
		}
	}
	const piece = pieceSeconds * slowRate
	for from := 0; from+piece <= n; from += piece {
		a, b := shown.Part(from, from+piece), told.Part(from, from+piece)
		center(a)
		center(b)
		const least = 1e-12 // below it, gravity stands still and only rounding moves
		if aa, ab, bb := dot(a, a), dot(a, b), dot(b, b); aa > least && bb > 0 && ab > leastAccord*math.Sqrt(aa*bb) {
			factors = append(factors, ab/bb)
		}
	}
	return factors
}

// center subtracts each channel's mean, in place.
func center(x dsp.Signal) {
	for _, channel := range x {
		sum := 0.0
		for _, v := range channel {
			sum += v
		}
		for i := range channel {
			channel[i] -= sum / float64(len(channel))
		}
	}
}

func dot(a, b dsp.Signal) (sum float64) {
	for c := range a {
		for i, v := range a[c] {
			sum += float64(v * b[c][i])
		}
	}
	return sum
}
