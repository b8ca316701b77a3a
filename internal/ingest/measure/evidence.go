package measure

import (
	"fmt"
	"math"
	"slices"

	"daghar/internal/numeric/dsp"
)

// The brisk pace of a person who moves is usually from slowestTurn to fastestTurn. Sensors commonly end at 2,000 deg/s.
const (
	slowestTurn = 0.2 // rad/s
	fastestTurn = 4
	widestRange = 40
)

// GyroSeconds is how much of the start of a trial is compared with gravity.
const GyroSeconds = 300

// GyroEvidence is what some trials show of their gyroscope's unit.
type GyroEvidence struct {
	Declared string
	Factors  []float64 // from GyroFactors; the caller measures them if the evidence is Doubtful
	brisk    float64   // the magnitude that a tenth of the samples exceed, in the liveliest trial
	moved    bool      // by the accelerometer
}

// GlanceAtGyro gives the evidence of a few of a trial's rows, which costs next to nothing.
func GlanceAtGyro(accel, gyro dsp.Signal, declared string) GyroEvidence {
	e := GyroEvidence{Declared: declared, brisk: briskDistance(gyro, [3]float64{})}
	if i := accel.Len() / 2; i > 0 {
		middle := [3]float64{accel[0][i], accel[1][i], accel[2][i]}
		e.moved = briskDistance(accel, middle) > 0.2*norm(middle[0], middle[1], middle[2])
	}
	return e
}

// briskDistance gives the distance from a point that a tenth of the samples exceed, by about 64 of them.
func briskDistance(x dsp.Signal, from [3]float64) float64 {
	distances := make([]float64, 0, 64)
	for i := 0; i < x.Len(); i += x.Len()/64 + 1 {
		if d := norm(x[0][i]-from[0], x[1][i]-from[1], x[2][i]-from[2]); !math.IsNaN(d) {
			distances = append(distances, d)
		}
	}
	if slices.Sort(distances); len(distances) == 0 {
		return 0
	}
	return distances[len(distances)*9/10]
}

// Doubtful reports whether the magnitude would suit another unit better than the declared one.
func (e GyroEvidence) Doubtful() bool {
	pace := e.brisk * radiansIn(e.Declared)
	return pace > fastestTurn || pace > 0 && pace < slowestTurn && e.Declared != "rad/s"
}

// Add pools the evidence of another trial.
func (e *GyroEvidence) Add(other GyroEvidence) {
	e.Declared, e.Factors = other.Declared, append(e.Factors, other.Factors...)
	e.brisk, e.moved = max(e.brisk, other.brisk), e.moved || other.moved
}

// OtherUnit gives the unit that the gyroscope is in, and what shows it, if that is not the declared one. The magnitude
// counts only where gravity gives no answer.
func (e GyroEvidence) OtherUnit() (unit, sign string) {
	unit, ok := GyroUnit(e.Factors)
	if sign = "the way gravity turns"; !ok {
		unit, sign = unitInRange(e.brisk, e.Declared), "a magnitude beyond any sensor's range"
	}
	if unit == e.Declared {
		return "", ""
	}
	return unit, sign
}

// unitInRange gives the declared unit or, if no sensor measures such a magnitude in it, the next that allows it.
func unitInRange(magnitude float64, declared string) string {
	switch {
	case magnitude*radiansIn(declared) <= widestRange:
		return declared
	case magnitude*radiansIn("deg/s") <= widestRange:
		return "deg/s"
	}
	return "mdps"
}

// GyroContradiction says how most users belie the declared unit, and what to declare; it is empty if they do not. A user who
// keeps still, or whose gyroscope barely stirs, has no say unless gravity tells the unit.
func GyroContradiction(users []GyroEvidence) string {
	votes, voters := map[string]int{}, 0
	for _, e := range users {
		if unit, _ := e.OtherUnit(); unit != "" {
			votes[unit]++
			voters++
		} else if _, told := GyroUnit(e.Factors); told || e.moved && e.brisk*radiansIn(e.Declared) >= slowestTurn {
			voters++
		}
	}
	for _, e := range users {
		if unit, sign := e.OtherUnit(); 2*votes[unit] > voters {
			return fmt.Sprintf("is in %s and not in %s, by %s; declare `unit: %[1]s`", unit, e.Declared, sign)
		}
	}
	return ""
}

// GyroException gives the remedy for one user whose gyroscope is in another unit than the rest.
func GyroException(user, unit string) string {
	return fmt.Sprintf("add it under `except` in `reader`, as `{users: [%q], gyro: {unit: %s}}`", user, unit)
}
