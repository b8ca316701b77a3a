package vector

import "golang.org/x/sys/cpu"

// hasAVX2 also requires FMA. The kernels read it, and process no elements if it is false.
var hasAVX2 = cpu.X86.HasAVX2 && cpu.X86.HasFMA

// Exp replaces each x by e to the power of shift + scale x.
func Exp(x []float32, scale, shift float32) {
	if !hasAVX2 {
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

//go:noescape
func mulKernel(dst, x, y []float32) int

//go:noescape
func addKernel(dst, x, y []float32) int

//go:noescape
func mulAddKernel(dst, x, y, z []float32) int

//go:noescape
func combineKernel(dst, x, y []float32, a, b, c float32) int

//go:noescape
func keepKernel(dst, x, y []float32) int

//go:noescape
func maximumKernel(dst, x, y []float32) int

//go:noescape
func moveKernel(dst, x, y, z []float32) int

//go:noescape
func dropoutKernel(dst, x []float32, seed, threshold uint32, scale float32) int

//go:noescape
func dotKernel(dst, x []float32) (done int, sum float32)

//go:noescape
func sumKernel(dst []float32) (done int, sum float32)

//go:noescape
func maxKernel(dst []float32, first float32) (done int, largest float32)

//go:noescape
func geluKernel(dst, x, y []float32, k *[7]float32) int

//go:noescape
func adamKernel(dst, x, y, z []float32, k *AdamStep) int
