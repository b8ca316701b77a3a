// Package measure finds what a signal shows of its rate, its units and gravity. It judges by medians and with wide
// margins, so that only a plain contradiction counts.
package measure

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"daghar/internal/numeric/dsp"
)

// G is one g in m/s².
const G = 9.80665

// Median gives the middle of some values, and 0 for none. It sorts them.
func Median(values []float64) float64 {
	if len(values) == 0 {
		return 0
	}
	slices.Sort(values)
	return (values[(len(values)-1)/2] + values[len(values)/2]) / 2
}

// Rate gives the samples a second of times that mostly rise, or 0 if they tell nothing. It judges by stretches of up
// to 100 steps with no gap, which evens out jitter and the rounding of stamps.
func Rate(times []float64) float64 {
	var steps, rates []float64
	for i := 1; i < len(times); i += len(times)/200 + 1 {
		if step := times[i] - times[i-1]; step > 0 {
			steps = append(steps, step)
		}
	}
	if steps == nil {
		return 0
	}
	typical := Median(steps)
	longest, n := 3*max(steps[len(steps)*9/10], typical), min(100, len(times)-1)
	for from, i := 0, 1; i < len(times); i++ {
		if step := times[i] - times[i-1]; step < 0 || step > max(longest, 0.5) {
			from = i
		} else if i-from >= n && times[i] > times[from] {
			rates, from = append(rates, float64(i-from)/(times[i]-times[from])), i
		}
	}
	if rates == nil {
		return 1 / typical
	}
	return Median(rates)
}

// MedianStep gives the middle of the steps between some times.
func MedianStep(times []float64) float64 {
	steps := make([]float64, max(len(times)-1, 0))
	for i := range steps {
		steps[i] = times[i+1] - times[i]
	}
	return Median(steps)
}

// RateNear judges a clock, to a tenth of a hertz, by the stretches that should last a second and roughly do. That suits
// stamps that tell when samples were delivered. It gives 0 if there is no such stretch.
func RateNear(times []float64, nominal int) float64 {
	sum, count := 0.0, 0
	for i := nominal; i < len(times); i++ {
		if span := times[i] - times[i-nominal]; span > 0.5 && span < 2 {
			sum += span
			count++
		}
	}
	if count == 0 {
		return 0
	}
	return math.Round(10*float64(nominal)*float64(count)/sum) / 10
}

// TimeUnit gives the unit in which stamps give a rate that sensors have, from their rate if they were seconds.
func TimeUnit(rate float64) (unit string, ok bool) {
	for _, unit := range []string{"s", "ms", "us", "ns"} {
		if rate >= 1.5 && rate < 1500 {
			return unit, true
		}
		rate *= 1000
	}
	return "", false
}

// A Level is the typical size of a sensor's vector.
type Level struct {
	Whole  float64 // of a sample
	Steady float64 // of the mean of a second, which motion leaves and gravity does not
}

// LevelOf gives the level of three channels, from up to 40 of their seconds. It skips those with a missing value, and those of
// zeros.
func LevelOf(x dsp.Signal, rate float64) (l Level, ok bool) {
	var wholes, steadies []float64
	n := min(int(min(max(rate, 1), 200)), x.Len())
	for from := 0; n > 0 && from+n <= x.Len(); from += max(n, x.Len()/40) {
		var sum [3]float64
		for c := range sum {
			for _, v := range x[c][from : from+n] {
				sum[c] += v
			}
		}
		if steady := norm(sum[0], sum[1], sum[2]) / float64(n); steady > 0 {
			steadies = append(steadies, steady)
			for _, i := range []int{from, from + n/3, from + 2*n/3} {
				wholes = append(wholes, norm(x[0][i], x[1][i], x[2][i]))
			}
		}
	}
	return Level{Median(wholes), Median(steadies)}, steadies != nil
}

func norm(x, y, z float64) float64 { return math.Sqrt(float64(x*x) + float64(y*y) + float64(z*z)) }

// Typical gives the median of some levels in a unit. A gyroscope shows its unit only in motion, so it is judged by its
// livelier half.
func Typical(levels []Level, unit string) Level {
	if unit == "rad/s" || unit == "deg/s" {
		levels = slices.SortedFunc(slices.Values(levels), func(a, b Level) int { return cmp.Compare(a.Whole, b.Whole) })[len(levels)/2:]
	}
	var wholes, steadies []float64
	for _, l := range levels {
		wholes, steadies = append(wholes, l.Whole), append(steadies, l.Steady)
	}
	return Level{Median(wholes), Median(steadies)}
}

// Gravity gives the unit in which an accelerometer's level is that of gravity, if there is one.
func (l Level) Gravity() (unit string, ok bool) {
	switch {
	case l.Steady < 0.5*l.Whole:
	case l.Steady > 0.6 && l.Steady < 1.6:
		return "g", true
	case l.Steady > 0.6*G && l.Steady < 1.6*G:
		return "m/s2", true
	}
	return "", false
}

// Contradiction says how the level belies a sensor's unit and gravity, and what to declare; it is empty if it does not. It
// follows the sensor's name. Of a gyroscope it knows only the range; GyroEvidence knows more.
func (l Level) Contradiction(unit string, gravity bool) string {
	one := map[string]float64{"g": 1, "m/s2": G}[unit]
	seen, hasGravity := l.Gravity()
	says := func(magnitude float64, verdict, remedy string) string {
		return fmt.Sprintf("has mean magnitude %.3g, %s; %s", magnitude, strings.ReplaceAll(verdict, "m/s2", "m/s²"), remedy)
	}
	switch inRange := unitInRange(l.Whole, unit); {
	case inRange != unit:
		return says(l.Whole, "beyond any sensor's range in "+unit, "declare `unit: "+inRange+"`")
	case one == 0, gravity && l.Steady > 0.35*one && l.Steady < 3*one:
	case gravity && l.Steady > one && l.Steady < 5.5*one && l.Steady < 0.97*l.Whole: // a limb that swings pulls outward
	case hasGravity && gravity:
		return says(l.Steady, "so "+seen+" with gravity", "declare `unit: "+seen+"`")
	case hasGravity && l.Steady > 0.85*l.Whole && (seen == unit || seen == "m/s2"):
		return says(l.Steady, "so "+seen+" with gravity", "declare `unit: "+seen+"` and `gravity: included`")
	case l.Whole > 3*one && l.Whole < 5*G && unit == "g":
		return says(l.Whole, "too much for g", "declare `unit: m/s2`")
	case l.Whole > 5*one || gravity && l.Steady > one:
		return says(l.Whole, "too much for "+unit, "bring it there with `scale`")
	case gravity:
		return says(l.Steady, fmt.Sprintf("where gravity alone would give %.3g", one), "declare `gravity: removed`")
	}
	return ""
}
