package nn

import (
	"daghar/internal/numeric/random"
	"daghar/internal/numeric/vector"
)

// ReLU is max(x, 0).
func ReLU(_ *builder, in Shape) Stage {
	var outputs buffer
	return Stage{in, func(p *pass, x []float32) []float32 {
		y := outputs.sized(len(x))
		p.each(func(i int) { vector.KeepWherePositive(p.window(y, i), p.window(x, i), p.window(x, i)) })
		return y
	}, func(p *pass, dy []float32) []float32 {
		p.each(func(i int) { vector.KeepWherePositive(p.window(dy, i), p.window(dy, i), p.window(outputs, i)) })
		return dy
	}}
}

// differentiable makes an elementwise stage from a function that computes both its value and its derivative.
func differentiable(in Shape, function func(y, x, derivative []float32)) Stage {
	var outputs, derivatives buffer
	return Stage{in, func(p *pass, x []float32) []float32 {
		y, derivative := outputs.sized(len(x)), derivatives.sized(len(x))
		p.each(func(i int) { function(p.window(y, i), p.window(x, i), p.window(derivative, i)) })
		return y
	}, func(p *pass, dy []float32) []float32 {
		p.each(func(i int) { vector.Mul(p.window(dy, i), p.window(dy, i), p.window(derivatives, i)) })
		return dy
	}}
}

// ELU is x where that is positive, and elsewhere e^x - 1.
func ELU(_ *builder, in Shape) Stage {
	return differentiable(in, func(y, x, derivative []float32) {
		vector.KeepWherePositive(y, x, x)
		vector.Combine(derivative, x, y, 1, -1, 0)
		vector.Exp(derivative, 1, 0)
		vector.Combine(y, derivative, y, 1, 1, -1)
	})
}

// GELU is x times the normal distribution function at x.
func GELU(_ *builder, in Shape) Stage { return differentiable(in, vector.GELU) }

// Sigmoid is 1 / (1 + e^-x).
func Sigmoid(_ *builder, in Shape) Stage {
	return differentiable(in, func(y, x, derivative []float32) {
		copy(y, x)
		sigmoid(y, 1)
		vector.Mul(derivative, y, y)
		vector.Combine(derivative, y, derivative, 1, -1, 0)
	})
}

// sigmoid replaces each x by 1 / (1 + e^(-steepness x)).
func sigmoid(x []float32, steepness float32) {
	vector.Exp(x, -steepness, 0)
	for i, e := range x {
		x[i] = 1 / (1 + e)
	}
}

// A dropoutMask zeroes a fraction of the values in training. It is a hash of the pass, so backward sees the same mask.
type dropoutMask struct {
	rate float32
	key  random.Key
}

func (b *builder) newDropoutMask(rate float32) dropoutMask {
	return dropoutMask{rate, random.Key(b.random.Uint64())}
}

// apply masks x into dst. Each numbered piece of the batch gets a different mask.
func (d dropoutMask) apply(p *pass, piece int, dst, x []float32) {
	vector.Dropout(dst, x, d.rate, uint32((d.key ^ p.dropoutKey).Int(int64(piece))))
}

func (d dropoutMask) active(p *pass) bool { return p.training && !p.noDropout && d.rate > 0 }

// Dropout zeroes each value with probability rate in training, and scales up the others to keep the mean.
func Dropout(rate float32) Layer {
	return func(b *builder, in Shape) Stage {
		d := b.newDropoutMask(rate)
		var outputs buffer
		return Stage{in, func(p *pass, x []float32) []float32 {
			if !d.active(p) {
				return x
			}
			y := outputs.sized(len(x))
			p.each(func(i int) { d.apply(p, i, p.window(y, i), p.window(x, i)) })
			return y
		}, func(p *pass, dy []float32) []float32 {
			if d.active(p) {
				p.each(func(i int) { d.apply(p, i, p.window(dy, i), p.window(dy, i)) })
			}
			return dy
		}}
	}
}
