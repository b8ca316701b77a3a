package nn

import (
	"fmt"

	"daghar/internal/numeric/vector"
)

// perWindow makes a stage with no parameters from functions that each handle one window.
func perWindow(in, out Shape, forward func(y, x []float32), backward func(dx, dy, x, y []float32)) Stage {
	var outputs, inputGradients buffer
	var x []float32
	out.needsGradient = in.needsGradient
	return Stage{out, func(p *pass, input []float32) []float32 {
		y := outputs.sized(p.batch * out.size())
		x = input
		p.each(func(i int) { forward(p.window(y, i), p.window(x, i)) })
		return y
	}, func(p *pass, dy []float32) []float32 {
		dx := inputGradients.sized(len(x))
		p.each(func(i int) { backward(p.window(dx, i), p.window(dy, i), p.window(x, i), p.window(outputs, i)) })
		return dx
	}}
}

// gather makes a stage that copies pieces of a fixed length: output piece k is input piece from(k), or zeros if that is -1.
func gather(in, out Shape, piece int, from func(k int) int) Stage {
	var sources []int
	for k := range out.size() / piece {
		sources = append(sources, from(k))
	}
	return perWindow(in, out, func(y, x []float32) {
		for k, source := range sources {
			if source >= 0 {
				copy(y[k*piece:][:piece], x[source*piece:])
			}
		}
	}, func(dx, dy, _, _ []float32) {
		clear(dx)
		for k, source := range sources {
			if source >= 0 {
				addRows(dx[source*piece:][:piece], dy[k*piece:][:piece])
			}
		}
	})
}

// Zero stands for a row of zeros in Rows.
const Zero = -1

// Rows selects and reorders the rows of its input, counted from 0.
func Rows(rows ...int) Layer {
	return func(b *builder, in Shape) Stage {
		for _, row := range rows {
			b.outputSize(in.Rows, row+1, 1, "channels")
		}
		return gather(in, Shape{Rows: len(rows), Steps: in.Steps, Maps: in.Maps}, in.Steps*in.Maps,
			func(k int) int { return rows[k] })
	}
}

// RowsAsMaps turns an image into a series, for one-dimensional layers.
func RowsAsMaps(_ *builder, in Shape) Stage {
	out := Shape{Rows: 1, Steps: in.Steps, Maps: in.Rows * in.Maps}
	if in.Maps > 1 || in.needsGradient {
		return gather(in, out, in.Maps, func(k int) int { return k%in.Rows*in.Steps + k/in.Rows })
	}
	return perWindow(in, out, func(y, x []float32) { // a net's input, whose pieces are too small for copy to be quick
		for row := range in.Rows {
			for step, v := range x[row*in.Steps:][:in.Steps] {
				y[step*in.Rows+row] = v
			}
		}
	}, nil)
}

// First keeps the first position.
func First(_ *builder, in Shape) Stage {
	return gather(in, Shape{Rows: 1, Steps: 1, Maps: in.Maps}, in.Maps, func(int) int { return 0 })
}

// Flatten treats all values as the feature maps of a single position.
func Flatten(_ *builder, in Shape) Stage {
	same := func(_ *pass, x []float32) []float32 { return x }
	return Stage{Shape{1, 1, in.size(), in.needsGradient}, same, same}
}

// JoinSteps halves a series by treating each pair of steps as one, with twice the maps. An odd last step is dropped. A
// convolution after it has, in effect, a stride of 2.
func JoinSteps(b *builder, in Shape) Stage {
	out := Shape{1, b.outputSize(in.positions(), 2, 2, "steps"), 2 * in.Maps, in.needsGradient}
	if out.size() != in.size() {
		return gather(in, out, out.size(), func(int) int { return 0 })
	}
	same := func(_ *pass, x []float32) []float32 { return x }
	return Stage{out, same, same}
}

// Mean averages each map over all positions.
func Mean(_ *builder, in Shape) Stage {
	share := 1 / float32(in.positions())
	return perWindow(in, Shape{Rows: 1, Steps: 1, Maps: in.Maps}, func(y, x []float32) {
		clear(y)
		addRows(y, x)
		vector.Scale(y, y, share, 0)
	}, func(dx, dy, _, _ []float32) {
		vector.Scale(dy, dy, share, 0)
		fill(dx, dy)
	})
}

// fill repeats a row through dst.
func fill(dst, row []float32) {
	for n := copy(dst, row); n < len(dst); {
		n += copy(dst[n:], dst[:n])
	}
}

// requireChannels passes its input on, and records an error if it has another number of channels.
func requireChannels(channels int) Layer {
	return func(b *builder, in Shape) Stage {
		if in.Rows != channels && b.err == nil {
			b.err = fmt.Errorf("it needs %d channels and gets %d", channels, in.Rows)
		}
		return Sequence()(b, in)
	}
}
