package nn

import (
	"math"

	"daghar/internal/numeric/matrix"
	"daghar/internal/numeric/vector"
)

// Conv is a two-dimensional convolution with stride 1 and zero padding.
func Conv(maps int, kernel, pad Size) Layer { return conv(maps, kernel, pad, pad) }

// SameConv is a one-dimensional Conv that keeps the number of steps.
func SameConv(maps, kernel int) Layer {
	return conv(maps, Size{1, kernel}, Size{0, (kernel - 1) / 2}, Size{0, kernel / 2})
}

// A convolution lays the padded rows of all windows end to end, the first row of each window first. The values under one
// row of a kernel are then consecutive, so a matrix with overlapping rows shows them at every position, with no copy.
// Positions that straddle two windows are computed too, and thrown away.
type convolution struct {
	in, out            Shape
	kernel, padBefore  Size
	padded             Size
	weights, bias      parameter // the weights by kernel row, kernel step, input map and output map
	inputs, products   buffer
	dProducts, dInputs buffer // the gradients of the products and of the inputs
	y, dx, flipped     buffer
	scratch            buffer
}

func conv(maps int, kernel, before, after Size) Layer {
	return func(b *builder, in Shape) Stage {
		c := &convolution{in: in, kernel: kernel, padBefore: before}
		c.padded = Size{before.Rows + in.Rows + after.Rows, before.Steps + in.Steps + after.Steps}
		rows := b.outputSize(c.padded.Rows, kernel.Rows, 1, "rows")
		c.out = Shape{rows, b.outputSize(c.padded.Steps, kernel.Steps, 1, "steps"), maps, true}
		fanIn := kernel.Rows * kernel.Steps * in.Maps
		c.weights, c.bias = b.parameter(fanIn*maps, 1/math.Sqrt(float64(fanIn))), b.parameter(maps, 1/math.Sqrt(float64(fanIn)))
		return Stage{c.out, c.forward, c.backward}
	}
}

// position returns the index in the padded layout at which a row of window i starts.
func (c *convolution) position(p *pass, row, i int) int { return (row*p.batch + i) * c.padded.Steps }

// underKernel returns a matrix with a row for each position, holding the values that one row of the kernel covers there.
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

// eachRow calls task with each row of window i in x, and with the same row in the padded layout.
func (c *convolution) eachRow(p *pass, i int, s Shape, x, padded []float32, shift Size, task func(own, padded []float32)) {
	for row, n := 0, s.Steps*s.Maps; row < s.Rows; row++ {
		task(p.window(x, i)[row*n:][:n], padded[(c.position(p, shift.Rows+row, i)+shift.Steps)*s.Maps:][:n])
	}
}

func (c *convolution) forward(p *pass, x []float32) []float32 {
	inputs := c.inputs.sized((c.position(p, c.padded.Rows, 0) + c.kernel.Steps) * c.in.Maps)
	p.each(func(i int) {
		c.eachRow(p, i, c.in, x, inputs, c.padBefore, func(own, padded []float32) { copy(padded, own) })
	})
	positions := c.position(p, c.out.Rows, 0)
	products := matrix.Of(c.products.sized(positions*c.out.Maps), positions, c.out.Maps)
	for row := range c.kernel.Rows {
		p.matMul(row > 0, products, c.underKernel(p, inputs, c.in.Maps, row, c.out.Rows), c.kernelRow(c.weights.values, row))
	}
	y := c.y.sized(p.batch * c.out.size())
	p.each(func(i int) {
		c.eachRow(p, i, c.out, y, products.Data, Size{}, func(own, padded []float32) {
			fill(own, c.bias.values)
			vector.Add(own, own, padded)
		})
	})
	return y
}

func (c *convolution) backward(p *pass, dy []float32) []float32 {
	positions, lead := c.position(p, c.out.Rows, 0), c.kernel.Steps-1
	dProducts := c.dProducts.sized((lead + positions) * c.out.Maps)
	p.sum(c.bias.gradient, &c.scratch, func(i int, part []float32) {
		addRows(part, p.window(dy, i))
		c.eachRow(p, i, c.out, dy, dProducts, Size{0, lead}, func(own, padded []float32) { copy(padded, own) })
	})
	for row := range c.kernel.Rows {
		p.matMul(matrix.Set, c.kernelRow(c.weights.gradient, row), c.underKernel(p, c.inputs, c.in.Maps, row, c.out.Rows).T(),
			matrix.Of(dProducts[lead*c.out.Maps:], positions, c.out.Maps))
	}
	if !c.in.needsGradient {
		return nil
	}
	// The gradient of the inputs is a convolution too, with the flipped kernel.
	dInputs := c.dInputs.sized(len(c.inputs))
	clear(dInputs[c.position(p, c.out.Rows, 0)*c.in.Maps:])
	for row := range c.kernel.Rows {
		target := matrix.Of(dInputs[c.position(p, row, 0)*c.in.Maps:], positions, c.in.Maps)
		p.matMul(row > 0, target, c.underKernel(p, dProducts, c.out.Maps, 0, c.out.Rows), c.flipKernelRow(p, row))
	}
	dx := c.dx.sized(p.batch * c.in.size())
	p.each(func(i int) {
		c.eachRow(p, i, c.in, dx, dInputs, c.padBefore, func(own, padded []float32) { copy(own, padded) })
	})
	return dx
}

// flipKernelRow gives a row of the kernel with its steps reversed, and with input and output maps swapped.
func (c *convolution) flipKernelRow(p *pass, row int) matrix.Matrix {
	w := c.kernelRow(c.weights.values, row)
	flipped := matrix.Of(c.flipped.sized(len(w.Data)), c.kernel.Steps*c.out.Maps, c.in.Maps)
	p.Split(flipped.Rows, func(from, to int) {
		for k := from; k < to; k++ {
			dst, column := flipped.Row(k), w.Data[(c.kernel.Steps-1-k/c.out.Maps)*c.in.Maps*c.out.Maps+k%c.out.Maps:]
			for j := range dst {
				dst[j] = column[j*w.Columns]
			}
		}
	})
	return flipped
}
