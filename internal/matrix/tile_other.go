//go:build !amd64

package matrix

func tileWidth(int) int { return 16 }

func (t *tile) run() { t.runPlain() }

// Exp replaces each x by e to the power of shift + scale x.
func Exp(x []float32, scale, shift float32) { expPlain(x, scale, shift) }
