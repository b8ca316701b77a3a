package nn

import (
	"math"

	"daghar/internal/numeric/matrix"
	"daghar/internal/numeric/vector"
)

// Conv slides kernels over its input, with zeros around it.
func Conv(maps int, kernel, pad Size) Layer { return conv(maps, kernel, pad, pad) }

// SameConv is a one-dimensional Conv that keeps the number of steps.
func SameConv(maps, kernel int) Layer {
	return conv(maps, Size{1, kernel}, Size{0, (kernel - 1) / 2}, Size{0, kernel / 2})
}

// A convolution lays the padded rows of all windows end to end, the first row of each window first. The values under one
// row of a kernel are then consecutive, so a matrix with overlapping rows shows them at every position, with no copy.
// Positions that straddle two windows are computed too, and thrown away.
type convolution struct {
	in, out          Shape
	kernel, before   Size
	padded           Size
	weights, bias    parameter // the weights by kernel row, kernel step, input map and output map
	inputs, products buffer
	slopes, back     buffer // the gradients of the products and of the inputs
	y, dx, turned    buffer
	room             buffer
}

func conv(maps int, kernel, before, after Size) Layer {
	return func(b *builder, in Shape) Stage {
		c := &convolution{in: in, kernel: kernel, before: before}
		c.padded = Size{before.Rows + in.Rows + after.Rows, before.Steps + in.Steps + after.Steps}
		c.out = Shape{b.fit(c.padded.Rows, kernel.Rows, 1, "rows"), b.fit(c.padded.Steps, kernel.Steps, 1, "steps"), maps, true}
		fanIn := kernel.Rows * kernel.Steps * in.Maps
		c.weights, c.bias = b.parameter(fanIn*maps, 1/math.Sqrt(float64(fanIn))), b.parameter(maps, 1/math.Sqrt(float64(fanIn)))
		return Stage{c.out, c.forward, c.backward}
	}
}

// position gives that of the start of a row of window i.
func (c *convolution) position(p *pass, row, i int) int { return (row*p.batch + i) * c.padded.Steps }

// underKernel shows what one row of the kernel covers at each position of some rows.
func (c *convolution) underKernel(p *pass, data []float32, maps, firstRow, rows int) matrix.Matrix {
	return matrix.Matrix{
		Data: data[c.position(p, firstRow, 0)*maps:], Rows: c.position(p, rows, 0), Columns: c.kernel.Steps * maps,
		RowStride: maps, ColumnStride: 1,
	}
}

// kernelRow gives the weights of one row of the kernel, or their gradient.
func (c *convolution) kernelRow(data []float32, row int) matrix.Matrix {
	terms := c.kernel.Steps * c.in.Maps
	return matrix.Of(data[row*terms*c.out.Maps:], terms, c.out.Maps)
}

// eachRow calls task with each row of window i in x, and with its place in a buffer.
func (c *convolution) eachRow(p *pass, i int, s Shape, x, laid []float32, shift Size, task func(own, laid []float32)) {
	for row, n := 0, s.Steps*s.Maps; row < s.Rows; row++ {
		task(p.of(x, i)[row*n:][:n], laid[(c.position(p, shift.Rows+row, i)+shift.Steps)*s.Maps:][:n])
	}
}

func (c *convolution) forward(p *pass, x []float32) []float32 {
	inputs := c.inputs.sized((c.position(p, c.padded.Rows, 0) + c.kernel.Steps) * c.in.Maps)
	p.each(func(i int) { c.eachRow(p, i, c.in, x, inputs, c.before, func(own, laid []float32) { copy(laid, own) }) })
	positions := c.position(p, c.out.Rows, 0)
	products := matrix.Of(c.products.sized(positions*c.out.Maps), positions, c.out.Maps)
	for row := range c.kernel.Rows {
		p.product(row > 0, products, c.underKernel(p, inputs, c.in.Maps, row, c.out.Rows), c.kernelRow(c.weights.values, row))
	}
	y := c.y.sized(p.batch * c.out.size())
	p.each(func(i int) {
		c.eachRow(p, i, c.out, y, products.Data, Size{}, func(own, laid []float32) {
			fill(own, c.bias.values)
			vector.Add(own, own, laid)
		})
	})
	return y
}

func (c *convolution) backward(p *pass, dy []float32) []float32 {
	positions, lead := c.position(p, c.out.Rows, 0), c.kernel.Steps-1
	slopes := c.slopes.sized((lead + positions) * c.out.Maps)
	p.sum(c.bias.gradient, &c.room, func(i int, part []float32) {
		addRows(part, p.of(dy, i))
		c.eachRow(p, i, c.out, dy, slopes, Size{0, lead}, func(own, laid []float32) { copy(laid, own) })
	})
	for row := range c.kernel.Rows {
		p.product(matrix.Set, c.kernelRow(c.weights.gradient, row), c.underKernel(p, c.inputs, c.in.Maps, row, c.out.Rows).T(),
			matrix.Of(slopes[lead*c.out.Maps:], positions, c.out.Maps))
	}
	if !c.in.learned {
		return nil
	}
	// The gradient of the inputs is a convolution too, with the kernel turned round.
	back := c.back.sized(len(c.inputs))
	clear(back[c.position(p, c.out.Rows, 0)*c.in.Maps:])
	for row := range c.kernel.Rows {
		target := matrix.Of(back[c.position(p, row, 0)*c.in.Maps:], positions, c.in.Maps)
		p.product(row > 0, target, c.underKernel(p, slopes, c.out.Maps, 0, c.out.Rows), c.turn(p, row))
	}
	dx := c.dx.sized(p.batch * c.in.size())
	p.each(func(i int) { c.eachRow(p, i, c.in, dx, back, c.before, func(own, laid []float32) { copy(own, laid) }) })
	return dx
}

// turn gives a row of the kernel with its steps reversed, and with input and output maps swapped.
func (c *convolution) turn(p *pass, row int) matrix.Matrix {
	w := c.kernelRow(c.weights.values, row)
	turned := matrix.Of(c.turned.sized(len(w.Data)), c.kernel.Steps*c.out.Maps, c.in.Maps)
	p.Split(turned.Rows, func(from, to int) {
		for k := from; k < to; k++ {
			dst, column := turned.Row(k), w.Data[(c.kernel.Steps-1-k/c.out.Maps)*c.in.Maps*c.out.Maps+k%c.out.Maps:]
			for j := range dst {
				dst[j] = column[j*w.Columns]
			}
		}
	})
	return turned
}
