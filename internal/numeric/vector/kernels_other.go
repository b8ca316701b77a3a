//go:build !amd64

package vector

// Exp replaces each x by e to the power of shift + scale x.
func Exp(x []float32, scale, shift float32) { expPlain(x, scale, shift) }

func timesKernel(_, _, _ []float32) int                                { return 0 }
func plusKernel(_, _, _ []float32) int                                 { return 0 }
func timesPlusKernel(_, _, _, _ []float32) int                         { return 0 }
func blendKernel(_, _, _ []float32, _, _, _ float32) int               { return 0 }
func gateKernel(_, _, _ []float32) int                                 { return 0 }
func raiseKernel(_, _, _ []float32) int                                { return 0 }
func claimKernel(_, _, _, _ []float32) int                             { return 0 }
func dropKernel(_, _ []float32, _, _ uint32, _ float32) int            { return 0 }
func dotKernel(_, _ []float32) (done int, sum float32)                 { return 0, 0 }
func sumKernel(_ []float32) (done int, sum float32)                    { return 0, 0 }
func maxKernel(_ []float32, first float32) (done int, largest float32) { return 0, first }
func geluKernel(_, _, _ []float32, _ *[7]float32) int                  { return 0 }
func adamKernel(_, _, _, _ []float32, _ *AdamStep) int                 { return 0 }
