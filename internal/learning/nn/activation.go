package nn

import (
	"daghar/internal/numeric/random"
	"daghar/internal/numeric/vector"
)

// ReLU keeps what is positive.
func ReLU(_ *builder, in Shape) Stage {
	var outputs buffer
	return Stage{in, func(p *pass, x []float32) []float32 {
		y := outputs.sized(len(x))
		p.each(func(i int) { vector.KeepWherePositive(p.of(y, i), p.of(x, i), p.of(x, i)) })
		return y
	}, func(p *pass, dy []float32) []float32 {
		p.each(func(i int) { vector.KeepWherePositive(p.of(dy, i), p.of(dy, i), p.of(outputs, i)) })
		return dy
	}}
}

// smooth makes a stage of a function that gives its derivative with its value.
func smooth(in Shape, function func(y, x, slope []float32)) Stage {
	var outputs, slopes buffer
	return Stage{in, func(p *pass, x []float32) []float32 {
		y, slope := outputs.sized(len(x)), slopes.sized(len(x))
		p.each(func(i int) { function(p.of(y, i), p.of(x, i), p.of(slope, i)) })
		return y
	}, func(p *pass, dy []float32) []float32 {
		p.each(func(i int) { vector.Mul(p.of(dy, i), p.of(dy, i), p.of(slopes, i)) })
		return dy
	}}
}

// ELU is x where that is positive, and elsewhere e^x - 1.
func ELU(_ *builder, in Shape) Stage {
	return smooth(in, func(y, x, slope []float32) {
		vector.KeepWherePositive(y, x, x)
		vector.Combine(slope, x, y, 1, -1, 0)
		vector.Exp(slope, 1, 0)
		vector.Combine(y, slope, y, 1, 1, -1)
	})
}

// GELU is x times the normal distribution function at x.
func GELU(_ *builder, in Shape) Stage { return smooth(in, vector.GELU) }

// Sigmoid is 1 / (1 + e^-x).
func Sigmoid(_ *builder, in Shape) Stage {
	return smooth(in, func(y, x, slope []float32) {
		copy(y, x)
		sigmoid(y, 1)
		vector.Mul(slope, y, y)
		vector.Combine(slope, y, slope, 1, -1, 0)
	})
}

// sigmoid replaces each x by 1 / (1 + e^(-steepness x)).
func sigmoid(x []float32, steepness float32) {
	vector.Exp(x, -steepness, 0)
	for i, e := range x {
		x[i] = 1 / (1 + e)
	}
}

// A dropper zeroes a share of the values while a net is trained. Within a pass it always picks the same ones.
type dropper struct {
	share float32
	key   random.Key
}

func (b *builder) dropper(share float32) dropper {
	return dropper{share, random.Key(b.random.Uint64())}
}

// apply works on the piece of the batch's values that has a number.
func (d dropper) apply(p *pass, piece int, dst, x []float32) {
	vector.Dropout(dst, x, d.share, uint32((d.key ^ p.draws).Int(int64(piece))))
}

func (d dropper) acts(p *pass) bool { return p.training && !p.steady && d.share > 0 }

// Dropout zeroes a share of the values in training, and scales the others up to make good for it.
func Dropout(share float32) Layer {
	return func(b *builder, in Shape) Stage {
		d := b.dropper(share)
		var outputs buffer
		return Stage{in, func(p *pass, x []float32) []float32 {
			if !d.acts(p) {
				return x
			}
			y := outputs.sized(len(x))
			p.each(func(i int) { d.apply(p, i, p.of(y, i), p.of(x, i)) })
			return y
		}, func(p *pass, dy []float32) []float32 {
			if d.acts(p) {
				p.each(func(i int) { d.apply(p, i, p.of(dy, i), p.of(dy, i)) })
			}
			return dy
		}}
	}
}
