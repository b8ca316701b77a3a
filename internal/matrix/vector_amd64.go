package matrix

import "golang.org/x/sys/cpu"

// Exp replaces each x by e to the power of shift + scale x.
func Exp(x []float32, scale, shift float32) {
	if !cpu.X86.HasAVX2 || !cpu.X86.HasFMA {
		expPlain(x, scale, shift)
		return
	}
	whole := len(x) &^ 7
	if expAVX2(x[:whole], scale, shift); whole < len(x) {
		var tail [8]float32
		copy(tail[:], x[whole:])
		expAVX2(tail[:], scale, shift)
		copy(x[whole:], tail[:])
	}
}

//go:noescape
func expAVX2(x []float32, scale, shift float32)
