package nn

import "daghar/internal/numeric/vector"

// A Size is the extent of a kernel or of padding.
type Size struct{ Rows, Steps int }

// pooling returns the output shape of a kernel whose stride is its size, and the input positions under each output position.
func pooling(b *builder, in Shape, kernel, pad Size) (out Shape, covered [][]int) {
	out = Shape{
		Rows:  b.outputSize(in.Rows+2*pad.Rows, kernel.Rows, kernel.Rows, "rows"),
		Steps: b.outputSize(in.Steps+2*pad.Steps, kernel.Steps, kernel.Steps, "steps"), Maps: in.Maps,
	}
	covered = make([][]int, out.positions())
	for k := range covered {
		top, left := k/out.Steps*kernel.Rows-pad.Rows, k%out.Steps*kernel.Steps-pad.Steps
		for row := max(top, 0); row < min(top+kernel.Rows, in.Rows); row++ {
			for step := max(left, 0); step < min(left+kernel.Steps, in.Steps); step++ {
				covered[k] = append(covered[k], row*in.Steps+step)
			}
		}
	}
	return out, covered
}

func (s Shape) at(x []float32, position int) []float32 { return x[position*s.Maps:][:s.Maps] }

// MaxPool keeps the largest value under a kernel. The padding never wins, and of equal values the first does.
func MaxPool(kernel, pad Size) Layer {
	return func(b *builder, in Shape) Stage {
		out, covered := pooling(b, in, kernel, pad)
		return perWindow(in, out, func(y, x []float32) {
			for k, positions := range covered {
				copy(in.at(y, k), in.at(x, positions[0]))
				for _, position := range positions[1:] {
					vector.Maximum(in.at(y, k), in.at(x, position))
				}
			}
		}, func(dx, dy, x, y []float32) {
			for k, positions := range covered {
				for _, position := range positions {
					vector.MoveWhereEqual(in.at(dx, position), in.at(x, position), in.at(y, k), in.at(dy, k))
				}
			}
		})
	}
}

// MeanPool averages the values under a kernel.
func MeanPool(kernel Size) Layer {
	return func(b *builder, in Shape) Stage {
		out, covered := pooling(b, in, kernel, Size{})
		share := 1 / float32(kernel.Rows*kernel.Steps)
		return perWindow(in, out, func(y, x []float32) {
			clear(y)
			for k, positions := range covered {
				for _, position := range positions {
					vector.Combine(in.at(y, k), in.at(y, k), in.at(x, position), 1, share, 0)
				}
			}
		}, func(dx, dy, _, _ []float32) {
			for k, positions := range covered {
				for _, position := range positions {
					vector.Scale(in.at(dx, position), in.at(dy, k), share, 0)
				}
			}
		})
	}
}
