package features

import (
	"gonum.org/v1/gonum/num/quat"
	"gonum.org/v1/gonum/spatial/r3"

	"daghar/internal/numeric/matrix"
	"daghar/internal/numeric/random"
)

// CanRotate reports whether windows have a sensor of three axes.
func (s Shape) CanRotate() bool { return s.sensors() != nil }

// RotateRandomly applies a uniformly random rotation to each window in place, the same one to all of its sensors.
func (s Shape) RotateRandomly(windows matrix.Matrix, seed random.Key) {
	draw, sensors := seed.Stream().NormFloat64, s.sensors()
	for i := range windows.Rows {
		q := quat.Number{Real: draw(), Imag: draw(), Jmag: draw(), Kmag: draw()}
		rotation := r3.Rotation(quat.Scale(1/quat.Abs(q), q)).Mat()
		for _, t := range sensors {
			axes := windows.Row(i)[t.first*s.Steps:]
			for k := range s.Steps {
				x, y, z := &axes[k], &axes[s.Steps+k], &axes[2*s.Steps+k]
				v := rotation.MulVec(r3.Vec{X: float64(*x), Y: float64(*y), Z: float64(*z)})
				*x, *y, *z = float32(v.X), float32(v.Y), float32(v.Z)
			}
		}
	}
}
