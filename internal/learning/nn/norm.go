package nn

import (
	"math"

	"daghar/internal/numeric/vector"
)

const normEpsilon = 1e-5

// A norm is the part that LayerNorm and BatchNorm share: a learned scale and shift for each feature map.
type norm struct {
	Shape
	scale, shift           parameter
	normalized, y, scratch buffer
	sums                   []float32 // over the batch: of the gradient, then of its product with the standardized values
}

func newNorm(b *builder, in Shape) *norm {
	in.needsGradient = true
	n := &norm{Shape: in, scale: b.parameter(in.Maps, 0), shift: b.parameter(in.Maps, 0), sums: make([]float32, 2*in.Maps)}
	if !b.loading {
		fill(n.scale.values, []float32{1})
	}
	return n
}

func (n *norm) setGradients(p *pass, dy []float32) {
	p.sum(n.sums, &n.scratch, func(i int, part []float32) {
		addRows(part[:n.Maps], p.window(dy, i))
		addProducts(part[n.Maps:], p.window(dy, i), p.window(n.normalized, i))
	})
	copy(n.shift.gradient, n.sums)
	copy(n.scale.gradient, n.sums[n.Maps:])
}

// LayerNorm standardizes the feature maps at each position.
func LayerNorm(b *builder, in Shape) Stage {
	n, share := newNorm(b, in), 1/float32(in.Maps)
	var factors buffer
	return Stage{n.Shape, func(p *pass, x []float32) []float32 {
		normalized, y, factors := n.normalized.sized(len(x)), n.y.sized(len(x)), factors.sized(len(x)/n.Maps)
		p.Split(len(factors), func(from, to int) {
			for k := from; k < to; k++ {
				z := n.at(normalized, k)
				vector.Scale(z, n.at(x, k), 1, -share*vector.Sum(n.at(x, k)))
				factors[k] = float32(1 / math.Sqrt(float64(share*vector.Dot(z, z))+normEpsilon))
				vector.Scale(z, z, factors[k], 0)
				vector.MulAdd(n.at(y, k), z, n.scale.values, n.shift.values)
			}
		})
		return y
	}, func(p *pass, dy []float32) []float32 {
		n.setGradients(p, dy)
		p.Split(len(factors), func(from, to int) {
			for k := from; k < to; k++ {
				g, z, f := n.at(dy, k), n.at(n.normalized, k), factors[k]
				vector.Mul(g, g, n.scale.values)
				vector.Combine(g, g, z, f, -f*share*vector.Dot(g, z), -f*share*vector.Sum(g))
			}
		})
		return dy
	}}
}

// A batchNorm standardizes each map over the batch or, outside training, by running statistics.
type batchNorm struct {
	*norm
	runningMean, runningVariance []float32
	mean, variance, factor       []float32
	repeated                     [4]buffer
}

// BatchNorm standardizes each map over the positions and the windows of a batch.
func BatchNorm(b *builder, in Shape) Stage {
	maps := func() []float32 { return make([]float32, in.Maps) }
	n := &batchNorm{norm: newNorm(b, in), mean: maps(), variance: maps(), factor: maps()}
	n.runningMean, n.runningVariance = b.values(in.Maps, constant(0)), b.values(in.Maps, constant(1))
	return Stage{n.Shape, n.forward, n.backward}
}

// repeat fills the kth buffer with value(m) for each map m, repeated at every position of a window.
func (n *batchNorm) repeat(k int, value func(m int) float32) []float32 {
	all := n.repeated[k].sized(n.size())
	for m := range n.Maps {
		all[m] = value(m)
	}
	fill(all, all[:n.Maps])
	return all
}

func (n *batchNorm) measure(p *pass, x []float32) {
	count := float32(p.batch * n.positions())
	p.sum(n.mean, &n.scratch, func(i int, part []float32) { addRows(part, p.window(x, i)) })
	vector.Scale(n.mean, n.mean, 1/count, 0)
	negatedMean := n.repeat(0, func(m int) float32 { return -n.mean[m] })
	p.sum(n.variance, &n.scratch, func(i int, part []float32) {
		z := p.window(n.normalized, i)
		vector.Add(z, p.window(x, i), negatedMean)
		addProducts(part, z, z)
	})
	vector.Combine(n.runningMean, n.runningMean, n.mean, 0.9, 0.1, 0)
	vector.Combine(n.runningVariance, n.runningVariance, n.variance, 0.9, 0.1/max(count-1, 1), 0)
	vector.Scale(n.variance, n.variance, 1/count, 0)
}

func (n *batchNorm) forward(p *pass, x []float32) []float32 {
	normalized, y, mean, variance := n.normalized.sized(len(x)), n.y.sized(len(x)), n.runningMean, n.runningVariance
	if p.training {
		n.measure(p, x)
		mean, variance = n.mean, n.variance
	}
	for m, v := range variance {
		n.factor[m] = float32(1 / math.Sqrt(float64(v)+normEpsilon))
	}
	factor := n.repeat(0, func(m int) float32 { return n.factor[m] })
	offset := n.repeat(1, func(m int) float32 { return -mean[m] * n.factor[m] })
	scale := n.repeat(2, func(m int) float32 { return n.scale.values[m] })
	shift := n.repeat(3, func(m int) float32 { return n.shift.values[m] })
	p.each(func(i int) {
		vector.MulAdd(p.window(normalized, i), p.window(x, i), factor, offset)
		vector.MulAdd(p.window(y, i), p.window(normalized, i), scale, shift)
	})
	return y
}

func (n *batchNorm) backward(p *pass, dy []float32) []float32 {
	n.setGradients(p, dy)
	count, gain := float32(p.batch*n.positions()), n.repeat(0, func(m int) float32 { return n.scale.values[m] * n.factor[m] })
	offset := n.repeat(1, func(m int) float32 { return -gain[m] * n.shift.gradient[m] / count })
	coefficient := n.repeat(2, func(m int) float32 { return -gain[m] * n.scale.gradient[m] / count })
	p.each(func(i int) {
		g := p.window(dy, i)
		vector.MulAdd(g, g, gain, offset)
		vector.MulAdd(g, p.window(n.normalized, i), coefficient, g)
	})
	return dy
}
