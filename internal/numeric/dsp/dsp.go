// Package dsp filters and resamples signals: slices in, slices out, no I/O.
//
// The results are the same bits on every processor. Go may fuse a multiplication with an addition unless the product
// is converted, so every product that is added to something stands inside float64(...), and sines come from SinPi
// rather than from package math.
package dsp

import (
	"math"
	"sync"
)

// A Signal holds channels of equal length. No function of this package changes its input.
type Signal [][]float64

// Len is the number of samples in each channel.
func (s Signal) Len() int {
	if len(s) == 0 {
		return 0
	}
	return len(s[0])
}

// Part gives the samples from from up to to, without copying them.
func (s Signal) Part(from, to int) Signal {
	part := make(Signal, len(s))
	for c, channel := range s {
		part[c] = channel[from:to:to]
	}
	return part
}

// NewSignal gives channels of n zeros.
func NewSignal(channels, n int) Signal {
	s, values := make(Signal, channels), make([]float64, channels*n)
	for c := range s {
		s[c] = values[c*n : (c+1)*n : (c+1)*n]
	}
	return s
}

// lanes is the number of channels that go through a kernel together.
const lanes = 4

// group gives the channels that share the quads of channel c, which is a multiple of lanes.
func (s Signal) group(c int) Signal { return s[c:min(c+lanes, len(s))] }

// A quad is one instant of four channels. Recursions wait on their last result, so four cost little more than one.
type quad struct{ a, b, c, d float64 }

func (p quad) plus(q quad) quad  { return quad{p.a + q.a, p.b + q.b, p.c + q.c, p.d + q.d} }
func (p quad) minus(q quad) quad { return quad{p.a - q.a, p.b - q.b, p.c - q.c, p.d - q.d} }
func (p quad) times(k float64) quad {
	return quad{float64(p.a * k), float64(p.b * k), float64(p.c * k), float64(p.d * k)}
}

// columns gives four slices for one to four channels. The spare lanes repeat the last channel, so they hold the same
// results as it does.
func (s Signal) columns(n int) (a, b, c, d []float64) {
	last := len(s) - 1
	return s[0][:n], s[min(1, last)][:n], s[min(2, last)][:n], s[last][:n]
}

func packPlain(dst []quad, s Signal) {
	a, b, c, d := s.columns(len(dst))
	for i := range dst {
		dst[i] = quad{a[i], b[i], c[i], d[i]}
	}
}

func unpackPlain(dst Signal, x []quad) {
	a, b, c, d := dst.columns(len(x))
	for i, q := range x {
		a[i], b[i], c[i], d[i] = q.a, q.b, q.c, q.d
	}
}

// A workspace is scratch memory that outlives a call.
type workspace struct {
	input, moments, output []quad
	uppers                 []float64
}

var workspaces = sync.Pool{New: func() any { return new(workspace) }}

func borrow() *workspace { return workspaces.Get().(*workspace) }

func (w *workspace) release() {
	const largestKept = 1 << 20
	if max(cap(w.input), cap(w.output)) <= largestKept {
		workspaces.Put(w)
	}
}

// resize makes *buffer n long. Its content is undefined.
func resize[T quad | float64](buffer *[]T, n int) []T {
	if cap(*buffer) < n {
		*buffer = make([]T, n, n+n/8)
	}
	*buffer = (*buffer)[:n]
	return *buffer
}

func narrowPlain(dst []float32, x []float64) int {
	for i, v := range x {
		if !(v*v <= math.MaxFloat32*math.MaxFloat32) {
			return i
		}
		dst[i] = float32(v)
	}
	return len(x)
}

// Narrow rounds x to 32-bit floats. It gives the number of values before the first that none holds, or else the length of x.
func Narrow(dst []float32, x []float64) int {
	done := narrowQuickly(dst[:len(x)], x)
	return done + narrowPlain(dst[done:], x[done:])
}
