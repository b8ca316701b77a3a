package nn

import (
	"math"

	"daghar/internal/numeric/matrix"
)

// Dense is a fully connected layer over the feature maps, applied at each position.
func Dense(maps int) Layer { return dense(maps, 1) }

// dense is Dense with the initial bias multiplied by biasScale.
func dense(maps int, biasScale float64) Layer {
	return func(b *builder, in Shape) Stage {
		bound := 1 / math.Sqrt(float64(in.Maps))
		weightBound := bound
		if b.xavier {
			weightBound = math.Sqrt(6 / float64(in.Maps+maps))
		}
		weights := b.parameter(in.Maps*maps, weightBound)
		bias := b.parameter(maps, biasScale*bound)
		var outputs, inputGradients, scratch buffer
		var x, w matrix.Matrix
		return Stage{Shape{in.Rows, in.Steps, maps, true}, func(p *pass, input []float32) []float32 {
			x, w = matrix.Of(input, p.batch*in.positions(), in.Maps), matrix.Of(weights.values, in.Maps, maps)
			y := outputs.sized(x.Rows * maps)
			p.each(func(i int) { fill(p.window(y, i), bias.values) })
			p.matMul(matrix.Add, matrix.Of(y, x.Rows, maps), x, w)
			return y
		}, func(p *pass, dOut []float32) []float32 {
			dy := matrix.Of(dOut, x.Rows, maps)
			p.sum(bias.gradient, &scratch, func(i int, part []float32) { addRows(part, p.window(dOut, i)) })
			if p.matMul(matrix.Set, matrix.Of(weights.gradient, in.Maps, maps), x.T(), dy); !in.needsGradient {
				return nil
			}
			dx := inputGradients.sized(len(x.Data))
			p.matMul(matrix.Set, matrix.Of(dx, x.Rows, in.Maps), dy, w.T())
			return dx
		}}
	}
}
