//go:build !amd64

package vector

// Exp replaces each x by e to the power of shift + scale x.
func Exp(x []float32, scale, shift float32) { expPlain(x, scale, shift) }

func mulKernel(_, _, _ []float32) int                                  { return 0 }
func addKernel(_, _, _ []float32) int                                  { return 0 }
func mulAddKernel(_, _, _, _ []float32) int                            { return 0 }
func combineKernel(_, _, _ []float32, _, _, _ float32) int             { return 0 }
func keepKernel(_, _, _ []float32) int                                 { return 0 }
func maximumKernel(_, _, _ []float32) int                              { return 0 }
func moveKernel(_, _, _, _ []float32) int                              { return 0 }
func dropoutKernel(_, _ []float32, _, _ uint32, _ float32) int         { return 0 }
func dotKernel(_, _ []float32) (done int, sum float32)                 { return 0, 0 }
func sumKernel(_ []float32) (done int, sum float32)                    { return 0, 0 }
func maxKernel(_ []float32, first float32) (done int, largest float32) { return 0, first }
func geluKernel(_, _, _ []float32, _ *[7]float32) int                  { return 0 }
func adamKernel(_, _, _, _ []float32, _ *AdamStep) int                 { return 0 }
