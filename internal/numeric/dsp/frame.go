package dsp

import "math"

// A Vector has the components x, y and z.
type Vector [3]float64

func (a Vector) dot(b Vector) float64 {
	return float64(a[0]*b[0]) + float64(a[1]*b[1]) + float64(a[2]*b[2])
}

func (a Vector) cross(b Vector) Vector {
	return Vector{
		float64(a[1]*b[2]) - float64(a[2]*b[1]), float64(a[2]*b[0]) - float64(a[0]*b[2]), float64(a[0]*b[1]) - float64(a[1]*b[0]),
	}
}

func (a Vector) times(k float64) Vector {
	return Vector{float64(k * a[0]), float64(k * a[1]), float64(k * a[2])}
}

func (a Vector) plus(b Vector) Vector { return Vector{a[0] + b[0], a[1] + b[1], a[2] + b[2]} }

// unit gives a scaled to length 1 or, if it has no direction, the other vector.
func (a Vector) unit(otherwise Vector) Vector {
	if length := math.Sqrt(a.dot(a)); length > 1e-150 && length < 1e150 {
		return a.times(1 / length)
	}
	return otherwise
}

// Axes are the samples of a sensor's x, y and z. They have one length.
type Axes [3][]float32

func (x Axes) at(i int) Vector { return Vector{float64(x[0][i]), float64(x[1][i]), float64(x[2][i])} }

// A Frame is the directions forward, left and up, in the axes of a device.
type Frame [3]Vector

// BodyFrame finds the frame of a window of acceleration, given a vector that points up. Forward is the main axis of the
// acceleration in the level plane, with the sign that makes it agree with the rate of change of the vertical acceleration.
func BodyFrame(accel Axes, up Vector) Frame {
	up = up.unit(Vector{0, 0, 1})
	a := Vector{1, 0, 0}
	if math.Abs(up[0]) > 0.9 {
		a = Vector{0, 1, 0}
	}
	a = a.plus(up.times(-a.dot(up))).unit(a)
	b := up.cross(a) // a and b span the level plane

	n := len(accel[0])
	var sum Vector
	for i := range n {
		sum = sum.plus(accel.at(i))
	}
	minusMean := sum.times(-1 / float64(n))
	var aa, ab, bb, aLead, bLead float64
	for i := range n {
		centred := accel.at(i).plus(minusMean)
		p, q := centred.dot(a), centred.dot(b)
		before, after := max(i-1, 0), min(i+1, n-1)
		rise := (accel.at(after).dot(up) - accel.at(before).dot(up)) / float64(max(after-before, 1))
		aa, ab, bb = aa+float64(p*p), ab+float64(p*q), bb+float64(q*q)
		aLead, bLead = aLead+float64(p*rise), bLead+float64(q*rise)
	}
	p, q := mainAxis(aa, ab, bb)
	if float64(p*aLead)+float64(q*bLead) < 0 {
		p, q = -p, -q
	}
	forward := a.times(p).plus(b.times(q)).unit(a)
	return Frame{forward, up.cross(forward), up}
}

// mainAxis gives an eigenvector of the larger eigenvalue of a symmetric 2 by 2 matrix, or zeros if the two are equal.
func mainAxis(aa, ab, bb float64) (p, q float64) {
	half := float64((aa - bb) / 2)
	radius := math.Sqrt(float64(half*half) + float64(ab*ab))
	if half >= 0 {
		return half + radius, ab
	}
	return ab, radius - half
}

// Turn rewrites a sensor's samples in the frame.
func (f Frame) Turn(x Axes) {
	for i := range x[0] {
		v := x.at(i)
		x[0][i], x[1][i], x[2][i] = float32(f[0].dot(v)), float32(f[1].dot(v)), float32(f[2].dot(v))
	}
}
