package sample

import (
	"fmt"
	"iter"
	"math"
	"strconv"
)

// A scene is an activity under a dataset's own label.
type scene struct {
	label string
	activity
}

// A moment is one row of a recording.
type moment struct {
	*motion
	label string
	row   int     // counted through all scenes
	time  float64 // seconds into the scene
}

// play gives the rows of a person who goes through some scenes with no pause.
func (m maker) play(user int, trial string, seconds int, rate float64, scenes ...scene) iter.Seq[moment] {
	return func(yield func(moment) bool) {
		row := 0
		for k, s := range scenes {
			name := fmt.Sprint(trial, " ", s.label, " ", k)
			motion := m.motion(s.activity, user, name)
			for i := range m.rows(seconds, rate, user, name) {
				if !yield(moment{motion, s.label, row, float64(i) / rate}) {
					return
				}
				row++
			}
		}
	}
}

// accel gives what the accelerometer at one of several positions reads.
func (m moment) accel(position int) vector { return m.total(m.time + float64(0.11*float64(position))) }

func (m moment) gyro(position int) vector { return m.turn(m.time + float64(0.11*float64(position))) }

// magnet gives a field in microtesla.
func (m moment) magnet() vector {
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
