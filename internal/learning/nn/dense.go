package nn

import (
	"math"

	"daghar/internal/numeric/matrix"
)

// Dense makes some new maps of those at each place.
func Dense(maps int) Layer { return dense(maps, 1) }

// dense scales the start of its bias.
func dense(maps int, biasScale float64) Layer {
	return func(b *builder, in Shape) Stage {
		bound := 1 / math.Sqrt(float64(in.Maps))
		weightBound := bound
		if b.xavier {
			weightBound = math.Sqrt(6 / float64(in.Maps+maps))
		}
		weights := b.parameter(in.Maps*maps, weightBound)
		bias, w := b.parameter(maps, biasScale*bound), matrix.Of(weights.values, in.Maps, maps)
		var outputs, slopes, room buffer
		var x matrix.Matrix
		return Stage{Shape{in.Rows, in.Steps, maps, true}, func(p *pass, input []float32) []float32 {
			x = matrix.Of(input, p.batch*in.places(), in.Maps)
			y := outputs.sized(x.Rows * maps)
			p.each(func(i int) { fill(p.of(y, i), bias.values) })
			p.product(matrix.Add, matrix.Of(y, x.Rows, maps), x, w)
			return y
		}, func(p *pass, slope []float32) []float32 {
			dy := matrix.Of(slope, x.Rows, maps)
			p.sum(bias.gradient, &room, func(i int, part []float32) { addRows(part, p.of(slope, i)) })
			if p.product(matrix.Set, matrix.Of(weights.gradient, in.Maps, maps), x.T(), dy); !in.learned {
				return nil
			}
			dx := slopes.sized(len(x.Data))
			p.product(matrix.Set, matrix.Of(dx, x.Rows, in.Maps), dy, w.T())
			return dx
		}}
	}
}
