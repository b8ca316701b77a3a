package nn

import (
	"slices"

	"daghar/internal/numeric/vector"
)

// Sequence runs layers one after the other.
func Sequence(layers ...Layer) Layer {
	return func(b *builder, in Shape) Stage {
		var stages []Stage
		first, out := 0, in // the stages before the first need no gradient
		for i, layer := range layers {
			if stages = append(stages, layer(b, out)); !stages[i].out.needsGradient {
				first = i + 1
			}
			out = stages[i].out
		}
		return Stage{out, func(p *pass, x []float32) []float32 {
			for _, s := range stages {
				x = s.forward(p, x)
			}
			return x
		}, func(p *pass, dy []float32) []float32 {
			for _, s := range slices.Backward(stages[first:]) {
				dy = s.backward(p, dy)
			}
			return dy
		}}
	}
}

// Repeat stacks the layers n times, each time with new weights.
func Repeat(n int, layers ...Layer) Layer { return Sequence(slices.Repeat(layers, n)...) }

// Xavier chains layers whose dense weights get Glorot's uniform initialization.
func Xavier(layers ...Layer) Layer {
	return func(b *builder, in Shape) Stage {
		b.xavier = true
		defer func() { b.xavier = false }()
		return Sequence(layers...)(b, in)
	}
}

// Residual adds a skip connection around the layers.
func Residual(layers ...Layer) Layer {
	return func(b *builder, in Shape) Stage {
		inner := Sequence(layers...)(b, in)
		var sums, copies buffer
		return Stage{inner.out, func(p *pass, x []float32) []float32 {
			branch, y := inner.forward(p, x), sums.sized(len(x))
			p.each(func(i int) { vector.Add(p.window(y, i), p.window(x, i), p.window(branch, i)) })
			return y
		}, func(p *pass, dy []float32) []float32 {
			dInner := copies.sized(len(dy))
			p.each(func(i int) { copy(p.window(dInner, i), p.window(dy, i)) })
			if dInner = inner.backward(p, dInner); in.needsGradient {
				p.each(func(i int) { vector.Add(p.window(dy, i), p.window(dy, i), p.window(dInner, i)) })
			}
			return dy
		}}
	}
}

// Gated scales each feature map of its input by one value that the layers compute for it, as in squeeze-and-excitation.
func Gated(layers ...Layer) Layer {
	return func(b *builder, in Shape) Stage {
		inner := Sequence(layers...)(b, in)
		var outputs, gateGradients buffer
		var x, gates []float32
		scale := func(p *pass, dst, x []float32, i int) {
			for k := i * in.size(); k < (i+1)*in.size(); k += in.Maps {
				vector.Mul(dst[k:k+in.Maps], x[k:], p.window(gates, i))
			}
		}
		return Stage{Shape{in.Rows, in.Steps, in.Maps, true}, func(p *pass, input []float32) []float32 {
			x, gates = input, inner.forward(p, input)
			y := outputs.sized(len(x))
			p.each(func(i int) { scale(p, y, x, i) })
			return y
		}, func(p *pass, dy []float32) []float32 {
			dGates := gateGradients.sized(len(gates))
			p.each(func(i int) {
				clear(p.window(dGates, i))
				addProducts(p.window(dGates, i), p.window(dy, i), p.window(x, i))
				scale(p, dy, dy, i)
			})
			if dInner := inner.backward(p, dGates); in.needsGradient {
				p.each(func(i int) { vector.Add(p.window(dy, i), p.window(dy, i), p.window(dInner, i)) })
			}
			return dy
		}}
	}
}

// addProducts is addRows for the products of x and y.
func addProducts(dst, x, y []float32) {
	for k := 0; k < len(x); k += len(dst) {
		vector.MulAdd(dst, x[k:], y[k:], dst)
	}
}

// Branches runs layers on the same input, and concatenates their feature maps. They must agree in rows and steps.
func Branches(layers ...Layer) Layer {
	return func(b *builder, in Shape) Stage {
		var stages []Stage
		out, offsets := Shape{needsGradient: true}, []int{}
		for k, layer := range layers {
			stages, offsets = append(stages, layer(b, in)), append(offsets, out.Maps)
			out.Rows, out.Steps, out.Maps = stages[k].out.Rows, stages[k].out.Steps, out.Maps+stages[k].out.Maps
		}
		// exchange calls move at each position, with branch k's maps in the concatenated values and in its own.
		exchange := func(p *pass, k int, joined, own []float32, move func(joined, own []float32)) {
			maps := stages[k].out.Maps
			p.Split(p.batch*out.positions(), func(from, to int) {
				for position := from; position < to; position++ {
					move(joined[position*out.Maps+offsets[k]:][:maps], own[position*maps:][:maps])
				}
			})
		}
		var outputs, part, total buffer
		return Stage{out, func(p *pass, x []float32) []float32 {
			y := outputs.sized(p.batch * out.size())
			for k, s := range stages {
				exchange(p, k, y, s.forward(p, x), func(joined, own []float32) { copy(joined, own) })
			}
			return y
		}, func(p *pass, dy []float32) []float32 {
			dx := total.sized(p.batch * in.size())
			clear(dx)
			for k, s := range stages {
				own := part.sized(p.batch * s.out.size())
				exchange(p, k, dy, own, func(joined, own []float32) { copy(own, joined) })
				if dInner := s.backward(p, own); in.needsGradient {
					vector.Add(dx, dx, dInner)
				}
			}
			return dx
		}}
	}
}
