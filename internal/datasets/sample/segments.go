package sample

import (
	"fmt"
	"iter"
	"math"
	"strconv"
)

// A segment is an activity under a dataset's own label.
type segment struct {
	label string
	activity
}

// An instant is one row of a recording.
type instant struct {
	*motion
	label string
	row   int     // counted through all segments
	time  float64 // seconds into the segment
}

// simulate gives the rows of a person who goes through some segments with no pause.
func (gen generator) simulate(user int, trial string, seconds int, rate float64, segments ...segment) iter.Seq[instant] {
	return func(yield func(instant) bool) {
		row := 0
		for k, s := range segments {
			name := fmt.Sprint(trial, " ", s.label, " ", k)
			motion := gen.motion(s.activity, user, name)
			for i := range gen.rows(seconds, rate, user, name) {
				if !yield(instant{motion, s.label, row, float64(i) / rate}) {
					return
				}
				row++
			}
		}
	}
}

// accel gives what the accelerometer at position number k reads.
func (m instant) accel(k int) vector { return m.accelAt(m.time + float64(0.11*float64(k))) }

func (m instant) gyro(k int) vector { return m.gyroAt(m.time + float64(0.11*float64(k))) }

// magnet gives a field in microtesla.
func (m instant) magnet() vector {
	return vector{20 + m.jitter(1), float64(-4*m.gravity[1]) + m.jitter(1), float64(-4*m.gravity[2]) + m.jitter(1)}
}

// appendCoarse appends the numbers of some vectors to three decimals, each after a separator.
func appendCoarse(dst []byte, separator byte, vectors ...vector) []byte {
	for _, v := range vectors {
		for _, x := range v {
			dst = strconv.AppendFloat(append(dst, separator), math.Round(x*1e3)/1e3, 'f', -1, 64)
		}
	}
	return dst
}
